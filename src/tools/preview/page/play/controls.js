// Mouse, keyboard and touch.

import { byId } from "../dom.js";
import { showBacklog } from "./backlog.js";
import { dialog, isAnyOpen } from "./dialogs.js";
import * as reader from "./reader.js";
import { quickLoad, save, showSlots } from "./slots.js";

const SWIPE_PIXELS = 60;
const game = byId("game");

/** @type {Record<string, () => unknown>} */
const ACTIONS = {
  backlog: showBacklog,
  auto: () => reader.toggleMode("auto"),
  skip: () => reader.toggleMode("skip"),
  quickSave: () => save("quick"),
  quickLoad,
  save: () => showSlots("save"),
  load: () => showSlots("load"),
  settings: () => dialog("settings").showModal(),
  hide: () => game.classList.toggle("bare"),
  title: () => reader.left.set(),
};
/** By their places on the keyboard, which a Japanese input method does not change. */
const KEYS = new Map(
  Object.entries({
    KeyA: "auto",
    KeyB: "backlog",
    KeyH: "hide",
    KeyL: "quickLoad",
    KeyQ: "quickSave",
    KeyS: "skip",
    PageUp: "backlog",
    Escape: "settings",
  }),
);

/** @param {string} action */
function act(action) {
  if (action !== "skip") reader.stopSkipping();
  return ACTIONS[action]();
}

const isInStory = () => reader.isReading() && !isAnyOpen();

function proceed() {
  if (game.classList.contains("bare")) game.classList.remove("bare");
  else reader.proceed();
}

game.addEventListener("click", (event) => {
  const pressed = event.target instanceof Element ? event.target.closest("button") : null;
  if (!pressed) return void (isInStory() && proceed());
  // After a click on a button, Enter is still for the story.
  if (event.detail && reader.isReading()) pressed.blur();
  if (pressed.dataset.action) act(pressed.dataset.action);
});

game.addEventListener("contextmenu", (event) => {
  if (!isInStory()) return;
  event.preventDefault();
  act("hide");
});

/**
 * Whether scrolling there is for a long message or a long list of choices.
 * @param {EventTarget | null} target
 */
function scrolls(target) {
  const box = target instanceof Element ? target.closest(".page, #choices") : null;
  return box !== null && box.scrollHeight > box.clientHeight;
}

/** A wheel sends many events before the backlog has opened. */
let isOpeningBacklog = false;
game.addEventListener(
  "wheel",
  async (event) => {
    if (
      event.deltaY >= 0 ||
      event.ctrlKey ||
      isOpeningBacklog ||
      !isInStory() ||
      scrolls(event.target)
    )
      return;
    isOpeningBacklog = true;
    await act("backlog");
    isOpeningBacklog = false;
  },
  { passive: true },
);

let touchedAt = 0;
game.addEventListener("touchstart", (event) => (touchedAt = event.touches[0].clientY), {
  passive: true,
});
game.addEventListener("touchend", (event) => {
  const isSwipeDown = event.changedTouches[0].clientY - touchedAt > SWIPE_PIXELS;
  if (isSwipeDown && isInStory() && !scrolls(event.target)) act("backlog");
});

/** @param {number} step */
function moveFocus(step) {
  const menu =
    document.querySelector("dialog[open]") ?? byId(reader.isReading() ? "choices" : "title");
  const buttons = [...menu.querySelectorAll("button")].filter(
    (it) => !it.hidden && !it.disabled && !it.matches(".delete"),
  );
  const at = buttons.findIndex((it) => it === document.activeElement);
  buttons.at(at < 0 ? Math.min(step, 0) : (at + step) % buttons.length)?.focus();
}

/**
 * A button of a menu that has just closed may still have the focus.
 * @param {EventTarget | null} target
 */
const isButton = (target) => target instanceof HTMLButtonElement && target.offsetParent !== null;

addEventListener("keydown", (event) => {
  const { code, key, repeat } = event;
  const step = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 }[key];
  if (key === "Control") return void (isInStory() && !repeat && reader.setMode("skip"));
  if (event.ctrlKey || event.altKey || event.metaKey) return void reader.stopSkipping();
  if (step && !dialog("settings").open && !dialog("backlog").open) {
    event.preventDefault();
    return moveFocus(step);
  }
  if (!isInStory()) return;
  const action = KEYS.get(code);
  const digit = /^(?:Digit|Numpad)([1-9])$/.exec(code)?.[1];
  const choices = byId("choices").querySelectorAll("button");
  if (action) {
    event.preventDefault();
    if (!repeat) act(action);
  } else if (digit) {
    if (!game.classList.contains("bare")) choices[Number(digit) - 1]?.click();
  } else if ((key === "Enter" || code === "Space") && !isButton(event.target)) {
    event.preventDefault();
    if (game.dataset.state === "end" && !repeat && !game.classList.contains("bare")) act("title");
    else proceed();
  }
});
addEventListener("keyup", (event) => event.key === "Control" && reader.stopSkipping());
addEventListener("blur", reader.stopSkipping);
