// The box that `\![open,inputbox,ID]` opens.

import { byId, field, onSubmit } from "../dom.js";

const form = byId("inputbox");
const input = field("inputbox-text");

/** @type {{ id: string, fire: (event: GhostEvent) => unknown } | undefined} */
let open;

/**
 * @param {string[]} args what follows `open` in the tag
 * @param {(event: GhostEvent) => unknown} fire
 */
export function openInputBox([kind, id = "", ...rest], fire) {
  const named = rest.find((it) => it.startsWith("--text="))?.slice("--text=".length);
  const [, positional = ""] = rest.filter((it) => !it.startsWith("--"));
  open = { id, fire };
  byId("inputbox-id").textContent = id;
  input.type = kind === "passwordinput" ? "password" : "text";
  input.value = named ?? positional;
  form.hidden = false;
  input.focus({ preventScroll: true });
}

export function closeInputBox() {
  open = undefined;
  form.hidden = true;
}

/** @param {(id: string) => GhostEvent} eventFor */
function answer(eventFor) {
  open?.fire(eventFor(open.id));
  closeInputBox();
}

function cancel() {
  answer((id) => ({ id: "OnUserInputCancel", references: [id, "close"] }));
}

onSubmit("inputbox", () => {
  const text = input.value;
  answer((id) =>
    id.startsWith("On")
      ? { id, references: [text] }
      : { id: "OnUserInput", references: [id, text] },
  );
});
byId("inputbox-cancel").addEventListener("click", cancel);
form.addEventListener(
  "keydown",
  (event) => event.key === "Escape" && !event.isComposing && cancel(),
);
