// Elements are only ever built from nodes and text, so users' names cannot become markup.

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<Omit<HTMLElementTagNameMap[K], "innerHTML" | "outerHTML">>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** A button that shows its shortcut, if it has one. @param {string} label @param {string | undefined} key @param {() => void} onclick */
export function keyedButton(label, key, onclick) {
  const button = make("button", { type: "button", onclick }, make("span", {}, label));
  if (key) {
    button.ariaKeyShortcuts = key;
    button.append(make("kbd", { ariaHidden: "true" }, key));
  }
  return button;
}

/** Touches the element only if it must. @param {Element} element @param {string} name @param {string | null} value */
export function setAttribute(element, name, value) {
  if (element.getAttribute(name) === value) return;
  if (value === null) element.removeAttribute(name);
  else element.setAttribute(name, value);
}

/** @param {Element} element @param {string} text */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @param {() => void} act */
export function afterPaint(act) {
  requestAnimationFrame(() => setTimeout(act));
}
