// The save and load screens. A slot's picture is its stage, drawn small.

import { ask } from "../api.js";
import { button, byId, make } from "../dom.js";
import * as assets from "../stage/assets.js";
import { applyCommand, emptyScene } from "../stage/scene.js";
import { Theatre } from "../stage/theatre.js";
import { confirm, dialog, tellOnce, toast } from "./dialogs.js";
import * as reader from "./reader.js";
import { say } from "./words.js";

const NUMBERED = Array.from({ length: 12 }, (_, index) => String(index + 1));

/** @param {string} name */
const titleOf = (name) =>
  name === "auto" ? say("autoSlot") : name === "quick" ? say("quickSlot") : say("slot", name);

async function allSlots() {
  const { slots, notes } = await ask("slots", {});
  tellOnce(notes);
  return new Map(slots.map((slot) => [slot.name, slot]));
}

/** @param {string} slot */
export async function save(slot) {
  await ask("save", { talk: reader.currentTalk(), slot });
  toast(say("saved"));
}

/** @param {string} slot */
async function load(slot) {
  if (reader.isReading() && !(await confirm(say("askLoad", titleOf(slot))))) return;
  await reader.open(ask("load", { slot }));
}

export async function quickLoad() {
  return (await allSlots()).has("quick") ? load("quick") : toast(say("noQuickSave"));
}

/**
 * @param {"save" | "load"} purpose
 * @param {string} [focused] the slot that has just changed
 */
export async function showSlots(purpose, focused) {
  const slots = await allSlots();
  await assets.load([...slots.values()].flatMap((slot) => slot.stage));
  const names = purpose === "save" ? NUMBERED : ["auto", "quick", ...NUMBERED, ...slots.keys()];
  byId("slots-heading").textContent = say(purpose);
  const cards = [...new Set(names)].map((name) => cardOf(name, slots.get(name), purpose));
  byId("slot-list").replaceChildren(...cards);
  if (!focused) dialog("slots").showModal();
  cards
    .find((card) => card.dataset.slot === focused)
    ?.querySelector("button")
    ?.focus();
}

/**
 * @param {string} name
 * @param {Slot | undefined} slot
 * @param {"save" | "load"} purpose
 */
function cardOf(name, slot, purpose) {
  const title = titleOf(name);
  const choose = button("", "", async () => {
    if (purpose === "load") return load(name);
    if (slot && !(await confirm(say("askOverwrite", title)))) return;
    await save(name);
    await showSlots(purpose, name);
  });
  choose.disabled = !slot && purpose === "load";
  const picture = make("div", "thumbnail");
  const time = make("time", "", slot?.time.slice(0, 16).replace("T", " ") ?? "");
  const gist = slot ? [slot.speaker, slot.text].filter(Boolean).join(": ") : say("empty");
  choose.append(picture, make("div", "", make("b", "", title), time, make("p", "", gist)));
  const card = make("div", "slot", choose);
  card.dataset.slot = name;
  if (!slot) return card;

  const scene = emptyScene();
  for (const command of slot.stage) applyCommand(scene, command);
  Object.assign(new Theatre(picture), { size: reader.theatre.size }).show(scene);
  const remove = button("delete", "×", async () => {
    if (!(await confirm(say("askDelete", title)))) return;
    await ask("delete", { slot: name });
    await showSlots(purpose, name);
  });
  remove.title = remove.ariaLabel = say("delete", title);
  card.append(remove);
  return card;
}
