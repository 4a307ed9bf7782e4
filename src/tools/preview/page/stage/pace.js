// The waits of one stretch of talk.

import { field } from "../dom.js";

const speed = field("speed");
/** A longer timer would fire at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

export class Pace {
  /** Waits add up to a deadline, so late timers do not slow the talk. */
  #due = 0;
  #isSkipped = false;
  #wake = () => {};

  start() {
    this.#due = performance.now();
  }

  /**
   * @param {number} ms
   * @returns {Promise<void> | undefined}
   */
  wait(ms) {
    this.#due += ms / Number(speed.value);
    const left = this.#due - performance.now();
    if (this.#isSkipped || left <= 0) return undefined;
    return new Promise((resolve) => {
      this.#wake = resolve;
      setTimeout(resolve, Math.min(left, MAX_TIMER_MS));
    });
  }

  skip() {
    this.#isSkipped = true;
    this.#wake();
  }
}
