// The tags that animate and dress the character who is speaking.

import { notify } from "../notice.js";
import { log } from "../panels/log.js";
import { overview } from "../state.js";
import { say } from "../words.js";
import { figures } from "./cast.js";
import { bind } from "./outfits.js";

/** @typedef {import("../shell/animator.js").Animator} Animator */
/** @typedef {(animator: Animator, animation: SurfaceAnimation, args: string[]) => void} Order */

/** @type {Map<string, Order>} what may follow `\![anim,` */
const ORDERS = new Map([
  ["clear", (animator, animation) => animator.stop(animation)],
  ["stop", (animator, animation) => animator.stop(animation)],
  ["pause", (animator, animation) => animator.pause(animation)],
  ["resume", (animator, animation) => animator.resume(animation)],
  ["offset", (animator, it, [x, y]) => animator.shift(it, [Number(x) || 0, Number(y) || 0])],
]);

/**
 * The milliseconds that the talk then waits. Nothing if the tag is not one of these.
 * @param {Tag} tag
 * @param {number} spot
 * @returns {Promise<number> | undefined}
 */
export function obeyMotion({ name, args }, spot) {
  if (!overview.value?.shell) return undefined;
  const [first = "", second = "", ...rest] = args;
  if (name === "i") return direct(spot, first, second === "wait", (it, found) => it.play(found));
  if (name === "__w" && first === "animation") return direct(spot, second, true, () => {});
  if (name !== "!") return undefined;
  const order = first === "anim" ? ORDERS.get(second) : undefined;
  if (order) return direct(spot, rest[0], false, (it, found) => order(it, found, rest.slice(1)));
  if (first !== "bind" && first !== "bind-noevent") return undefined;
  if (!bind(spot, args.slice(1), first === "bind")) {
    complain(say("noDressUpPart", args.slice(1, 3).join(",")));
  }
  return Promise.resolve(0);
}

/**
 * @param {number} spot
 * @param {string} target
 * @param {boolean} waits
 * @param {(animator: Animator, animation: SurfaceAnimation) => void} action
 */
async function direct(spot, target, waits, action) {
  const timeLeft = await figures.get(spot)?.direct((animator) => {
    const animation = animator.find(target);
    if (!animation) return void complain(say("noAnimation", target));
    action(animator, animation);
    return animator.timeLeft(animation);
  });
  return (waits && timeLeft) || 0;
}

/** @param {string} text */
function complain(text) {
  log("error", text);
  notify(text, "trouble");
}
