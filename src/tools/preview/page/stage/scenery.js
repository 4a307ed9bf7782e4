// The preview's scene, which a replay puts back as it was. Music shows by name.

import { byId } from "../dom.js";
import { overview } from "../state.js";
import * as assets from "./assets.js";
import { commandsOf, emptyScene } from "./scene.js";
import { Theatre } from "./theatre.js";

const theatre = new Theatre(byId("scenery"));
/** The scene as it was when the current label began. */
let opening = { label: /** @type {number | null} */ (null), scene: emptyScene() };
overview.watch(({ size }) => {
  theatre.size = size;
  assets.forget();
});

/** @param {Step[]} steps */
export async function prepare(steps) {
  await assets.load([...commandsOf(theatre.scene), ...steps]);
  theatre.show(theatre.scene);
  showMusic();
}

export function clear() {
  theatre.scene = emptyScene();
  opening = { label: null, scene: emptyScene() };
}

/** @param {number | null} label */
export function remember(label) {
  if (label !== opening.label) opening = { label, scene: structuredClone(theatre.scene) };
}

/**
 * @param {number | null} label its number may have changed with a reload
 * @param {boolean} [isSetAnew] what follows sets the whole stage
 */
export function rewind(label, isSetAnew) {
  opening.label = label;
  theatre.scene = isSetAnew ? emptyScene() : structuredClone(opening.scene);
}

/**
 * @param {Command} command
 * @param {import("./pace.js").Pace} pace
 */
export function obey(command, pace) {
  const unfinished = theatre.obey(command, pace);
  showMusic();
  return unfinished;
}

function showMusic() {
  const { music } = theatre.scene;
  byId("music").textContent = `♪ ${music ?? ""}`;
  byId("music").hidden = !music;
}
