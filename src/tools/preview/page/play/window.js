// The message window and the choices.

import { button, byId } from "../dom.js";
import { Balloon } from "../stage/balloon.js";
import { upcomingText } from "../stage/lookahead.js";

const balloon = new Balloon(0);
byId("window").prepend(balloon.element);
/** @type {import("../stage/balloon.js").Manner} */
let manner = {};

export function clear() {
  balloon.clear();
  balloon.setName("");
  manner = {};
  offer([]);
}

/**
 * @param {Step[]} steps
 * @param {number} index
 */
export function show(steps, index) {
  const step = steps[index];
  switch (step.type) {
    case "speaker":
      balloon.clear();
      return balloon.setName(step.name);
    case "text":
      return balloon.write(step.text, upcomingText(steps, index + 1), manner);
    case "newline":
      return balloon.breakLine();
    case "clear":
      return balloon.clear();
    case "tag":
      if (step.name !== "f" || step.args[0] !== "color") return;
      manner = { color: step.args[1] === "default" ? "" : step.args[1] };
  }
}

/**
 * For a screen reader, which would spell out text that is typed.
 * @param {Step[]} steps
 */
export function announce(steps) {
  const said = steps.map((it) =>
    it.type === "speaker"
      ? `${it.name}: `
      : it.type === "text"
        ? it.text
        : it.type === "newline"
          ? " "
          : "",
  );
  byId("announcer").textContent = said.join("");
}

/** @param {[text: string, action: () => unknown][]} choices */
export function offer(choices) {
  byId("choices").replaceChildren(
    ...choices.map(([text, action]) => button("choice", text, action)),
  );
}
