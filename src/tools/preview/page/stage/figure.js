// One character: its surface, or a stand-in where there is none.

import { make } from "../dom.js";
import { notify } from "../notice.js";
import { log } from "../panels/log.js";
import { Sprite } from "../shell/sprite.js";
import { loadKit, numbersOf } from "../shell/surfaces.js";
import { overview } from "../state.js";
import { say } from "../words.js";
import { wardrobeOf } from "./outfits.js";

/** @type {Set<string>} the pictures that the author has been told about since the last reload */
const reported = new Set();
overview.watch(() => reported.clear());

export class Figure {
  canvas = make("canvas", "");
  #sprite = new Sprite(this.canvas);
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
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();

  /** @param {number} spot */
  constructor(spot) {
    this.#spot = spot;
    this.canvas.hidden = true;
    this.#standIn.hidden = spot < 2 && Boolean(overview.value?.shell);
    this.element.dataset.spot = String(spot);
    this.element.style.setProperty("--hue", String((18 + spot * 137) % 360));
  }

  get regions() {
    return this.#sprite.regions;
  }

  /** @param {string} name */
  setName(name) {
    this.#name.textContent = name;
  }

  /**
   * @param {string} id
   * @param {"as told" | "if it exists"} [need]
   */
  show(id, need = "as told") {
    return this.#inTurn(async () => {
      const numbers = await numbersOf(id, this.#spot);
      const number = numbers.at(Math.floor(Math.random() * numbers.length));
      const isDrawn = number !== undefined && (await this.#draw(number));
      const isHidden = id === "-1";
      const isMissing = !isDrawn && !isHidden && Boolean(overview.value?.shell);
      if (isMissing && need === "as told") {
        log("error", say("noSurface", id));
        notify(say("noSurface", id), "trouble");
      }
      if (!isDrawn) this.#sprite.stop();
      this.#id.textContent = `\\s[${id}]`;
      this.element.classList.toggle("away", isHidden);
      this.element.classList.toggle("missing", isMissing);
      if (!isHidden) [this.canvas.hidden, this.#standIn.hidden] = [!isDrawn, isDrawn];
    });
  }

  /** Shows the outfit as it is now. */
  redress() {
    return this.#inTurn(() => this.#sprite.number !== undefined && this.#draw(this.#sprite.number));
  }

  /** Ends the animations, so that even the same surface begins anew. */
  rest() {
    return this.#inTurn(() => this.#sprite.stop());
  }

  /** @param {boolean} isOn */
  showRegions(isOn) {
    this.#sprite.showRegions(isOn);
  }

  /**
   * @template Result
   * @param {(animator: import("../shell/animator.js").Animator) => Result} action
   */
  direct(action) {
    return this.#inTurn(() => this.#sprite.direct(action));
  }

  /** @param {number} number */
  async #draw(number) {
    const kit = await loadKit(number, wardrobeOf(this.#spot).worn);
    const picture = [kit.surface, ...kit.parts.values()].find(
      (it) => it.ignoredAlpha,
    )?.ignoredAlpha;
    if (picture && !reported.has(picture)) {
      reported.add(picture);
      log("error", say("alphaIgnored", picture));
      notify(say("alphaIgnored", picture), "trouble");
    }
    return this.#sprite.show(kit);
  }

  /**
   * `\s[5]\i[1]` must animate surface 5, however long that takes to load.
   * @template Result
   * @param {() => Result | Promise<Result>} task
   */
  #inTurn(task) {
    const done = this.#queue.then(task);
    this.#queue = done.catch(() => {});
    // A promise of its own, so that a failure which nobody awaits is still reported.
    return done.then((result) => result);
  }
}
