// Keeps a canvas showing a surface while its animations run.

import { Animator } from "./animator.js";
import { compose } from "./compose.js";
import { markRegions } from "./regions.js";

const MIN_FRAME_MS = 15;
/** What a hidden tab has missed is not made up for. */
const MAX_CATCH_UP_MS = 2000;

export class Sprite {
  /** @type {Region[]} */
  regions = [];
  #canvas;
  /** @type {{ kit: Kit, animator: Animator } | undefined} */
  #shown;
  #showsRegions = false;
  #painted = -1;
  #time = 0;
  #timer = 0;

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.#canvas = canvas;
  }

  get number() {
    return this.#shown?.kit.surface.number;
  }

  /**
   * Whether there is anything to see.
   * @param {Kit} kit
   */
  show(kit) {
    const previous = this.#shown?.animator;
    if (previous && this.#shown?.kit.surface === kit.surface) {
      this.#shown.kit = kit;
      this.direct((animator) => animator.wear(kit.worn));
    } else {
      const animator = new Animator(kit.surface.animations, kit.worn, { previous });
      [this.#shown, this.#painted, this.#time] = [{ kit, animator }, -1, performance.now()];
      this.direct(() => {});
    }
    return Boolean(kit.surface.image) || [...kit.parts.values()].some((part) => part.image);
  }

  /** The picture stays as it is. */
  stop() {
    clearTimeout(this.#timer);
    [this.#shown, this.regions] = [undefined, []];
  }

  /** @param {boolean} isOn */
  showRegions(isOn) {
    [this.#showsRegions, this.#painted] = [isOn, -1];
    this.direct(() => {});
  }

  /**
   * Lets `action` at the animations as they are now.
   * @template Result
   * @param {(animator: Animator) => Result} action
   */
  direct(action) {
    if (!this.#shown) return undefined;
    const { kit, animator } = this.#shown;
    const now = performance.now();
    animator.advance(Math.min(now - this.#time, MAX_CATCH_UP_MS));
    this.#time = now;
    const result = action(animator);
    animator.advance(0);
    if (animator.revision !== this.#painted) this.#paint(kit, animator);
    clearTimeout(this.#timer);
    const delay = Math.max(animator.timeToNext, MIN_FRAME_MS);
    this.#timer = setTimeout(() => this.direct(() => {}), delay);
    return result;
  }

  /**
   * @param {Kit} kit
   * @param {Animator} animator
   */
  #paint(kit, animator) {
    const canvas = this.#canvas;
    const { image, regions } = compose(kit, animator);
    [this.regions, this.#painted] = [regions, animator.revision];
    [canvas.width, canvas.height] = [image?.width ?? 1, image?.height ?? 1];
    const context = canvas.getContext("2d");
    if (!context || !image) return;
    context.drawImage(image, 0, 0);

    let [x, y, wide, high] = [0, 0, 1, 1];
    for (const { move, scaling } of animator.poses.values()) {
      if (move) [x, y] = [x + move.x, y + move.y];
      if (scaling) [wide, high] = [(wide * scaling.x) / 100, (high * scaling.y) / 100];
    }
    canvas.style.translate = `${(100 * x) / canvas.width}% ${(100 * y) / canvas.height}%`;
    canvas.style.scale = `${wide} ${high}`;
    canvas.style.setProperty("--height", String(canvas.height));
    if (!this.#showsRegions) return;
    const [across, down] = [canvas.width / canvas.clientWidth, canvas.height / canvas.clientHeight];
    markRegions(context, regions, canvas.clientWidth ? Math.max(across, down) : 1);
  }
}
