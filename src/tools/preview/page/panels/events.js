// Buttons for the usual events and for every other that the ghost has a label for.

import { button, byId, field, onSubmit } from "../dom.js";
import { figures } from "../stage/cast.js";
import { fire, fireTimer } from "../stage/player.js";
import { overview } from "../state.js";
import { say } from "../words.js";

const USUAL = /** @type {const} */ ([
  "OnTalk",
  "OnFirstBoot",
  "OnBoot",
  "OnClose",
  "OnMouseDoubleClick",
  "OnStroke",
  "OnHour",
]);
const MAX_OWN_BUTTONS = 40;

export function typedReferences() {
  const text = field("references").value;
  return text.trim() ? text.split(/[,，、]/).map((it) => it.trim()) : [];
}

/**
 * Without typed arguments, a mouse event falls on the main character's head.
 * @param {string} id
 */
function fireWithReferences(id) {
  const references = typedReferences();
  if (!references.length && (id.startsWith("OnMouse") || id === "OnStroke")) {
    const regions = figures.get(0)?.regions.map(({ name }) => name) ?? [];
    const head = regions.find((name) => name.toLowerCase() === "head") ?? regions[0] ?? "Head";
    references.push("0", "0", "0", "0", head, "0", "mouse");
  }
  return fire({ id, references });
}

/**
 * @param {string} id
 * @param {string} text
 */
function eventButton(id, text) {
  const element = button(text === id ? "chip own" : "chip", text, () => fireWithReferences(id));
  element.title = id;
  return element;
}

overview.watch(({ labels, is_story, aliased_events }) => {
  const globals = labels.filter(({ parent }) => parent === null);
  const own = new Set(
    globals.map(({ name }) => name.normalize("NFKC")).filter((name) => /^On[A-Z]/.test(name)),
  );
  for (const id of aliased_events) own.add(id);
  const usual = is_story ? [] : USUAL;
  for (const id of usual) own.delete(id);
  byId("events").replaceChildren(
    ...usual.map((id) => eventButton(id, say(id))),
    ...(is_story ? [] : [button("chip", say("timer"), fireTimer)]),
    ...[...own]
      .sort()
      .slice(0, MAX_OWN_BUTTONS)
      .map((id) => eventButton(id, id)),
  );
  byId("events")
    .closest("section")
    ?.toggleAttribute("hidden", is_story && !own.size);
});

onSubmit("other-event", () => fireWithReferences(field("event-id").value.trim()));
