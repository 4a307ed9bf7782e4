// What a surface looks like at one moment: its picture, the worn parts and the present frames.

import { isAvailable, isNamed, isStill } from "./animator.js";
import { flatten } from "./methods.js";

/** @typedef {import("./animator.js").Animator} Animator */
/** @typedef {{ animation: SurfaceAnimation, pattern: Pattern }} Showing */

const isBehind = (/** @type {SurfaceAnimation} */ it) => it.options.includes("background");

/**
 * @param {Kit} kit
 * @param {Animator} animator
 * @returns {{ image: Picture | undefined, regions: Region[] }} the regions from the front
 */
export function compose(kit, animator) {
  /** @type {Map<number, Picture | undefined>} */
  const dressed = new Map([[kit.surface.number, kit.surface.image]]);

  /** @param {Pattern} pattern */
  function imageOf(pattern) {
    const part = kit.parts.get(pattern);
    if (!part || pattern.method === "asis") return part?.image ?? pattern.image;
    if (!dressed.has(part.number)) {
      // What a part that leads back to itself finds.
      dressed.set(part.number, undefined);
      dressed.set(part.number, stack(part, arrange(part.animations, kit.worn)));
    }
    return dressed.get(part.number);
  }

  /**
   * @param {Surface} surface
   * @param {Showing[]} showing
   */
  function stack(surface, showing) {
    const base = showing.findLast(replacesBase);
    const image = (base && imageOf(base.pattern)) ?? surface.image;
    const laid = showing.filter((it) => !replacesBase(it));
    if (!laid.length) return image;
    const layers = [
      ...laid.filter((it) => isBehind(it.animation)).flatMap(place),
      ...(image ? [{ image, method: "overlay", x: 0, y: 0, alpha: null }] : []),
      ...laid.filter((it) => !isBehind(it.animation)).flatMap(place),
    ];
    return layers.length ? flatten(layers) : undefined;
  }

  /** @param {Showing} showing */
  function place({ animation, pattern }) {
    const image = imageOf(pattern);
    const [x, y] = animator.offsets.get(animation) ?? [0, 0];
    return image ? [{ ...pattern, image, x: pattern.x + x, y: pattern.y + y }] : [];
  }

  const { surface, parts, worn } = kit;
  const showing = arrange(surface.animations, worn, animator);
  const base = showing.findLast(replacesBase);
  const active = surface.animations
    .filter((it) =>
      isStill(it) ? worn.has(it.id) : animator.isRunning(it) || animator.poses.has(it),
    )
    .reverse();
  const regions = [
    ...active.filter((it) => !isBehind(it)).flatMap((it) => it.regions),
    ...((base && parts.get(base.pattern)) ?? surface).regions,
    ...active.filter(isBehind).flatMap((it) => it.regions),
  ];
  return { image: stack(surface, showing), regions };
}

/** @param {Showing} showing */
function replacesBase({ animation, pattern }) {
  return pattern.method === "base" && (!isStill(animation) || pattern === animation.patterns[0]);
}

/**
 * The patterns that show, from the bottom up. `insert` moves one part in among those of another.
 * @param {SurfaceAnimation[]} animations
 * @param {Set<number>} worn
 * @param {Animator} [animator]
 */
function arrange(animations, worn, animator) {
  const available = animations.filter((it) => isAvailable(it, worn));
  const insertedBy = (/** @type {Pattern} */ { method, targets }) =>
    method === "insert" ? available.find((it) => isNamed(it, targets[0])) : undefined;
  const inserted = new Set(available.filter(isStill).flatMap((it) => it.patterns.map(insertedBy)));
  const placed = new Set();

  /** @type {(animation: SurfaceAnimation) => Showing[]} */
  const expand = (animation) => {
    if (placed.has(animation)) return [];
    placed.add(animation);
    const frame = animator?.poses.get(animation)?.frame;
    if (!isStill(animation)) return frame ? [{ animation, pattern: frame }] : [];
    return animation.patterns.flatMap((pattern) => {
      const other = insertedBy(pattern);
      return other ? expand(other) : [{ animation, pattern }];
    });
  };
  // The second round is for parts that insert each other.
  return [...available.filter((it) => !inserted.has(it)), ...available].flatMap(expand);
}
