// What the page knows of the ghost. Each part of the page watches what it shows.

/** @template Value */
export class Watched {
  /** @type {Value | undefined} */
  value;
  /** @type {((value: Value) => unknown)[]} */
  #watchers = [];

  /** @param {Value} value */
  set(value) {
    this.value = value;
    for (const watcher of this.#watchers) watcher(value);
  }

  /** @param {(value: Value) => unknown} watcher */
  watch(watcher) {
    this.#watchers.push(watcher);
  }
}

/** @type {Watched<Overview>} */
export const overview = new Watched();

/** @type {Watched<Status>} */
export const status = new Watched();

/** @type {Watched<Label | undefined>} */
export const currentLabel = new Watched();

// A status may be ahead of the overview, and then its number means another label.
status.watch(({ current, version }) => {
  if (version !== overview.value?.version) return;
  const label = overview.value.labels.find(({ id }) => id === current);
  if (label !== currentLabel.value) currentLabel.set(label);
});
