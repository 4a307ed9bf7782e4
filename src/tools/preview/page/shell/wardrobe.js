// Which dress-up parts one character wears, by the rules of the shell's descript.txt.

export class Wardrobe {
  /** @type {Set<DressUpPart>} */
  chosen;
  #parts;

  /** @param {DressUpPart[]} parts */
  constructor(parts) {
    this.#parts = parts;
    this.chosen = new Set(parts.filter((part) => part.is_default));
  }

  /** The animations of the chosen parts, and of those that come along with them. */
  get worn() {
    const worn = new Set([...this.chosen].map(({ id }) => id));
    for (const id of worn) {
      for (const added of this.#parts.find((part) => part.id === id)?.added ?? []) worn.add(added);
    }
    return worn;
  }

  /**
   * Does what `\![bind]` says, and gives the parts that changed. Nothing if there is no such part.
   * @param {string} category
   * @param {string} name empty for the whole category
   * @param {boolean} [isOn] the opposite of now, if it is left out
   */
  change(category, name, isOn) {
    const family = this.#parts.filter((part) => category && part.category === category);
    const named = family.filter((part) => !name || part.name === name);
    if (!named.length) return undefined;
    const before = new Set(this.chosen);
    const [{ allows_others, is_required }] = family;
    const wornNow = named.find((part) => before.has(part));
    if (isOn ?? !wornNow) {
      const one = wornNow ?? named.find((part) => part.is_default) ?? named[0];
      if (!allows_others) for (const part of family) this.chosen.delete(part);
      for (const part of allows_others ? named : [one]) this.chosen.add(part);
    } else {
      for (const part of named) this.chosen.delete(part);
      const isBare = !family.some((part) => this.chosen.has(part));
      if (is_required && isBare && wornNow) this.chosen.add(wornNow);
    }
    const off = family.filter((part) => before.has(part) && !this.chosen.has(part));
    return [...off, ...family.filter((part) => !before.has(part) && this.chosen.has(part))];
  }
}
