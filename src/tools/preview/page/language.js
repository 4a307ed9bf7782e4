// Says a page's own words in the language of the document.

/**
 * @template {string} Word
 * @param {Record<Word, string[]>} words each in English and in Japanese
 */
export function vocabulary(words) {
  /**
   * @param {Word} word
   * @param {string | number} [detail] takes the place of `{}`
   */
  function say(word, detail = "") {
    const text = words[word][document.documentElement.lang === "ja" ? 1 : 0];
    return text.replace("{}", () => String(detail));
  }

  /** @param {"en" | "ja"} language */
  function speak(language) {
    document.documentElement.lang = language;
    for (const element of document.querySelectorAll("[data-text]")) {
      element.textContent = say(/** @type {Word} */ (element.getAttribute("data-text")));
    }
    for (const element of document.querySelectorAll("[data-label]")) {
      const label = say(/** @type {Word} */ (element.getAttribute("data-label")));
      element.ariaLabel = label;
      if (element instanceof HTMLInputElement) element.placeholder = label;
    }
  }

  return { say, speak };
}
