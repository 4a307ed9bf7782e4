// The characters on the stage and their balloons, by spot. A story has one balloon for all.

import { byId } from "../dom.js";
import { overview } from "../state.js";
import { Balloon } from "./balloon.js";
import { Figure } from "./figure.js";
import { loadSurface } from "./surfaces.js";

const USUAL_SURFACES = ["0", "10"];

/** @type {Map<number, Balloon>} */
const balloons = new Map();
/** @type {Map<number, Figure>} */
export const figures = new Map();

overview.watch(({ is_story }) => byId("stage").classList.toggle("story", is_story));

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
 */
export function showSurface(spot, id) {
  figureOf(spot)?.show(id);
}

export function clearBalloons() {
  for (const balloon of balloons.values()) balloon.clear();
}

/** Back to the main pair, with their usual faces. */
export function restoreSurfaces() {
  const { speakers = [], is_story } = overview.value ?? {};
  const nameOn = (/** @type {number} */ wanted) => speakers.find(([spot]) => spot === wanted)?.[1];
  const staying = is_story ? [] : nameOn(1) === undefined ? [0] : [0, 1];
  for (const [spot, figure] of figures) {
    if (staying.includes(spot)) continue;
    figure.element.remove();
    figures.delete(spot);
  }
  balloonOf(0).setName("");
  for (const spot of staying) {
    introduce(spot, nameOn(spot) ?? "");
    figureOf(spot)?.show(USUAL_SURFACES[spot], "if it exists");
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
    if (step.type === "surface") loading.push(loadSurface(step.id, spot));
  }
  return Promise.allSettled(loading);
}
