// Draws the scene: a background, characters and music, each by picture or by name.

import { ask, pictureUrl } from "../api.js";
import { byId, make } from "../dom.js";
import { overview } from "../state.js";
import { findPicture } from "./pictures.js";
import { applyCommand, emptyScene } from "./scene.js";

/** Percent from the left. */
const PLACES = new Map(Object.entries({ left: 22, l: 22, center: 50, c: 50, right: 78, r: 78 }));

let scene = emptyScene();
/** The scene as it was when the current label began. */
let opening = { label: /** @type {number | null} */ (null), scene: emptyScene() };
/** @type {string[] | undefined} */
let files;
overview.watch(() => (files = undefined));

/** @param {Step[]} steps */
export async function prepare(steps) {
  const isNeeded =
    scene.background || scene.actors.size || steps.some(({ type }) => type === "command");
  if (isNeeded && !files) files = await ask("pictures", {});
  draw();
}

export function clear() {
  scene = emptyScene();
  opening = { label: null, scene: emptyScene() };
}

/** @param {number | null} label */
export function remember(label) {
  if (label !== opening.label) opening = { label, scene: structuredClone(scene) };
}

/** @param {number | null} label its number may have changed with a reload */
export function rewind(label) {
  opening.label = label;
  scene = structuredClone(opening.scene);
}

/** @param {Command} command */
export function obey(command) {
  if (command.name === "shake") shake(Number(command.args[0]) || 300, Number(command.args[1]) || 5);
  applyCommand(scene, command);
  draw();
}

/**
 * @param {number} ms
 * @param {number} pixels
 */
function shake(ms, pixels) {
  if (matchMedia("(prefers-reduced-motion)").matches) return;
  const frames = [0, 1, -0.8, 0.6, -0.4, 0.2, 0].map((swing) => ({
    translate: `${swing * pixels}px`,
  }));
  byId("scenery").animate(frames, Math.abs(ms));
}

let drawn = "";

function draw() {
  const { background, music, actors } = scene;
  // Drawing the same again would make the pictures blink.
  const wanted = JSON.stringify([
    background,
    music,
    [...actors],
    overview.value?.version,
    Boolean(files),
  ]);
  if (wanted === drawn) return;
  drawn = wanted;
  byId("backdrop").replaceChildren(...(background ? [depict("background", background)] : []));
  byId("actors").replaceChildren(...[...actors.values()].map(placed));
  byId("music").textContent = `♪ ${music ?? ""}`;
  byId("music").hidden = !music;
}

/** @param {import("./scene.js").Actor} actor */
function placed({ place = "", x, y, ...sight }) {
  const element = depict("character", sight);
  element.classList.toggle("pinned", x !== undefined);
  element.style.left = x === undefined ? `${PLACES.get(place) ?? 50}%` : `${x}px`;
  if (y !== undefined) element.style.top = `${y}px`;
  return element;
}

/**
 * @param {"background" | "character"} kind
 * @param {import("./scene.js").Sight} sight
 */
function depict(kind, { name, pose = "", effect }) {
  const card = make("div", `${kind} card`, make("span", "", make("b", "", name), ` ${pose}`));
  const hue = [...name].reduce((sum, letter) => sum * 31 + letter.charCodeAt(0) * 47, 0) % 360;
  card.style.setProperty("--hue", String(hue || 0));
  if (/^#[\da-f]{6}$/i.test(name)) card.style.background = name;
  const file = findPicture(files ?? [], kind, pose ? [`${name}/${pose}`, name] : [name]);
  card.dataset.effect = effect ?? "";
  if (!file) return card;
  const picture = make("img", "");
  picture.src = `${pictureUrl(file)}?${overview.value?.version}`;
  picture.alt = `${name} ${pose}`.trim();
  const frame = make("div", kind, picture);
  frame.dataset.effect = card.dataset.effect;
  picture.addEventListener("error", () => {
    frame.classList.add("card");
    frame.replaceChildren(...card.children);
  });
  return frame;
}
