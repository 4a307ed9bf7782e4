// Every surface of the shell. A click shows one on the stage and copies its tag.

import { ask } from "../api.js";
import { byId, field, make } from "../dom.js";
import { drawPortrait } from "../shell/portrait.js";
import { loadKit, loadSurface, numbersOf } from "../shell/surfaces.js";
import { nameOn, showRegions, showSurface } from "../stage/cast.js";
import { redressed, wardrobeOf } from "../stage/outfits.js";
import { overview } from "../state.js";
import { say } from "../words.js";
import { copyTag } from "./copy.js";
import { offerTab } from "./tabs.js";

const PORTRAIT_PIXELS = 176;
const MAX_TILES = 1000;
const tiles = byId("tiles");
const [search, character, withParts, withRegions] = ["search", "spot", "parts", "regions"].map(
  (name) => field(`gallery-${name}`),
);

/** @type {Exhibit[]} */
let exhibits = [];
/** @type {Map<Element, () => Promise<void>>} */
const painters = new Map();

/** @type {Set<Element>} the tiles in view that are yet to be painted */
const waiting = new Set();
let isPainting = false;

const sight = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting } of entries) {
    if (isIntersecting) waiting.add(target);
    else waiting.delete(target);
  }
  if (!isPainting) paintInTurn();
});

/** One at a time, so that a click need not wait for a screenful of them. */
async function paintInTurn() {
  isPainting = true;
  try {
    for (const tile of waiting) {
      waiting.delete(tile);
      sight.unobserve(tile);
      await painters.get(tile)?.();
    }
  } finally {
    isPainting = false;
  }
}

/** @param {Exhibit} exhibit */
function tileOf({ id, title, spot: owner, tag }) {
  const whose = async () => owner ?? (character.value ? Number(character.value) : guessSpot(id));
  const canvas = make("canvas", "");
  canvas.width = canvas.height = PORTRAIT_PIXELS;
  const tile = make(
    "button",
    "tile",
    canvas,
    make("code", "", tag ?? id),
    make("small", "", title),
  );
  tile.title = `${tag ?? id} ${title}`;
  tile.addEventListener("click", async () => {
    copyTag(tag);
    showSurface(await whose(), id);
  });
  painters.set(tile, async () => {
    const spot = await whose();
    const [number] = await numbersOf(id, spot);
    if (number !== undefined) drawPortrait(canvas, await loadKit(number, wardrobeOf(spot).worn));
  });
  sight.observe(tile);
  return tile;
}

/**
 * Where the shell does not say whose a surface is: the one whose usual surface is nearer in size.
 * Between equals, 10 to 19 are the partner's by custom.
 * @param {string} id
 */
async function guessSpot(id) {
  const [main = "", partner = ""] = overview.value?.shell?.usual_surfaces ?? [];
  const [own, ...usual] = await Promise.all([sizeOf(id, 0), sizeOf(main, 0), sizeOf(partner, 1)]);
  const [toMain, toPartner] = usual.map((it) => Math.hypot(it[0] - own[0], it[1] - own[1]));
  return Number(toMain === toPartner ? id === partner || /^1\d$/.test(id) : toPartner < toMain);
}

/**
 * @param {string} id
 * @param {number} spot
 */
async function sizeOf(id, spot) {
  const [number] = await numbersOf(id, spot);
  const surface = number === undefined ? undefined : await loadSurface(number, false);
  return [surface?.image?.width ?? 0, surface?.image?.height ?? 0];
}

function render() {
  const plain = (/** @type {string} */ text) => text.normalize("NFKC").toLowerCase();
  const found = exhibits.filter(
    ({ id, title, spot, is_part }) =>
      (withParts.checked || !is_part) &&
      (spot === null || !character.value || spot === Number(character.value)) &&
      plain(`${id} ${title}`).includes(plain(search.value.trim())),
  );
  sight.disconnect();
  painters.clear();
  tiles.replaceChildren(...found.slice(0, MAX_TILES).map(tileOf));
  if (!found.length) tiles.append(make("p", "hint", say("noSurfaces")));
  if (found.length > MAX_TILES) {
    tiles.append(make("p", "hint", say("moreSurfaces", found.length - MAX_TILES)));
  }
}

overview.watch(async ({ shell, speakers, is_story }) => {
  offerTab("gallery", Boolean(shell) && !is_story);
  exhibits = shell ? await ask("gallery", {}) : [];
  const chosen = character.value;
  const spots = new Set([0, 1, ...speakers.map(([spot]) => spot)]);
  character.replaceChildren(
    new Option(say("anyCharacter"), ""),
    ...[...spots].map(
      (it) => new Option(nameOn(it) ?? `\\p[${it}]`, `${it}`, false, `${it}` === chosen),
    ),
  );
  render();
});

redressed.watch(() => {
  for (const tile of painters.keys()) sight.observe(tile);
});

for (const control of [search, character, withParts]) control.addEventListener("input", render);
withRegions.addEventListener("input", () => showRegions(withRegions.checked));
