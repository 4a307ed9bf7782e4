// Decodes a shell's pictures, and makes transparent what a baseware would.

import { pixelsOf } from "./drawing.js";

const MAX_FRAMES = 1000;

/** @param {Blob} file */
export async function decode(file) {
  return pixelsOf(await createImageBitmap(file, { colorSpaceConversion: "none" }));
}

/**
 * The frames of an animated picture. A browser that cannot part them gives the first.
 * @param {Blob} file
 */
export async function decodeFrames(file) {
  if (!("ImageDecoder" in globalThis)) return [{ image: await createImageBitmap(file), ms: 0 }];
  const decoder = new ImageDecoder({ data: await file.arrayBuffer(), type: file.type });
  await decoder.tracks.ready;
  const count = Math.min(decoder.tracks.selectedTrack?.frameCount ?? 1, MAX_FRAMES);
  const frames = [];
  for (let frameIndex = 0; frameIndex < count; frameIndex += 1) {
    const { image } = await decoder.decode({ frameIndex });
    frames.push({ image: await createImageBitmap(image), ms: (image.duration ?? 0) / 1000 });
    image.close();
  }
  decoder.close();
  return frames;
}

/**
 * Transparency comes from the .pna mask, else from alpha if the shell asks for that, else from the
 * colour of the top left pixel.
 * @param {Blob} file
 * @param {Blob | undefined} maskFile
 * @param {Pick<ShellSettings, "self_alpha" | "paint_black"> | "opaque"} settings
 */
export async function cutOut(file, maskFile, settings) {
  const pixels = await decode(file);
  const { data } = pixels;
  const isTranslucent = hasTranslucence(data);
  const mask = maskFile && (await decode(maskFile).catch(() => undefined));
  const colours = new Uint32Array(data.buffer);
  const [key] = colours;
  /** @param {(at: number) => unknown} change */
  const forKeyed = (change) => colours.forEach((colour, at) => colour === key && change(4 * at));
  const blacken = () => forKeyed((at) => data.fill(0, at, at + 3));
  const makeOpaque = () => {
    for (let at = 3; at < data.length; at += 4) data[at] = 255;
  };

  let isAlphaIgnored = false;
  if (settings === "opaque") {
    makeOpaque();
  } else if (mask?.width === pixels.width && mask.height === pixels.height) {
    // Where a soft edge reaches past the outline, the key colour would show as a fringe.
    if (settings.paint_black !== "0") blacken();
    for (let at = 0; at < data.length; at += 4) data[at + 3] = mask.data[at];
  } else if (usesOwnAlpha(settings.self_alpha, isTranslucent)) {
    if (settings.paint_black === "1") blacken();
  } else {
    isAlphaIgnored = isTranslucent;
    for (let at = 0; at < colours.length; at += 1) {
      if (colours[at] === key) colours[at] = 0;
      else data[4 * at + 3] = 255;
    }
  }
  return { image: await createImageBitmap(pixels), isAlphaIgnored };
}

/** @param {Uint8ClampedArray} data */
function hasTranslucence(data) {
  for (let at = 3; at < data.length; at += 4) if (data[at] !== 255) return true;
  return false;
}

/**
 * A picture that is opaque all over counts as having no alpha: shells hide a partner that way.
 * @param {string | null} setting `seriko.use_self_alpha`
 * @param {boolean} isTranslucent
 */
function usesOwnAlpha(setting, isTranslucent) {
  return setting === "full" || (isTranslucent && (setting === "1" || setting === "true"));
}
