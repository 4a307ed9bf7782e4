// Orders to the server. They go one at a time, so that answers come in the order of asking.

import { say } from "./words.js";

/** @type {Promise<unknown>} */
let queue = Promise.resolve();

/** The server said no or is gone, in a sentence for the author. */
export class Refusal extends Error {}

/** @returns {never} */
function serverIsGone() {
  throw new Refusal(say("disconnected"));
}

/**
 * @template {keyof Orders} Name
 * @param {Name} name
 * @param {Orders[Name][0]} details
 * @returns {Promise<Orders[Name][1]>}
 */
export function ask(name, details) {
  const answer = queue.then(async () => {
    const body = JSON.stringify({ do: name, ...details });
    const response = await fetch("api", { method: "POST", body }).catch(serverIsGone);
    if (!response.ok) throw new Refusal(await response.text().catch(serverIsGone));
    return response.json().catch(serverIsGone);
  });
  queue = answer.catch(() => {});
  return answer;
}

/** @param {string} name a picture's path in the ghost */
export function pictureUrl(name) {
  return `picture/${name.split("/").map(encodeURIComponent).join("/")}`;
}
