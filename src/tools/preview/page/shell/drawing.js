// Canvases that are not on the page.

/** A mistyped offset must not ask for gigabytes. */
export const MAX_SIDE = 4096;

/**
 * @param {number} width
 * @param {number} height
 */
export function drawingOf(width, height) {
  const side = (/** @type {number} */ length) => Math.min(Math.max(length, 1), MAX_SIDE);
  const canvas = new OffscreenCanvas(side(width), side(height));
  const context = canvas.getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error("the browser cannot draw");
  return context;
}

/** @param {Picture} picture */
export function pixelsOf(picture) {
  const context = drawingOf(picture.width, picture.height);
  context.drawImage(picture, 0, 0);
  return context.getImageData(0, 0, context.canvas.width, context.canvas.height);
}
