// Transitions and shaking. Lengths are in the stage's own pixels, which are `--pixel` on the screen.

const FADE_MS = 1000;
const WIPE_MS = 700;
/** Which way things travel. */
const DIRECTIONS = new Map([
  ["L", { x: -1, y: 0, side: "left" }],
  ["R", { x: 1, y: 0, side: "right" }],
  ["U", { x: 0, y: -1, side: "top" }],
  ["D", { x: 0, y: 1, side: "bottom" }],
]);

export const prefersStillness = () => matchMedia("(prefers-reduced-motion)").matches;

/** @param {number} pixels */
export const scaled = (pixels) => `calc(${pixels} * var(--pixel))`;

/**
 * How the new picture comes and the old one goes. Nothing for an effect that takes no time.
 * @param {string} effect KNF's `fade`, or one of ADV's with or without its `EF_`
 * @returns {{ ms: number, coming: Keyframe[], going: Keyframe[], covers: boolean } | undefined}
 */
export function transitionOf(effect) {
  const [kind, letter] = effect.toUpperCase().replace(/^EF_/, "").split("_");
  const direction = DIRECTIONS.get(letter);
  if (kind === "FADE" || (kind === "SCROLL" && prefersStillness())) {
    const coming = [{ opacity: 0 }, { opacity: 1 }];
    return { ms: FADE_MS, coming, going: coming.toReversed(), covers: true };
  }
  if (kind === "SCROLL" && direction) {
    const at = (/** @type {number} */ step) => ({
      transform: `translate(${step * direction.x * 100}cqw, ${step * direction.y * 100}cqh)`,
    });
    return { ms: WIPE_MS, coming: [at(-1), at(0)], going: [at(0), at(1)], covers: false };
  }
  if (kind === "SHUTTER" && direction) {
    const slats = (/** @type {string} */ first, /** @type {string} */ rest) =>
      ["0%", "10%"].map((open) => ({
        "--open": open,
        maskImage: `repeating-linear-gradient(to ${direction.side}, ${first} 0 var(--open), ${rest} 0 10%)`,
      }));
    const [coming, going] = [slats("black", "transparent"), slats("transparent", "black")];
    return { ms: WIPE_MS, coming, going, covers: true };
  }
  return undefined;
}

/**
 * It dies down from `pixels`.
 * @param {HTMLElement} element
 * @param {number} ms
 * @param {number} pixels
 */
export function shake(element, ms, pixels) {
  const swings = Math.min(Math.ceil(ms / 50), 1000);
  const frames = Array.from({ length: swings }, (_, swing) => {
    const reach = pixels * (1 - swing / swings);
    return {
      translate: `${scaled(swing % 2 ? -reach : reach)} ${scaled((reach * ((swing % 3) - 1)) / 2)}`,
    };
  });
  const still = { translate: "0 0" };
  return element.animate(prefersStillness() ? [] : [still, ...frames, still], Math.max(ms, 0));
}
