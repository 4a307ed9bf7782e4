// What the stage cannot show: each talk as SakuraScript, commands, other tags and errors.

import { byId, make } from "../dom.js";

const MAX_ENTRIES = 200;
const MAX_ENTRY_LENGTH = 20_000;
const panel = byId("log");

/**
 * The latest entry is at the top.
 * @param {"script" | "command" | "tag" | "error"} kind
 * @param {string} text
 */
export function log(kind, text) {
  const shown = text.length > MAX_ENTRY_LENGTH ? `${text.slice(0, MAX_ENTRY_LENGTH)}…` : text;
  panel.prepend(make("div", `entry ${kind}`, make("small", "", kind), make("code", "", shown)));
  if (panel.children.length > MAX_ENTRIES) panel.lastElementChild?.remove();
}

/** @param {Command} command */
export function logCommand({ name, args, named = {} }) {
  const pairs = Object.entries(named).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
  log("command", `${name}(${[...args.map((it) => JSON.stringify(it)), ...pairs].join(", ")})`);
}
