// The files that stage commands mean. The server finds them, and pictures are loaded ahead of use.

import { pictureUrl, post } from "../api.js";
import { Cache } from "../shell/cache.js";

/** @typedef {{ url: string, width: number, height: number }} Picture */

const DEFAULT_SIZE = [1280, 720];
/** The commands whose first argument names a file. */
const NAMING = /^(bg|ch|bgm|se|timeline|draw_\w+|play_\w+)$/;

/** @type {Map<string, Asset | null>} */
const found = new Map();
/** @type {Map<string, Picture>} */
const pictures = new Map();
/**
 * A picture that is held on to shows at once when it is used.
 * @type {Cache<Promise<unknown>>}
 */
const held = new Cache(48);
/** Counts the times that the files may have changed. */
let edition = 0;
let firstBackground = "";

/** @param {Command} command */
const keyOf = ({ name, args }) => JSON.stringify([name, args]);

export function forget() {
  edition += 1;
  found.clear();
  pictures.clear();
  held.clear();
}

/** @param {Step[]} steps */
export async function load(steps) {
  const commands = steps.filter((it) => it.type === "command").filter((it) => NAMING.test(it.name));
  const unknown = new Map(commands.map((command) => [keyOf(command), command]));
  for (const key of unknown.keys()) if (found.has(key)) unknown.delete(key);
  if (unknown.size) {
    /** @type {{ found: (Asset | null)[], first_background: string | null }} */
    const answer = await post("assets", [...unknown.values()]);
    [...unknown.keys()].forEach((key, index) => found.set(key, answer.found[index]));
    firstBackground = answer.first_background ?? "";
  }
  const files = commands.flatMap((command) => {
    const { file, cues = [] } = assetOf(command) ?? {};
    const shown = cues.filter((cue) => cue.do === "picture").map((cue) => cue.file);
    return /^(bg|ch|draw_\w+)$/.test(command.name) ? [file] : shown;
  });
  if (!pictures.has(firstBackground)) files.push(firstBackground);
  await Promise.all(files.map((file) => file && held.get(file, () => loadPicture(file))));
}

/** @param {string} file */
function loadPicture(file) {
  const image = new Image();
  const url = `${pictureUrl(file)}?${edition}`;
  return new Promise((resolve) => {
    image.addEventListener("load", () => {
      pictures.set(file, { url, width: image.naturalWidth, height: image.naturalHeight });
      resolve(image);
    });
    image.addEventListener("error", resolve);
    image.src = url;
  });
}

/** @param {Command} command */
export function assetOf(command) {
  return found.get(keyOf(command)) ?? undefined;
}

/**
 * Nothing if it is missing or damaged.
 * @param {string | null | undefined} file
 */
export function pictureOf(file) {
  return pictures.get(file ?? "");
}

/** The stage's width and height where pasta.toml gives none. */
export function usualSize() {
  const picture = pictures.get(firstBackground);
  return picture ? [picture.width, picture.height] : DEFAULT_SIZE;
}
