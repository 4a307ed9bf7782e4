// The messages so far.

import { ask } from "../api.js";
import { byId, make } from "../dom.js";
import { dialog } from "./dialogs.js";

export async function showBacklog() {
  const list = byId("backlog-list");
  const entries = await ask("backlog", {});
  list.replaceChildren(
    ...entries.map(([speaker, text]) => make("p", "", make("b", "", speaker), text)),
  );
  dialog("backlog").showModal();
  list.scrollTop = list.scrollHeight;
}
