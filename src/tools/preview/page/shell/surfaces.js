// Fetches surfaces and their pictures. Nothing else in this folder asks the server.

import { ask, pictureUrl } from "../api.js";
import { overview } from "../state.js";
import { isAvailable, isStill } from "./animator.js";
import { Cache } from "./cache.js";
import { cutOut, decode, decodeFrames } from "./cutout.js";
import { joinElements } from "./elements.js";

const MAX_KEPT = 300;
/** @type {Cache<Promise<number[]>>} */
const candidates = new Cache(MAX_KEPT);
/** @type {Cache<Promise<Surface>>} */
const surfaces = new Cache(MAX_KEPT);
/** @type {Cache<ReturnType<typeof cutOut>>} */
const pictures = new Cache(MAX_KEPT);
/** @type {Cache<Promise<ImageData>>} */
const regionMaps = new Cache(MAX_KEPT);
overview.watch(() => [candidates, surfaces, pictures, regionMaps].forEach((it) => it.clear()));

/**
 * The numbers that `\s[id]` may stand for.
 * @param {string} id
 * @param {number} spot
 */
export async function numbersOf(id, spot) {
  if (!overview.value?.shell) return [];
  return candidates.get(`${spot} ${id}`, () => ask("candidates", { id, spot }));
}

/**
 * A surface, and all that its animations and the worn parts may draw.
 * @param {number} number
 * @param {Set<number>} worn
 * @returns {Promise<Kit>}
 */
export async function loadKit(number, worn) {
  const surface = await loadSurface(number, false);
  /** @type {Kit["parts"]} */
  const parts = new Map();
  const seen = new Set([number]);
  let animations = surface.animations;
  while (animations.length) {
    const patterns = animations.filter((it) => isAvailable(it, worn)).flatMap((it) => it.patterns);
    const loading = patterns.map(async (pattern) => {
      if (typeof pattern.surface !== "number") return [];
      const part = await loadSurface(pattern.surface, pattern.method === "asis");
      parts.set(pattern, part);
      // Of a part's own animations, only dress-up counts.
      const isNew = !seen.has(part.number);
      seen.add(part.number);
      return isNew ? part.animations.filter(isStill) : [];
    });
    animations = (await Promise.all(loading)).flat();
  }
  return { surface, parts, worn };
}

/**
 * @param {number} number
 * @param {boolean} isOpaque
 */
export function loadSurface(number, isOpaque) {
  return surfaces.get(`${number} ${isOpaque}`, async () => {
    const { layers, regions, animations } = await definitionOf(number);
    const loaded = await readable(layers.map((layer) => loadLayer(layer, isOpaque)));
    const everyRegion = [...regions, ...animations.flatMap((it) => it.regions)];
    await readable([...everyRegion.map(loadRegionMap), ...animations.map(loadImports)]);
    const image = loaded.length ? joinElements(loaded) : undefined;
    const ignoredAlpha = loaded.find((layer) => layer.isAlphaIgnored)?.picture;
    return { number, image, regions, animations, ignoredAlpha };
  });
}

/** @type {{ numbers: number[], answer: Promise<Definition[]> } | undefined} */
let batch;

/**
 * Those that are wanted at the same moment make one request.
 * @param {number} number
 */
async function definitionOf(number) {
  if (!batch) {
    const numbers = /** @type {number[]} */ ([]);
    const answer = Promise.resolve().then(() => {
      batch = undefined;
      return ask("surfaces", { numbers });
    });
    batch = { numbers, answer };
  }
  const at = batch.numbers.push(number) - 1;
  return (await batch.answer)[at];
}

/**
 * @param {Layer} layer
 * @param {boolean} isOpaque
 */
async function loadLayer(layer, isOpaque) {
  const settings = (!isOpaque && layer.method !== "asis" && overview.value?.shell) || "opaque";
  const picture = pictures.get(`${settings === "opaque"} ${layer.picture}`, async () => {
    const mask = layer.mask ? fetchPicture(layer.mask) : undefined;
    return cutOut(...(await Promise.all([fetchPicture(layer.picture), mask])), settings);
  });
  return { ...layer, ...(await picture) };
}

/** @param {Region} region */
async function loadRegionMap(region) {
  const { picture } = region;
  if (picture) region.map = await regionMaps.get(picture, () => fetchPicture(picture).then(decode));
}

/**
 * An `import` becomes a pattern for each frame of its picture.
 * @param {SurfaceAnimation} animation
 */
async function loadImports(animation) {
  if (!animation.patterns.some(({ picture }) => picture)) return;
  const expanded = animation.patterns.map(async (pattern) => {
    if (!pattern.picture) return [pattern];
    const frames = await decodeFrames(await fetchPicture(pattern.picture));
    // The last frame comes twice, so that it has its time too.
    return [...frames, ...frames.slice(-1)].map(({ image }, at) => {
      const wait = at === 0 ? pattern.wait : [frames[at - 1].ms, frames[at - 1].ms];
      return { ...pattern, image, wait };
    });
  });
  animation.patterns = (await readable(expanded)).flat();
}

/** @param {string} name */
async function fetchPicture(name) {
  return (await fetch(pictureUrl(name))).blob();
}

/**
 * A picture that cannot be read is left out.
 * @template Value
 * @param {Promise<Value>[]} promises
 */
async function readable(promises) {
  const results = await Promise.allSettled(promises);
  return results.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));
}
