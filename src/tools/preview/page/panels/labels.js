// The searchable list of labels. Only the rows in view exist, so its length costs nothing.

import { byId, field, make } from "../dom.js";
import { playLabel } from "../stage/player.js";
import { currentLabel, overview } from "../state.js";
import { say } from "../words.js";
import { typedReferences } from "./events.js";

const ROW_HEIGHT = 44;
const SPARE_ROWS = 6;

const search = field("search");
const viewport = byId("labels");
const rows = byId("label-rows");

/** @type {Label[]} */
let found = [];
/** What each label is searched by; made at the first search. @type {string[] | undefined} */
let haystacks;
/** The row that Enter plays. */
let cursor = -1;

/**
 * Case, width and the kind of kana do not matter.
 * @param {string} text
 */
function fold(text) {
  const toHiragana = (/** @type {string} */ kana) => String.fromCharCode(kana.charCodeAt(0) - 0x60);
  return text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[ァ-ヶ]/g, toHiragana);
}

function filter() {
  const labels = overview.value?.labels ?? [];
  const terms = fold(search.value).split(/\s+/).filter(Boolean);
  found = labels;
  if (terms.length) {
    const texts = (haystacks ??= labels.map(({ name, file, gist }) =>
      fold(`${name}\n${file}\n${gist}`),
    ));
    const matches = labels.filter((_, index) => terms.every((term) => texts[index].includes(term)));
    const isByName = (/** @type {Label} */ { name }) =>
      terms.every((term) => fold(name).includes(term));
    found = [...matches.filter(isByName), ...matches.filter((label) => !isByName(label))];
  }
  cursor = terms.length ? 0 : -1;
  byId("label-count").textContent = terms.length
    ? `${found.length} / ${labels.length}`
    : String(labels.length);
  rows.style.height = found.length ? `${found.length * ROW_HEIGHT}px` : "";
  draw();
}

function draw() {
  const first = Math.max(0, Math.floor(viewport.scrollTop / ROW_HEIGHT) - SPARE_ROWS);
  const count = Math.ceil(viewport.clientHeight / ROW_HEIGHT) + 2 * SPARE_ROWS;
  const visible = found
    .slice(first, first + count)
    .map((label, offset) => rowOf(label, first + offset));
  rows.replaceChildren(...(found.length ? visible : [make("p", "hint", say("noLabels"))]));
  search.setAttribute("aria-activedescendant", `label-${cursor}`);
}

/**
 * @param {Label} label
 * @param {number} index
 */
function rowOf(label, index) {
  const place = `${label.file.replace(/^dic\/|\.\w+$/g, "")}:${label.line}`;
  const row = make(
    "div",
    "label",
    make("b", "", label.name),
    make("small", "", place),
    make("span", "", label.gist),
  );
  row.id = `label-${index}`;
  row.role = "option";
  row.title = label.gist;
  row.ariaSelected = String(label === currentLabel.value);
  row.classList.toggle("local", label.parent !== null);
  row.classList.toggle("cursor", index === cursor);
  Object.assign(row.style, { top: `${index * ROW_HEIGHT}px`, height: `${ROW_HEIGHT}px` });
  row.addEventListener("click", () => playLabel(label, typedReferences()));
  return row;
}

/** @param {number} index */
function bringIntoView(index) {
  const top = index * ROW_HEIGHT;
  const isInView =
    top >= viewport.scrollTop && top + ROW_HEIGHT <= viewport.scrollTop + viewport.clientHeight;
  if (index >= 0 && !isInView) viewport.scrollTop = top - (viewport.clientHeight - ROW_HEIGHT) / 2;
  draw();
}

search.addEventListener("input", () => {
  viewport.scrollTop = 0;
  filter();
});

search.addEventListener("keydown", (event) => {
  // While an input method is at work, these keys are its own.
  if (event.isComposing) return;
  if (event.key === "Enter" && found[cursor]) playLabel(found[cursor], typedReferences());
  if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
  event.preventDefault();
  cursor = Math.max(0, Math.min(found.length - 1, cursor + (event.key === "ArrowDown" ? 1 : -1)));
  bringIntoView(cursor);
});

viewport.addEventListener("scroll", draw);
new ResizeObserver(draw).observe(viewport);
currentLabel.watch((label) => bringIntoView(label ? found.indexOf(label) : -1));
overview.watch(() => {
  haystacks = undefined;
  filter();
});
