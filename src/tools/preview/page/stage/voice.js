// Who is speaking in the running talk, into which balloons, and in what manner.

import { overview } from "../state.js";
import * as cast from "./cast.js";

export class Voice {
  spot = 0;
  /** Inside `\_q`, nothing waits. */
  isQuick = false;
  /** @type {import("./balloon.js").Manner} */
  manner = {};
  /** @type {number[]} */
  together = [];
  /** @type {number | undefined} */
  #lastSpoken;

  get #spots() {
    return [...new Set([this.spot, ...this.together])];
  }

  get #balloons() {
    return [...new Set(this.#spots.map(cast.balloonOf))];
  }

  /**
   * @param {number} spot
   * @param {string} name
   */
  turnTo(spot, name) {
    if (spot !== this.spot) cast.figures.get(this.spot)?.direct((animator) => animator.endTurn());
    this.spot = spot;
    cast.introduce(spot, name);
    if (overview.value?.is_story) this.clear();
    else cast.balloonOf(spot).wantFreshLine(spot === this.#lastSpoken ? 1 : overview.value?.gap);
  }

  /** @param {number[]} spots */
  speakTogether(spots) {
    this.together = spots;
    for (const spot of spots) cast.balloonOf(spot).wantFreshLine();
  }

  /**
   * @param {string} text
   * @param {string} upcoming
   */
  write(text, upcoming) {
    this.#lastSpoken = this.spot;
    for (const balloon of this.#balloons) balloon.write(text, upcoming, this.manner);
    for (const spot of this.#spots) {
      cast.figures.get(spot)?.direct((animator) => animator.speak([...text].length));
    }
  }

  breakLine() {
    for (const balloon of this.#balloons) balloon.breakLine();
  }

  clear() {
    for (const balloon of this.#balloons) balloon.clear();
  }

  /** @param {import("./balloon.js").Manner} change */
  changeManner(change) {
    this.manner = { ...this.manner, ...change };
  }

  /** @param {HTMLElement} row */
  addRow(row) {
    cast.balloonOf(this.spot).addRow(row);
  }

  /** @param {HTMLElement} prompt */
  addPrompt(prompt) {
    cast.balloonOf(this.spot).addPrompt(prompt);
    // Enter then goes on, unless the author is busy elsewhere on the page.
    if (document.activeElement === document.body) prompt.focus({ preventScroll: true });
  }
}
