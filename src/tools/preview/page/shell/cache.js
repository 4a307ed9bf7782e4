// Keeps what was used last. A large shell, decoded whole, would fill the memory.

/** @template Value */
export class Cache {
  /** @type {Map<string, Value>} */
  #values = new Map();
  #capacity;

  /** @param {number} capacity */
  constructor(capacity) {
    this.#capacity = capacity;
  }

  /**
   * @param {string} key
   * @param {() => Value} make
   */
  get(key, make) {
    const value = this.#values.get(key) ?? make();
    this.#values.delete(key);
    this.#values.set(key, value);
    const [oldest] = this.#values.keys();
    if (this.#values.size > this.#capacity) this.#values.delete(oldest);
    return value;
  }

  clear() {
    this.#values.clear();
  }
}
