// The title screen.

import { ask } from "../api.js";
import { byId } from "../dom.js";
import * as assets from "../stage/assets.js";
import { applyCommand, emptyScene } from "../stage/scene.js";
import { confirm, tellOnce } from "./dialogs.js";
import * as reader from "./reader.js";
import * as sound from "./sound.js";
import { say } from "./words.js";

/** @type {Command[]} */
const [PICTURE, MUSIC] = ["bg", "bgm"].map((name) => ({ type: "command", name, args: ["title"] }));

export async function showTitle() {
  reader.reset();
  byId("reading").hidden = true;
  const [{ latest, notes }] = await Promise.all([ask("slots", {}), assets.load([PICTURE, MUSIC])]);
  const scene = emptyScene();
  if (assets.pictureOf(assets.assetOf(PICTURE)?.file)) applyCommand(scene, PICTURE);
  reader.theatre.show(scene);
  sound.obey(MUSIC, false);
  byId("continue").hidden = !latest;
  byId("title").hidden = false;
  byId(latest ? "continue" : "start").focus();
  tellOnce(notes);
}
reader.left.watch(showTitle);

byId("continue").addEventListener("click", () => reader.open(ask("load", {})));
byId("start").addEventListener("click", async () => {
  if (byId("continue").hidden || (await confirm(say("askStart"))))
    await reader.open(ask("start", {}));
});
byId("quit").addEventListener("click", async () => {
  // The server ends without an answer.
  await ask("quit", {}).catch(() => {});
  reader.reset();
  byId("title").hidden = true;
  byId("farewell").hidden = false;
});
