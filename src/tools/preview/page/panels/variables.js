// The global variables and the counters, each in a field.

import { ask } from "../api.js";
import { button, byId, field, make, onSubmit, refill } from "../dom.js";
import * as scenery from "../stage/scenery.js";
import { overview, status } from "../state.js";
import { say } from "../words.js";

const COUNTERS = /** @type {const} */ (["boot_count", "talk_count"]);
const list = byId("variables");

/** @type {Map<string, { row: HTMLElement, input: HTMLInputElement }>} */
const shown = new Map();

/**
 * @param {string} name
 * @param {string | null} value
 */
async function set(name, value) {
  status.set(await ask("set", { name, value }));
}

/** @param {string} name */
function rowOf(name) {
  const input = make("input", "");
  input.ariaLabel = name;
  input.addEventListener("change", () => {
    input.dataset.filled = input.value;
    return set(name, input.value);
  });
  const unset = button("quiet", "×", () => set(name, null));
  unset.title = unset.ariaLabel = say("unset", name);
  const caption = make("span", "", name);
  caption.title = name;
  return { row: make("div", "variable", caption, input, unset), input };
}

overview.watch(({ is_story }) => {
  for (const counter of COUNTERS) field(counter).parentElement?.toggleAttribute("hidden", is_story);
  shown.clear();
  list.replaceChildren();
});

// Rows stay where they are, so that the one being edited keeps its focus.
status.watch((latest) => {
  const names = new Set(latest.variables.map(([name]) => name));
  for (const [name, { row }] of shown) {
    if (!names.has(name) && shown.delete(name)) row.remove();
  }
  /** @type {HTMLElement | undefined} */
  let previous;
  for (const [name, value] of latest.variables) {
    const entry = shown.get(name) ?? rowOf(name);
    if (!shown.has(name))
      list.insertBefore(entry.row, previous ? previous.nextSibling : list.firstChild);
    shown.set(name, entry);
    refill(entry.input, value);
    previous = entry.row;
  }
  for (const counter of COUNTERS) refill(field(counter), String(latest[counter]));
});

for (const counter of COUNTERS) {
  const input = field(counter);
  input.addEventListener("change", async () => {
    if (input.reportValidity())
      status.set(await ask("count", { counter, value: input.valueAsNumber }));
  });
}

onSubmit("new-variable", async () => {
  const [name, value] = [field("new-name"), field("new-value")];
  await set(name.value, value.value);
  name.value = value.value = "";
});

byId("reset").addEventListener("click", async () => {
  scenery.clear();
  status.set(await ask("reset", {}));
});
