// The characters on the stage and their balloons, by spot. A story has one balloon for all.

import { byId } from "../dom.js";
import { loadKit, numbersOf } from "../shell/surfaces.js";
import { overview } from "../state.js";
import { Balloon } from "./balloon.js";
import { Figure } from "./figure.js";
import { redressed, restoreOutfits, wardrobeOf } from "./outfits.js";

const USUAL_SURFACES = ["0", "10"];

/** @type {Map<number, Balloon>} */
const balloons = new Map();
/** @type {Map<number, Figure>} */
export const figures = new Map();
let showsRegions = false;

overview.watch(({ is_story }) => byId("stage").classList.toggle("story", is_story));
redressed.watch((spot) => figures.get(spot)?.redress().then(matchSizes));

function matchSizes() {
  const shown = [...figures.values()].filter(({ canvas }) =>
    canvas.checkVisibility({ visibilityProperty: true }),
  );
  const tallest = Math.max(1, ...shown.map(({ canvas }) => canvas.height));
  byId("stage").style.setProperty("--tallest", String(tallest));
}

/** @param {number} wanted */
export function nameOn(wanted) {
  return overview.value?.speakers.find(([spot]) => spot === wanted)?.[1];
}

/** @param {number} spot */
export function balloonOf(spot) {
  if (overview.value?.is_story) spot = 0;
  let balloon = balloons.get(spot);
  if (!balloon) {
    balloons.set(spot, (balloon = new Balloon(spot)));
    byId("balloons").append(balloon.element);
  }
  return balloon;
}

/** @param {number} spot */
function figureOf(spot) {
  if (overview.value?.is_story) return undefined;
  let figure = figures.get(spot);
  if (!figure) {
    figures.set(spot, (figure = new Figure(spot)));
    figure.showRegions(showsRegions);
    byId(spot % 2 ? "left" : "right").append(figure.element);
  }
  return figure;
}

/**
 * @param {number} spot
 * @param {string} name
 */
export function introduce(spot, name) {
  balloonOf(spot).setName(name);
  figureOf(spot)?.setName(name);
}

/**
 * @param {number} spot
 * @param {string} id
 * @param {"as told" | "if it exists"} [need]
 */
export function showSurface(spot, id, need) {
  figureOf(spot)?.show(id, need).then(matchSizes);
}

/** @param {boolean} isOn */
export function showRegions(isOn) {
  showsRegions = isOn;
  for (const figure of figures.values()) figure.showRegions(isOn);
}

export function endScript() {
  for (const figure of figures.values()) figure.direct((animator) => animator.endScript());
}

export function clearBalloons() {
  for (const balloon of balloons.values()) balloon.clear();
}

/** Back to the main pair, with their usual faces and clothes. */
export function restoreSurfaces() {
  const { shell, is_story } = overview.value ?? {};
  const staying = is_story ? [] : nameOn(1) === undefined ? [0] : [0, 1];
  for (const [spot, figure] of figures) {
    figure.rest();
    if (staying.includes(spot)) continue;
    figure.element.remove();
    figures.delete(spot);
  }
  restoreOutfits();
  balloonOf(0).setName("");
  for (const spot of staying) {
    introduce(spot, nameOn(spot) ?? "");
    showSurface(spot, (shell?.usual_surfaces ?? USUAL_SURFACES)[spot], "if it exists");
  }
}

/**
 * Loads the surfaces that the steps will show, so that each appears on time.
 * @param {Step[]} steps
 * @param {number} spot
 */
export function prepare(steps, spot) {
  const loading = [];
  for (const step of steps) {
    if (step.type === "speaker") spot = step.spot;
    if (step.type === "surface") loading.push(preload(step.id, spot));
  }
  return Promise.allSettled(loading);
}

/**
 * @param {string} id
 * @param {number} spot
 */
async function preload(id, spot) {
  const numbers = await numbersOf(id, spot);
  return Promise.all(numbers.map((number) => loadKit(number, wardrobeOf(spot).worn)));
}
