// The ghost's clock. Setting it stops it there.

import { ask } from "../api.js";
import { byId, field } from "../dom.js";
import { status } from "../state.js";

const clock = field("clock");

status.watch(({ now, is_stopped }) => {
  // A date that is half typed has no value, so the field is left alone as long as it has the focus.
  if (document.activeElement !== clock) clock.value = now.slice(0, "2026-01-02T15:04".length);
  clock.classList.toggle("stopped", is_stopped);
  byId("clock-run").hidden = !is_stopped;
});

clock.addEventListener("change", async () => {
  if (clock.value && clock.checkValidity()) status.set(await ask("clock", { time: clock.value }));
});
byId("clock-run").addEventListener("click", async () =>
  status.set(await ask("clock", { time: null })),
);
