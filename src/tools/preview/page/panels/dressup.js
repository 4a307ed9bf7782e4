// The shell's dress-up parts by category. A click puts one on or takes it off, and copies that tag.

import { button, byId, make } from "../dom.js";
import { nameOn } from "../stage/cast.js";
import { choose, forgetChoices, redressed, wardrobeOf } from "../stage/outfits.js";
import { overview } from "../state.js";
import { copyTag } from "./copy.js";
import { offerTab } from "./tabs.js";

/** @type {Map<DressUpPart, HTMLButtonElement>} */
const buttons = new Map();

const isWorn = (/** @type {DressUpPart} */ part) => wardrobeOf(part.spot).chosen.has(part);

function markWorn() {
  for (const [part, element] of buttons) element.ariaPressed = String(isWorn(part));
}

/** @param {DressUpPart} part */
function buttonOf(part) {
  const element = button("chip", part.name, () => {
    choose(part, !isWorn(part));
    copyTag(isWorn(part) ? part.tag_on : part.tag_off);
  });
  buttons.set(part, element);
  return element;
}

overview.watch(({ shell, is_story }) => {
  const parts = shell?.dress_up.filter(({ category, name }) => category && name) ?? [];
  offerTab("dress-up", parts.length > 0 && !is_story);
  const isShared = parts.some(({ spot }) => spot !== 0);
  /** @type {Map<string, HTMLElement>} */
  const rows = new Map();
  buttons.clear();
  for (const part of parts) {
    const owner = nameOn(part.spot) ?? `\\p[${part.spot}]`;
    const heading = isShared ? `${owner}: ${part.category}` : part.category;
    if (!rows.has(heading)) rows.set(heading, make("div", ""));
    rows.get(heading)?.append(buttonOf(part));
  }
  byId("dress-up").replaceChildren(
    ...[...rows].flatMap(([heading, row]) => [make("span", "hint", heading), row]),
  );
  markWorn();
});

redressed.watch(markWorn);
byId("reset").addEventListener("click", forgetChoices);
