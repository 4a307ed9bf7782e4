// One balloon. The browser breaks its lines, by the strict rules of kinsoku.

import { make } from "../dom.js";

/**
 * How text looks, and what a click on it does. A new object starts a new run of text.
 * @typedef {{ color?: string, bold?: boolean, italic?: boolean, action?: (title: string) => unknown }} Manner
 */

export class Balloon {
  #name = make("div", "name");
  #said = make("span", "said");
  /** Invisible text that is yet to be typed. Without it, a word would jump lines as it grows. */
  #ahead = make("span", "ahead");
  #page = make("div", "page", this.#said, this.#ahead);
  element = make("section", "balloon", this.#name, this.#page);

  /** @type {{ manner: Manner, text: Text } | undefined} */
  #run;
  #isLineOpen = false;
  /** How many lines further down the next text starts. */
  #gap = 0;
  #isScrollDue = false;

  /** @param {number} spot */
  constructor(spot) {
    this.element.dataset.spot = String(spot);
    this.element.classList.add(spot % 2 ? "to-left" : "to-right");
    this.element.style.order = String(spot);
    // It decides the shapes of kanji and the rules of line breaking, whatever the page speaks.
    this.element.lang = "ja";
    this.element.hidden = true;
  }

  /** @param {string} name */
  setName(name) {
    this.#name.textContent = name;
  }

  /** The next text starts on a line of its own. */
  wantFreshLine(gap = 1) {
    this.#gap = this.#isLineOpen ? gap : 0;
  }

  /**
   * @param {string} text
   * @param {string} upcoming
   * @param {Manner} manner
   */
  write(text, upcoming, manner) {
    if (this.#gap > 1) {
      const space = make("div", "gap");
      space.style.height = `${this.#gap - 1}lh`;
      this.addRow(space);
    } else if (this.#gap) this.breakLine();
    if (this.#run?.manner !== manner) {
      this.#run = { manner, text: new Text() };
      this.#said.append(runOf(this.#run.text, manner));
    }
    this.#run.text.appendData(text);
    this.#ahead.textContent = upcoming;
    this.#isLineOpen = true;
    this.#reveal();
  }

  breakLine() {
    this.#said.append("\n");
    this.#closeLine();
  }

  /** @param {HTMLElement} row */
  addRow(row) {
    this.#said.append(row);
    this.#closeLine();
    this.#reveal();
  }

  /** @param {HTMLElement} prompt */
  addPrompt(prompt) {
    this.element.append(prompt);
    this.#reveal();
  }

  clear() {
    this.#said.replaceChildren();
    this.element.querySelector(".prompt")?.remove();
    this.element.hidden = true;
    this.#closeLine();
  }

  #closeLine() {
    this.#ahead.textContent = "";
    [this.#run, this.#isLineOpen, this.#gap] = [undefined, false, 0];
  }

  #reveal() {
    this.element.hidden = false;
    if (this.#isScrollDue) return;
    this.#isScrollDue = true;
    requestAnimationFrame(() => {
      this.#isScrollDue = false;
      this.#page.scrollTop = this.#page.scrollHeight;
    });
  }
}

/**
 * @param {Text} text
 * @param {Manner} manner
 */
function runOf(text, { color = "", bold, italic, action }) {
  const run = make("span", "", text);
  run.style.color = color;
  run.classList.toggle("bold", bold === true);
  run.classList.toggle("italic", italic === true);
  if (action) {
    run.role = "link";
    run.tabIndex = 0;
    run.addEventListener("click", () => action(text.data));
    run.addEventListener("keydown", (event) => event.key === "Enter" && action(text.data));
  }
  return run;
}
