// The source of a label beside its Rune, with the running line marked in both.

import { ask } from "../api.js";
import { byId, field, make } from "../dom.js";
import { overview } from "../state.js";
import { colourRune, colourSource } from "./colours.js";

const MAX_RUNE_LINES = 6000;
const panes = [byId("source"), byId("rune")];

/** @type {Listing | null} */
let shown = null;
/** @type {{ file: string, line: number } | undefined} */
let wanted;
let isBusy = false;
overview.watch(() => (shown = null));

const withRune = field("with-rune");
withRune.checked = localStorage.getItem("rune") !== "hidden";
withRune.addEventListener("change", () => {
  localStorage.setItem("rune", withRune.checked ? "shown" : "hidden");
});

/**
 * A fast talk may pass many lines before one is drawn; only the last matters.
 * @param {string} file
 * @param {number} line
 */
export function showLine(file, line) {
  wanted = { file, line };
  if (isBusy) return;
  isBusy = true;
  queueMicrotask(() => catchUp().finally(() => (isBusy = false)));
}

async function catchUp() {
  while (wanted) {
    const { file, line } = wanted;
    wanted = undefined;
    if (
      shown?.file !== file ||
      line < shown.first_line ||
      line >= shown.first_line + shown.source.length
    ) {
      shown = await ask("listing", { file, line });
      draw(shown ?? { file, first_line: 1, source: [], rune: "" });
    }
    mark(line);
  }
}

/** @param {Listing} listing */
function draw({ file, first_line, source, rune }) {
  byId("source-name").textContent = file;
  const problems = overview.value?.diagnostics.filter((it) => it.file === file) ?? [];
  const sourceRows = source.map((text, index) => {
    const line = first_line + index;
    const row = rowOf(line, make("span", "number", String(line)), colourSource(text, file));
    const problem = problems.find((it) => it.line === line);
    if (problem) row.append(make("span", `remark ${problem.severity}`, problem.message));
    return row;
  });
  let origin = 0;
  const runeRows = rune
    .trimEnd()
    .split("\n", MAX_RUNE_LINES)
    .map((indented) => {
      const text = indented.replace(/^ {4}/, "");
      // Each piece of generated code follows a comment with its line: `// 12: …` or `// file:12: …`.
      const comment = /^\s*\/\/ (?:.*?:)??(\d+): /.exec(text);
      origin = comment ? Number(comment[1]) : text === "}" ? 0 : origin;
      return rowOf(origin, "", colourRune(text));
    });
  panes[0].replaceChildren(...sourceRows);
  panes[1].replaceChildren(...runeRows);
  for (const pane of panes) pane.scrollTo(0, 0);
}

/**
 * @param {number} line
 * @param {Node | string} margin
 * @param {(Node | string)[]} pieces
 */
function rowOf(line, margin, pieces) {
  const text = make("span", "text");
  for (const piece of pieces) text.append(piece);
  const row = make("div", "line", margin, text);
  row.dataset.line = String(line);
  if (line) row.addEventListener("click", () => mark(line));
  return row;
}

/** @param {number} line */
function mark(line) {
  for (const pane of panes) {
    for (const row of pane.querySelectorAll(".marked")) row.classList.remove("marked");
    const rows = /** @type {HTMLElement[]} */ ([...pane.querySelectorAll(`[data-line="${line}"]`)]);
    for (const row of rows) row.classList.add("marked");
    const [first, last] = [rows.at(0), rows.at(-1)];
    if (!first || !last) continue;
    const bottomInView = last.offsetTop + last.offsetHeight - pane.clientHeight + 8;
    pane.scrollTop = Math.min(first.offsetTop, Math.max(pane.scrollTop, bottomInView));
  }
}
