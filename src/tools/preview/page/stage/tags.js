// The SakuraScript tags that have no token of their own. Those not acted on here are logged.

import { notify } from "../notice.js";
import { log } from "../panels/log.js";
import { say } from "../words.js";
import { closeInputBox, openInputBox } from "./inputbox.js";

/** @typedef {import("./voice.js").Voice} Voice */
/** @typedef {Record<"fire" | "offer", (...events: GhostEvent[]) => Promise<boolean>>} Ghost */

/**
 * @param {Tag} tag
 * @param {Voice} voice
 * @param {Ghost} ghost
 * @returns {Promise<unknown> | void}
 */
export function obeyTag(tag, voice, ghost) {
  const { name, args } = tag;
  switch (name) {
    case "n":
      return voice.breakLine();
    case "c":
      return voice.clear();
    case "_q":
      return void (voice.isQuick = !voice.isQuick);
    case "_s":
      return voice.speakTogether(
        voice.together.length ? [] : args.length ? args.map(Number) : [0, 1],
      );
    case "q": {
      const [title = "", ...target] = args;
      voice.changeManner({ action: () => ghost.fire(...eventsOf("Choice", title, target)) });
      voice.write(title, "");
      return voice.changeManner({ action: undefined });
    }
    case "_a":
    case "__q": {
      const kind = name === "_a" ? "Anchor" : "Choice";
      /** @param {string} title */
      const action = (title) => ghost.fire(...eventsOf(kind, title, args));
      return voice.changeManner({ action: args.length ? action : undefined });
    }
    case "f":
      return changeFont(tag, voice);
    case "-":
      return notify(say("ghostQuits"));
    case "!":
      return order(tag, ghost);
    default:
      return log("tag", tag.raw);
  }
}

/**
 * What baseware fires for a choice or an anchor, in order.
 * @param {"Choice" | "Anchor"} kind
 * @param {string} title
 * @param {string[]} target
 * @returns {GhostEvent[]}
 */
function eventsOf(kind, title, [id = "", ...references]) {
  if (id.startsWith("On")) return [{ id, references }];
  return [
    { id: `On${kind}SelectEx`, references: [title, id, ...references] },
    { id: `On${kind}Select`, references: [id] },
  ];
}

/**
 * @param {Tag} tag
 * @param {Voice} voice
 */
function changeFont({ args: [property, ...values], raw }, voice) {
  const isOn = ["1", "true"].includes(values[0]);
  if (property === "default") voice.changeManner({ color: "", bold: false, italic: false });
  else if (property === "bold") voice.changeManner({ bold: isOn });
  else if (property === "italic") voice.changeManner({ italic: isOn });
  else if (property === "color")
    voice.changeManner({ color: values.length === 3 ? `rgb(${values.join(" ")})` : values[0] });
  else log("tag", raw);
}

/**
 * @param {Tag} tag
 * @param {Ghost} ghost
 * @returns {Promise<unknown> | void}
 */
function order({ args: [verb, ...rest], raw }, ghost) {
  const [subject = "", ...references] = rest;
  const isBox = subject === "inputbox" || subject === "passwordinput";
  if (verb === "open" && isBox) return openInputBox(rest, ghost.fire);
  if (verb === "close" && isBox) return closeInputBox();
  if (verb === "raise") return ghost.offer({ id: subject, references });
  return log("tag", raw);
}
