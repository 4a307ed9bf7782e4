// Menus, questions and passing notes, all above the story.

import { byId } from "../dom.js";
import { say } from "./words.js";

const TOAST_MS = 2000;

/** @param {string} id */
export const dialog = (id) => /** @type {HTMLDialogElement} */ (byId(id));

export const isAnyOpen = () => document.querySelector("dialog[open]") !== null;

for (const each of document.querySelectorAll("dialog")) {
  each.querySelector(".close")?.addEventListener("click", () => each.close());
  // Its own content covers it, so only the backdrop is pressed.
  if (each.id !== "question") {
    each.addEventListener("click", (event) => event.target === each && each.close());
  }
}

/** @type {Promise<unknown>} */
let lastQuestion = Promise.resolve();

/**
 * One at a time.
 * @param {string} text
 * @param {boolean} isQuestion
 * @returns {Promise<boolean>}
 */
function put(text, isQuestion) {
  const question = dialog("question");
  const answer = lastQuestion.then(() => {
    byId("question-text").textContent = text;
    byId("no").textContent = say(isQuestion ? "no" : "close");
    byId("yes").hidden = !isQuestion;
    question.returnValue = "";
    question.showModal();
    return new Promise((resolve) => {
      question.addEventListener("close", () => resolve(question.returnValue === "yes"), {
        once: true,
      });
    });
  });
  return (lastQuestion = answer);
}
byId("yes").addEventListener("click", () => dialog("question").close("yes"));

/** @param {string} text */
export const confirm = (text) => put(text, true);

/** @param {string} text */
export const tell = (text) => put(text, false);

/** @type {Set<string>} */
const told = new Set();

/**
 * A disk that cannot be written fails at every click, and is worth one interruption.
 * @param {string[]} notes
 */
export function tellOnce(notes) {
  for (const note of notes) {
    if (!told.has(note)) tell(note);
    told.add(note);
  }
}

let toastTimer = 0;

/** @param {string} text */
export function toast(text) {
  const element = byId("toast");
  element.textContent = text;
  // Shown anew, it comes above an open menu.
  element.togglePopover(false);
  element.showPopover();
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => element.togglePopover(false), TOAST_MS);
}
