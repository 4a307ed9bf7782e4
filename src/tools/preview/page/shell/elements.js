// Puts the `element` lines of a surface together into its picture.

import { drawingOf } from "./drawing.js";
import { flatten } from "./methods.js";

/** @param {(Layer & Placed)[]} layers from the bottom up */
export function joinElements(layers) {
  const placed = layers.map((layer, at) => ({
    ...layer,
    image: reshaped(layer),
    method: at === 0 ? "overlay" : layer.method,
  }));
  const [only] = placed;
  const isPlain = placed.length === 1 && !only.x && !only.y && only.alpha === null;
  return isPlain ? only.image : flatten(placed);
}

/**
 * `--clipping` and then `--scaling`, in which a negative size mirrors.
 * @param {Layer & Placed} layer
 */
function reshaped({ image, clipping, scaling }) {
  if (!clipping && !scaling) return image;
  const [left, top, right, bottom] = clipping ?? [0, 0, image.width, image.height];
  const [width, height] = [right - left, bottom - top].map((length, axis) => {
    const written = scaling?.[axis] ?? "100%";
    return Math.round(parseFloat(written) * (written.endsWith("%") ? length / 100 : 1)) || length;
  });
  const context = drawingOf(Math.abs(width), Math.abs(height));
  context.scale(Math.sign(width), Math.sign(height));
  context.drawImage(image, left, top, right - left, bottom - top, 0, 0, width, height);
  return context.canvas;
}
