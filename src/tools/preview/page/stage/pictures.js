// Finds the picture that a stage command means among the files of the story's folder.

/** The names of folders, and the starts of file names, that tell one kind from the other. */
const KINDS = {
  background: ["bg", "background", "backgrounds", "背景"],
  character: ["ch", "char", "chara", "character", "characters", "立ち絵"],
};

/**
 * Case, width, the choice of separator and the zeros before a number do not matter.
 * @param {string} text
 */
function plain(text) {
  const parts = text
    .normalize("NFKC")
    .toLowerCase()
    .split(/[/_\-\s]+|(?<=[^\d/_\-\s])(?=\d)/u);
  return `/${parts.map((part) => part.replace(/^0+(?=\d)/, "")).join("/")}`;
}

/**
 * @param {string[]} files
 * @param {keyof typeof KINDS} kind
 * @param {string[]} names best first
 */
export function findPicture(files, kind, names) {
  const paths = files.map((file) => ({ file, path: plain(file.replace(/\.\w+$/, "")) }));
  const isOf = (/** @type {keyof typeof KINDS} */ wanted, /** @type {string} */ path) =>
    KINDS[wanted].some((word) => path.includes(`/${word}/`));
  for (const name of names) {
    const ending = plain(name.replace(/\.(png|jpe?g|gif|webp|avif|bmp)$/i, ""));
    const named = paths.filter(
      ({ file, path }) => path.endsWith(ending) && isWhole(file, path, ending),
    );
    const otherKind = kind === "background" ? "character" : "background";
    const found =
      named.find(({ path }) => isOf(kind, path)) ??
      named.find(({ path }) => !isOf(otherKind, path));
    if (found) return found.file;
  }
  return undefined;
}

/**
 * `room` is bg/room.png or bg_room.png, but not class_room.png.
 * @param {string} file
 * @param {string} path
 * @param {string} ending
 */
function isWhole(file, path, ending) {
  const folder = file.includes("/") ? plain(file.slice(0, file.lastIndexOf("/"))) : "";
  const before = path.slice(folder.length, path.length - ending.length);
  return before === "" || Object.values(KINDS).flat().includes(before.slice(1));
}
