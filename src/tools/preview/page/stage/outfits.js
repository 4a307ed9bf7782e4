// What each character wears: the shell's defaults, then the author's choices, then the talk's.

import { Wardrobe } from "../shell/wardrobe.js";
import { Watched, overview } from "../state.js";

/** @type {Map<number, Wardrobe>} */
const wardrobes = new Map();
/** @type {{ part: DressUpPart, isOn: boolean }[]} */
let choices = [];
/** @type {GhostEvent | undefined} */
let unreported;

/**
 * The spot whose outfit has just changed.
 * @type {Watched<number>}
 */
export const redressed = new Watched();

overview.watch(() => wardrobes.clear());

/** @param {number} spot */
export function wardrobeOf(spot) {
  let wardrobe = wardrobes.get(spot);
  if (!wardrobe) {
    wardrobe = new Wardrobe(overview.value?.shell?.dress_up.filter((it) => it.spot === spot) ?? []);
    for (const { part, isOn } of choices) {
      if (part.spot === spot) wardrobe.change(part.category, part.name, isOn);
    }
    wardrobes.set(spot, wardrobe);
  }
  return wardrobe;
}

/**
 * `\![bind]`. False if the shell has no such part.
 * @param {number} spot
 * @param {string[]} args the category, the part, and `1`, `0` or nothing
 * @param {boolean} isReported
 */
export function bind(spot, [category = "", name = "", state = ""], isReported) {
  const wardrobe = wardrobeOf(spot);
  const changed = wardrobe.change(category, name, state === "" ? undefined : state !== "0");
  const last = changed?.at(-1);
  if (last) redressed.set(spot);
  if (last && isReported) {
    const references = [spot, last.name, Number(wardrobe.chosen.has(last)), category, "script"];
    unreported = { id: "OnDressupChanged", references: references.map(String) };
  }
  return changed !== undefined;
}

/** The event for the last change of this talk, which alone a ghost can answer. */
export function takeDressUpEvent() {
  const event = unreported;
  unreported = undefined;
  return event;
}

/**
 * The author's choice holds for replays too.
 * @param {DressUpPart} part
 * @param {boolean} isOn
 */
export function choose(part, isOn) {
  wardrobeOf(part.spot).change(part.category, part.name, isOn);
  choices.push({ part, isOn });
  redressed.set(part.spot);
}

/** Takes back what talks have changed, so that a replay looks the same again. */
export function restoreOutfits() {
  const spots = [...wardrobes.keys()];
  wardrobes.clear();
  for (const spot of spots) redressed.set(spot);
}

export function forgetChoices() {
  choices = [];
  restoreOutfits();
}
