// Orders to the server. They go one at a time, so that answers come in the order of asking.

/** @type {Promise<unknown>} */
let queue = Promise.resolve();

/** The server said no, in a sentence for the author. */
export class Refusal extends Error {}

/**
 * @template {keyof Orders} Name
 * @param {Name} name
 * @param {Orders[Name][0]} details
 * @returns {Promise<Orders[Name][1]>}
 */
export function ask(name, details) {
  const answer = queue.then(async () => {
    const body = JSON.stringify({ do: name, ...details });
    const response = await fetch("api", { method: "POST", body });
    if (!response.ok) throw new Refusal(await response.text());
    return response.json();
  });
  queue = answer.catch(() => {});
  return answer;
}

/** @param {string} name a picture's path in the ghost */
export function pictureUrl(name) {
  return `picture/${name.split("/").map(encodeURIComponent).join("/")}`;
}
