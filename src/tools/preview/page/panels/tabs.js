// The tabs under the stage.

import { byId } from "../dom.js";

const tabs = [...byId("tabs").children].map((tab) => ({
  tab,
  id: tab.getAttribute("aria-controls") ?? "",
}));

/** @param {string} wanted the ID of a panel */
export function showTab(wanted) {
  for (const { tab, id } of tabs) {
    tab.ariaSelected = String(id === wanted);
    byId(id).hidden = id !== wanted;
  }
}

/**
 * @param {string} id
 * @param {boolean} isOffered
 */
export function offerTab(id, isOffered) {
  tabs.find((it) => it.id === id)?.tab.toggleAttribute("hidden", !isOffered);
  if (!isOffered && !byId(id).hidden) showTab("listing");
}

for (const { tab, id } of tabs) tab.addEventListener("click", () => showTab(id));
showTab("listing");
