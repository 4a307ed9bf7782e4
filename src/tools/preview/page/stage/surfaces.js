// Puts a shell's pictures together into surfaces.

import { ask, pictureUrl } from "../api.js";
import { overview } from "../state.js";

/** @type {Map<string, GlobalCompositeOperation>} */
const OPERATIONS = new Map([
  ["overlayfast", "source-atop"],
  ["overlay-fast", "source-atop"],
  ["interpolate", "destination-over"],
  ["reduce", "destination-in"],
  ["overlaymultiply", "multiply"],
  ["blend-multiply", "multiply"],
  ["overlayscreen", "screen"],
  ["blend-screen", "screen"],
]);

/** @type {Map<string, Promise<{ picture: OffscreenCanvas, regions: Region[] }[]>>} */
const cache = new Map();
overview.watch(() => cache.clear());

/**
 * Every surface that the ID may stand for.
 * @param {string} id
 * @param {number} spot
 */
export function loadSurface(id, spot) {
  const key = `${spot} ${id}`;
  const loading = cache.get(key) ?? composeAll(id, spot);
  cache.set(key, loading);
  return loading;
}

/**
 * @param {string} id
 * @param {number} spot
 */
async function composeAll(id, spot) {
  if (!overview.value?.has_shell) return [];
  const candidates = await ask("surface", { id, spot });
  return fulfilled(
    candidates.map(async ({ layers, regions }) => ({ picture: await compose(layers), regions })),
  );
}

/**
 * A picture that cannot be read is left out.
 * @template Value
 * @param {Promise<Value>[]} promises
 */
async function fulfilled(promises) {
  const results = await Promise.allSettled(promises);
  return results.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));
}

/**
 * The lowest layer decides the size.
 * @param {Layer[]} layers
 */
async function compose(layers) {
  const loaded = await fulfilled(
    layers.map(async (layer) => ({ ...layer, image: await cutOut(layer) })),
  );
  const [base] = loaded;
  if (!base) throw new Error("the surface has no picture");
  const context = drawingOf(base.image.width + base.x, base.image.height + base.y);
  for (const { image, method, x, y } of loaded) {
    context.globalCompositeOperation =
      (image !== base.image && OPERATIONS.get(method)) || "source-over";
    if (method === "replace") context.clearRect(x, y, image.width, image.height);
    context.drawImage(image, x, y);
  }
  return context.canvas;
}

/**
 * Transparency comes from the .pna mask, else from the picture's alpha, else from the colour of
 * its top left pixel.
 * @param {Layer} layer
 */
async function cutOut({ picture, mask, keyed }) {
  const pixels = await pixelsOf(picture);
  const { data } = pixels;
  const shades = mask ? (await pixelsOf(mask)).data : undefined;
  if (shades?.length === data.length) {
    for (let at = 0; at < data.length; at += 4) data[at + 3] = shades[at];
  } else if (keyed && data.every((value, at) => at % 4 !== 3 || value === 255)) {
    const colours = new Uint32Array(data.buffer);
    const [key] = colours;
    for (let at = 0; at < colours.length; at += 1) if (colours[at] === key) colours[at] = 0;
  }
  return createImageBitmap(pixels);
}

/** @param {string} name */
async function pixelsOf(name) {
  const file = await (await fetch(pictureUrl(name))).blob();
  const image = await createImageBitmap(file, { colorSpaceConversion: "none" });
  const context = drawingOf(image.width, image.height);
  context.drawImage(image, 0, 0);
  return context.getImageData(0, 0, image.width, image.height);
}

/**
 * @param {number} width
 * @param {number} height
 */
function drawingOf(width, height) {
  const context = new OffscreenCanvas(Math.max(width, 1), Math.max(height, 1)).getContext("2d");
  if (!context) throw new Error("the browser cannot draw");
  return context;
}
