// The mouse on the stage: a click goes on, and a character feels clicks and strokes.

import { byId, make } from "../dom.js";
import { overview } from "../state.js";
import { figures } from "./cast.js";
import { fire, isIdle, offer, proceed } from "./player.js";

const stage = byId("stage");
const ruler = make("canvas", "").getContext("2d");
let isMoveOnItsWay = false;

/** @param {Region} region */
function outlineOf({ shape, coordinates }) {
  const [a, b, c, d] = coordinates;
  const path = new Path2D();
  if (shape === "rect") path.rect(a, b, c - a, d - b);
  if (shape === "circle") path.arc(a, b, Math.abs(c), 0, 2 * Math.PI);
  if (shape === "ellipse") {
    path.ellipse(
      (a + c) / 2,
      (b + d) / 2,
      Math.abs(c - a) / 2,
      Math.abs(d - b) / 2,
      0,
      0,
      2 * Math.PI,
    );
  }
  for (let at = 0; shape === "polygon" && at < coordinates.length; at += 2) {
    path.lineTo(coordinates[at], coordinates[at + 1]);
  }
  return path;
}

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
    const region =
      regions.find((it) => ruler?.isPointInPath(outlineOf(it), x, y, "evenodd"))?.name ?? "";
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
