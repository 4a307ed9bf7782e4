// The reader's settings, which the server keeps beside the saves.

import { ask } from "../api.js";
import { field } from "../dom.js";
import { Watched } from "../state.js";
import { speak } from "./words.js";

/** Each slider goes from 0 to this. */
const MAX_LEVEL = 10;
const USUAL = { textSpeed: 5, autoSpeed: 5, musicVolume: 7, soundVolume: 7 };
const SLIDERS = /** @type {(keyof typeof USUAL)[]} */ (Object.keys(USUAL));

export const settings = { ...USUAL, skipsUnread: false };
/** @type {Watched<typeof settings>} */
export const changed = new Watched();
/** Until the reader chooses one, the story or the system decides. */
let hasChosenLanguage = false;

/** How many times faster than written the text is typed. */
export const typingSpeed = () =>
  settings.textSpeed === MAX_LEVEL ? Infinity : 1.5 ** (settings.textSpeed - USUAL.textSpeed);

/**
 * How long auto mode leaves text on the screen.
 * @param {number} letters
 */
export const readingMs = (letters) =>
  (1000 + 30 * letters) * 1.35 ** (USUAL.autoSpeed - settings.autoSpeed);

/**
 * Squared, so that equal steps sound equal.
 * @param {number} level
 */
export const gainOf = (level) => (level / MAX_LEVEL) ** 2;

const language = () => (field("language").value === "ja" ? "ja" : "en");

function read() {
  for (const name of SLIDERS) {
    settings[name] = field(name).valueAsNumber;
    field(name).nextElementSibling?.replaceChildren(field(name).value);
  }
  settings.skipsUnread = field("skipsUnread").checked;
  speak(language());
  changed.set(settings);
}

/**
 * The sliders bring whatever the file holds into range.
 * @param {Game} game
 */
export function restoreSettings(game) {
  for (const name of SLIDERS) field(name).value = String(game.settings[name] ?? USUAL[name]);
  field("skipsUnread").checked = game.settings.skipsUnread === true;
  field("language").value = game.language;
  hasChosenLanguage = "language" in game.settings;
  read();
}

field("settings").addEventListener("input", read);
field("settings").addEventListener("change", (event) => {
  hasChosenLanguage ||= event.target === field("language");
  read();
  const chosen = hasChosenLanguage ? { language: language() } : {};
  return ask("settings", { settings: { ...settings, ...chosen } });
});
