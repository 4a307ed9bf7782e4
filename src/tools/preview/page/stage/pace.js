// The waits of one stretch of talk.

/** A longer timer would fire at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

export class Pace {
  /** Waits add up to a deadline, so late timers do not slow the talk. */
  #due = 0;
  #isSkipped = false;
  #wake = () => {};
  #speed;

  /** @param {() => number} speed how many times faster than written */
  constructor(speed) {
    this.#speed = speed;
  }

  get isSkipped() {
    return this.#isSkipped;
  }

  /**
   * How long something written to take `ms` really takes.
   * @param {number} ms
   */
  lengthOf(ms) {
    return this.#isSkipped ? 0 : ms / this.#speed();
  }

  start() {
    this.#due = performance.now();
  }

  /**
   * @param {number} ms
   * @returns {Promise<void> | undefined}
   */
  wait(ms) {
    this.#due += this.lengthOf(ms);
    const left = this.#due - performance.now();
    if (this.#isSkipped || left <= 0) return undefined;
    return new Promise((resolve) => {
      this.#wake = resolve;
      setTimeout(resolve, Math.min(left, MAX_TIMER_MS));
    });
  }

  /**
   * Waits for animations that take `ms`, and ends them, early if they are skipped.
   * @param {Animation[]} animations
   * @param {number} ms
   */
  async watch(animations, ms) {
    await this.wait(ms);
    for (const animation of animations) animation.finish();
  }

  skip() {
    this.#isSkipped = true;
    this.#wake();
  }
}
