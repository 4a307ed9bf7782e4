// Starts the player.

import "./controls.js";

import { Disconnection, Refusal, ask } from "../api.js";
import { byId } from "../dom.js";
import { tell, tellOnce } from "./dialogs.js";
import { theatre } from "./reader.js";
import { restoreSettings } from "./settings.js";
import { showTitle } from "./title.js";
import { say } from "./words.js";

addEventListener("unhandledrejection", (event) => {
  if (!(event.reason instanceof Refusal)) return;
  event.preventDefault();
  if (!(event.reason instanceof Disconnection)) return void tell(event.reason.message);
  byId("farewell").textContent = say("disconnected");
  byId("farewell").hidden = false;
  byId("title").hidden = byId("reading").hidden = true;
  for (const menu of document.querySelectorAll("dialog")) menu.close();
});

const game = await ask("game", {});
document.title = byId("title-text").textContent = game.title;
theatre.size = game.size;
restoreSettings(game);
tellOnce(game.notes);
await showTitle();
