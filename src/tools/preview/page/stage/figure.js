// One character: its surface, or a stand-in where there is none.

import { make } from "../dom.js";
import { notify } from "../notice.js";
import { log } from "../panels/log.js";
import { overview } from "../state.js";
import { say } from "../words.js";
import { loadSurface } from "./surfaces.js";

export class Figure {
  canvas = make("canvas", "");
  /** @type {Region[]} */
  regions = [];
  #standIn = make("div", "stand-in", make("span", "face"));
  #name = make("span", "");
  #id = make("code", "");
  element = make(
    "figure",
    "",
    this.canvas,
    this.#standIn,
    make("figcaption", "", this.#name, this.#id),
  );
  #spot;
  #changes = 0;

  /** @param {number} spot */
  constructor(spot) {
    this.#spot = spot;
    this.canvas.hidden = true;
    this.#standIn.hidden = spot < 2 && overview.value?.has_shell === true;
    this.element.dataset.spot = String(spot);
    this.element.style.setProperty("--hue", String((18 + spot * 137) % 360));
  }

  /** @param {string} name */
  setName(name) {
    this.#name.textContent = name;
  }

  /**
   * @param {string} id
   * @param {"as told" | "if it exists"} [need]
   */
  async show(id, need = "as told") {
    const change = ++this.#changes;
    const candidates = await loadSurface(id, this.#spot);
    const isHidden = id === "-1";
    const isMissing = !candidates.length && !isHidden && overview.value?.has_shell === true;
    if (isMissing && need === "as told") {
      log("error", say("noSurface", id));
      notify(say("noSurface", id), "trouble");
    }
    if (change !== this.#changes) return;
    const surface = candidates.at(Math.floor(Math.random() * candidates.length));
    this.#id.textContent = `\\s[${id}]`;
    this.element.classList.toggle("away", isHidden);
    this.element.classList.toggle("missing", isMissing);
    if (isHidden) return;
    this.canvas.hidden = !surface;
    this.#standIn.hidden = Boolean(surface);
    this.regions = surface?.regions ?? [];
    if (!surface) return;
    [this.canvas.width, this.canvas.height] = [surface.picture.width, surface.picture.height];
    this.canvas.getContext("2d")?.drawImage(surface.picture, 0, 0);
  }
}
