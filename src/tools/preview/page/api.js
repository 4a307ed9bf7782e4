// Orders to the server. They go one at a time, so that answers come in the order of asking.

import { say } from "./words.js";

/** @type {Promise<unknown>} */
let queue = Promise.resolve();

/** The server said no or is gone, in a sentence for the user. */
export class Refusal extends Error {}
export class Disconnection extends Refusal {}

/** @returns {never} */
function serverIsGone() {
  throw new Disconnection(say("disconnected"));
}

/**
 * @template {keyof Orders} Name
 * @param {Name} name
 * @param {Orders[Name][0]} details
 * @returns {Promise<Orders[Name][1]>}
 */
export function ask(name, details) {
  const answer = queue.then(() => post("api", { do: name, ...details }));
  queue = answer.catch(() => {});
  return answer;
}

/**
 * @param {string} path
 * @param {object} json
 */
export async function post(path, json) {
  const request = { method: "POST", body: JSON.stringify(json) };
  const response = await fetch(path, request).catch(serverIsGone);
  if (!response.ok) throw new Refusal(await response.text().catch(serverIsGone));
  return response.json().catch(serverIsGone);
}

/** @param {string} name a file's path in the ghost */
const encode = (name) => name.split("/").map(encodeURIComponent).join("/");

/** @param {string} name */
export const pictureUrl = (name) => `picture/${encode(name)}`;

/** @param {string} name */
export const soundUrl = (name) => `sound/${encode(name)}`;
