// The drawing methods of surfaces.txt: how one picture is laid on those below it.

import { MAX_SIDE, drawingOf, pixelsOf } from "./drawing.js";

const OLD_NAMES = new Map([
  ["overlayfast", "overlay-fast"],
  ["overlaymultiply", "blend-multiply-fast"],
  ["overlayscreen", "blend-screen-fast"],
]);

/** @type {Map<string, GlobalCompositeOperation>} */
const OPERATIONS = new Map([
  ["overlay-fast", "source-atop"],
  ["interpolate", "destination-over"],
  ["reduce", "destination-in"],
  ["blend-add-glow", "lighter"],
  ["blend-color-dodge-glow", "color-dodge"],
]);

/** The blends that a canvas has under the same name. */
const BUILT_IN_BLENDS = `multiply screen overlay darken lighten color-dodge color-burn hard-light
  soft-light difference exclusion hue saturation color luminosity`.split(/\s+/);

/** @typedef {(below: number[], above: number[]) => number[]} Blend of red, green and blue, 0 to 1 */

/** @type {(mix: (below: number, above: number) => number) => Blend} */
const byChannel = (mix) => (below, above) => below.map((it, at) => mix(it, above[at]));
const brightness = (/** @type {number[]} */ [r, g, b]) => 0.3 * r + 0.59 * g + 0.11 * b;

/** @type {Map<string, Blend>} */
const OTHER_BLENDS = new Map([
  ["add", byChannel((b, a) => b + a)],
  ["subtract", byChannel((b, a) => b - a)],
  ["divide", byChannel((b, a) => b && b / a)],
  ["linear-burn", byChannel((b, a) => b + a - 1)],
  ["linear-light", byChannel((b, a) => b + 2 * a - 1)],
  ["vivid-light", byChannel((b, a) => (a < 0.5 ? 1 - (1 - b) / (2 * a) : b / (2 - 2 * a)))],
  ["pin-light", byChannel((b, a) => (a < 0.5 ? Math.min(b, 2 * a) : Math.max(b, 2 * a - 1)))],
  ["hard-mix", byChannel((b, a) => Number(b + a >= 1))],
  ["darker-color", (b, a) => (brightness(a) < brightness(b) ? a : b)],
  ["lighter-color", (b, a) => (brightness(a) > brightness(b) ? a : b)],
]);

/**
 * Lays pictures on one another, from the bottom up. The result grows to hold them.
 * @param {Placed[]} layers
 */
export function flatten(layers) {
  const growing = layers.filter(({ method }) => method !== "reduce" && !/fast$/.test(method));
  const context = drawingOf(
    Math.max(0, ...growing.map(({ image, x }) => x + image.width)),
    Math.max(0, ...growing.map(({ image, y }) => y + image.height)),
  );
  // A canvas refuses to read pixels from very far outside it.
  const near = (/** @type {number} */ offset) => Math.min(Math.max(offset, -MAX_SIDE), MAX_SIDE);
  for (const layer of layers) lay(context, { ...layer, x: near(layer.x), y: near(layer.y) });
  return context.canvas;
}

/**
 * A method that is not known lays the picture on top, as in a baseware.
 * @param {OffscreenCanvasRenderingContext2D} context
 * @param {Placed} layer
 */
function lay(context, { image, method: written, x, y, alpha }) {
  const method = OLD_NAMES.get(written) ?? written;
  const [, blend = "", fast] = /^blend-(.+?)(-fast)?$/.exec(method) ?? [];
  const below = () => context.getImageData(x, y, image.width, image.height);
  const outline = fast ? below() : undefined;
  const mix = OTHER_BLENDS.get(blend);
  const builtIn = /** @type {GlobalCompositeOperation} */ (blend);
  const operation = OPERATIONS.get(blend ? `blend-${blend}` : method);

  if (method === "replace") context.clearRect(x, y, image.width, image.height);
  context.globalAlpha = (alpha ?? 255) / 255;
  context.globalCompositeOperation =
    operation ?? (BUILT_IN_BLENDS.includes(blend) ? builtIn : "source-over");
  if (mix) context.drawImage(blended(image, below(), mix), x, y);
  else context.drawImage(blend === "dither" ? dithered(image) : image, x, y);
  if (outline) {
    const result = below();
    for (let at = 3; at < result.data.length; at += 4) result.data[at] = outline.data[at];
    context.putImageData(result, x, y);
  }
}

/**
 * @param {Picture} image
 * @param {ImageData} below
 * @param {Blend} mix
 */
function blended(image, { data: below }, mix) {
  return retouched(image, (data, at) => {
    const colourIn = (/** @type {Uint8ClampedArray} */ it) =>
      [0, 1, 2].map((n) => it[at + n] / 255);
    const [above, cover] = [colourIn(data), below[at + 3] / 255];
    mix(colourIn(below), above).forEach((mixed, n) => {
      data[at + n] = 255 * (cover * Math.min(Math.max(mixed || 0, 0), 1) + (1 - cover) * above[n]);
    });
  });
}

/** @param {Picture} image */
function dithered(image) {
  // The golden ratio scatters the dots, and alike in every frame.
  return retouched(image, (data, at) => {
    data[at + 3] = data[at + 3] / 255 > (at * 0.618034) % 1 ? 255 : 0;
  });
}

/**
 * @param {Picture} image
 * @param {(data: Uint8ClampedArray, at: number) => void} change is given each pixel that shows
 */
function retouched(image, change) {
  const pixels = pixelsOf(image);
  for (let at = 0; at < pixels.data.length; at += 4) {
    if (pixels.data[at + 3]) change(pixels.data, at);
  }
  const context = drawingOf(pixels.width, pixels.height);
  context.putImageData(pixels, 0, 0);
  return context.canvas;
}
