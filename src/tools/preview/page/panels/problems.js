// What `pasta check` finds, and what has failed in the running talk.

import { byId, make } from "../dom.js";
import { overview } from "../state.js";
import { say } from "../words.js";
import { showLine } from "./listing.js";
import { showTab } from "./tabs.js";

const MAX_SHOWN = 200;
const panel = byId("problems");

/** @type {Diagnostic[]} */
let ofFiles = [];
/** @type {Diagnostic[]} */
let ofTalk = [];

/** @param {Diagnostic} diagnostic */
const isError = ({ severity }) => severity === "error";

/** @param {Diagnostic[]} reports */
export function report(reports) {
  const isKnown = (/** @type {Diagnostic} */ { file, line, code }) =>
    [...ofTalk, ...ofFiles].some((it) => it.file === file && it.line === line && it.code === code);
  for (const diagnostic of reports) if (!isKnown(diagnostic)) ofTalk.push(diagnostic);
  if (reports.length) draw();
}

export function clearReports() {
  ofTalk = [];
  draw();
}

function draw() {
  const all = [...ofTalk, ...ofFiles];
  const count = byId("problem-count");
  count.textContent = all.length ? String(all.length) : "";
  count.classList.toggle("error", all.some(isError));
  panel.replaceChildren(...all.slice(0, MAX_SHOWN).map(rowOf));
  if (!all.length) panel.append(make("p", "hint", say("noProblems")));
  if (all.length > MAX_SHOWN)
    panel.append(make("p", "hint", say("moreProblems", all.length - MAX_SHOWN)));
}

/** @param {Diagnostic} diagnostic */
function rowOf({ file, line, column, severity, code, message, help = "", trace = [] }) {
  const place = file && [file, line, column].filter(Boolean).join(":");
  const row = make(
    "button",
    `problem ${severity}`,
    make("span", "badge", say(severity)),
    make("b", "", message),
    make("small", "", [place, code].filter(Boolean).join(" · ")),
    make("span", "help", [help, trace.join(" ← ")].filter(Boolean).join("\n")),
  );
  row.addEventListener("click", () => {
    showTab("listing");
    showLine(file, line);
  });
  return row;
}

// The first error brings its tab to the front, and mending the last one puts the source back.
overview.watch(({ diagnostics, left_out, failure }) => {
  const hadErrors = ofFiles.some(isError);
  /** @type {Diagnostic[]} */
  const all = left_out.map((file) => ({
    file,
    line: 0,
    severity: "warning",
    message: say("leftOut"),
  }));
  if (failure) all.push({ file: "", line: 0, severity: "error", message: failure });
  const found = all.concat(diagnostics);
  ofFiles = [...found.filter(isError), ...found.filter((it) => !isError(it))];
  if (ofFiles.some(isError) && !hadErrors) showTab("problems");
  else if (hadErrors && !ofFiles.length && !panel.hidden) showTab("listing");
  clearReports();
});
