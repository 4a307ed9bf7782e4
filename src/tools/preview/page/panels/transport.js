// The bar under the stage.

import { byId, make } from "../dom.js";
import { proceed, replay } from "../stage/player.js";
import { currentLabel } from "../state.js";

byId("replay").addEventListener("click", replay);
byId("skip").addEventListener("click", proceed);

currentLabel.watch((label) => {
  const parts = label ? [make("b", "", label.name), ` ${label.file}:${label.line}`] : [];
  byId("current").replaceChildren(...parts);
});
