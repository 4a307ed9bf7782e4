// Elements are made here from text and never parsed, so a ghost's words cannot become HTML.

/**
 * @template {keyof HTMLElementTagNameMap} Name
 * @param {Name} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/**
 * @param {string} className
 * @param {string} text
 * @param {() => unknown} action
 */
export function button(className, text, action) {
  const element = make("button", className, text);
  element.addEventListener("click", action);
  return element;
}

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/** @param {string} id */
export function field(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/**
 * @param {string} id
 * @param {() => unknown} action
 */
export function onSubmit(id, action) {
  byId(id).addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
}

/**
 * Leaves a field alone while the author is typing in it.
 * @param {HTMLInputElement} input
 * @param {string} value
 */
export function refill(input, value) {
  const isEdited = document.activeElement === input && input.value !== input.dataset.filled;
  if (!isEdited && input.value !== value) input.value = value;
  if (input.value === value) input.dataset.filled = value;
}
