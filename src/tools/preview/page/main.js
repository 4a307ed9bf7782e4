// Starts the page and keeps it in step with the ghost's files.

import "./panels/clock.js";
import "./panels/dressup.js";
import "./panels/events.js";
import "./panels/gallery.js";
import "./panels/labels.js";
import "./panels/transport.js";
import "./panels/variables.js";
import "./stage/touch.js";

import { Refusal, ask } from "./api.js";
import { byId } from "./dom.js";
import { notify } from "./notice.js";
import { replay } from "./stage/player.js";
import { overview, status } from "./state.js";
import { say, speak } from "./words.js";

const POLL_MS = 250;
const connection = byId("connection");

/** @param {Status} latest */
async function catchUp(latest) {
  const before = overview.value;
  if (latest.run === before?.run && latest.version === before.version) return;
  const loaded = await ask("overview", {});
  speak(loaded.language);
  byId("ghost-name").textContent = loaded.name;
  document.title = `${loaded.name} – pasta preview`;
  overview.set(loaded);
  if (loaded.failure) return notify(loaded.failure, "trouble");
  if (before?.language === loaded.language) notify(say("reloaded"));
  if (!(await replay())) notify(say(before ? "labelMissing" : "nothingToPlay"), "trouble");
}

async function poll() {
  // A forgotten tab must not replay, and so take the talk away from the one in use.
  if (document.hidden && overview.value) return void setTimeout(poll, POLL_MS);
  let isConnected = true;
  try {
    const latest = await ask("status", {});
    status.set(latest);
    await catchUp(latest);
  } catch (error) {
    isConnected = false;
    console.warn(error);
  }
  connection.className = isConnected ? "on" : "off";
  connection.textContent = say(isConnected ? "watching" : "disconnected");
  setTimeout(poll, isConnected ? POLL_MS : 4 * POLL_MS);
}

addEventListener("unhandledrejection", (event) => {
  if (event.reason instanceof Refusal) {
    event.preventDefault();
    notify(event.reason.message, "trouble");
  }
});

byId("language").addEventListener("click", () => {
  return ask("language", { language: overview.value?.language === "ja" ? "en" : "ja" });
});

poll();
