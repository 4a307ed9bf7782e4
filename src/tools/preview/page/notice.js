// A short message at the top of the stage.

import { byId } from "./dom.js";

const SHOWN_MS = 2600;
const notice = byId("notice");
let timer = 0;

/**
 * @param {string} text
 * @param {"plain" | "trouble"} [kind]
 */
export function notify(text, kind = "plain") {
  notice.textContent = text;
  notice.className = kind;
  notice.hidden = false;
  clearTimeout(timer);
  timer = setTimeout(() => (notice.hidden = true), kind === "plain" ? SHOWN_MS : 2 * SHOWN_MS);
}
