// A small still picture of a surface.

import { Animator } from "./animator.js";
import { compose } from "./compose.js";
import { boundsOf } from "./regions.js";

/** Some shells put a face on with animations that run once. */
const TIME_TO_SETTLE_MS = 5000;
const FACE = /^(face|head|顔|頭)$/i;
/** How many faces wide the picture is. */
const FACE_MARGIN = 1.7;

/**
 * Fills a square canvas with the head and shoulders if regions tell where they are, else with all.
 * @param {HTMLCanvasElement} canvas
 * @param {Kit} kit
 */
export function drawPortrait(canvas, kit) {
  const animator = new Animator(kit.surface.animations, kit.worn, { random: () => 0.999 });
  animator.advance(TIME_TO_SETTLE_MS);
  const { image, regions } = compose(kit, animator);
  const context = canvas.getContext("2d");
  context?.clearRect(0, 0, canvas.width, canvas.height);
  if (!image || !context) return;

  let [x, y, side] = [image.width / 2, image.height / 2, Math.max(image.width, image.height)];
  const boxes = regions.filter(({ name }) => FACE.test(name)).map(boundsOf);
  const face = boundsOf({ shape: "polygon", coordinates: boxes.flatMap((box) => box ?? []) }) ?? [];
  const [left, top, right, bottom] = face;
  const close = Math.max(FACE_MARGIN * Math.max(right - left, bottom - top), side / 3);
  if (right > left && close < side) {
    [x, y, side] = [(left + right) / 2, Math.max(top + 0.35 * close, close / 2), close];
  }
  context.imageSmoothingQuality = "high";
  context.drawImage(
    image,
    x - side / 2,
    y - side / 2,
    side,
    side,
    0,
    0,
    canvas.width,
    canvas.height,
  );
}
