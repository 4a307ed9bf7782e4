// The mouse on the stage: a click goes on, and a character feels clicks and strokes.

import { byId } from "../dom.js";
import { regionAt } from "../shell/regions.js";
import { overview } from "../state.js";
import { figures } from "./cast.js";
import { fire, isIdle, offer, proceed } from "./player.js";

const stage = byId("stage");
let isMoveOnItsWay = false;

/**
 * The references of a mouse event on a character, or nothing if the mouse is elsewhere.
 * @param {MouseEvent} event
 */
function referencesOf({ target, clientX, clientY }) {
  for (const [spot, { element, canvas, regions }] of figures) {
    if (!(target instanceof Node && element.contains(target))) continue;
    const box = (canvas.hidden ? element : canvas).getBoundingClientRect();
    // A picture that has been shrunk to fit stands in the middle of its box, at the bottom.
    const [width, height] = canvas.hidden ? [box.width, box.height] : [canvas.width, canvas.height];
    const scale = Math.min(box.width / width, box.height / height);
    const x = Math.round(width / 2 + (clientX - box.left - box.width / 2) / scale);
    const y = Math.round(height + (clientY - box.bottom) / scale);
    const region = regionAt(regions, x, y);
    element.title = region;
    return [x, y, 0, spot, region, 0, "mouse"].map(String);
  }
  return undefined;
}

stage.addEventListener("click", (event) => {
  const isOnControl = event
    .composedPath()
    .some((it) => it instanceof Element && it.matches("button, form, [role=link]"));
  if (isOnControl) return;
  const references = referencesOf(event);
  const isAwaited = overview.value?.labels.some(({ name }) => name === "OnMouseClick");
  if (references && isAwaited && isIdle()) offer({ id: "OnMouseClick", references });
  else proceed();
});

stage.addEventListener("dblclick", (event) => {
  const references = referencesOf(event);
  if (references) fire({ id: "OnMouseDoubleClick", references });
});

stage.addEventListener("mousemove", async (event) => {
  const references = referencesOf(event);
  if (!references || !isIdle() || isMoveOnItsWay) return;
  isMoveOnItsWay = true;
  await offer({ id: "OnMouseMove", references }).finally(() => (isMoveOnItsWay = false));
});
