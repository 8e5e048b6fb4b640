// Shows a piece of the server's HTML as a form, and lights whatever belongs to the sub-problem pointed at.

/**
 * @typedef {object} Component
 * @property {string} data
 * @property {HTMLElement} parentElement
 * @property {(name: string, value: unknown) => void} setTriggerValue
 */

/** @type {WeakMap<HTMLFormElement, string>} */
const drawn = new WeakMap();

/** @param {Component} component */
export default function ({ data, parentElement, setTriggerValue }) {
  const form = parentElement.querySelector("form");
  if (!form) return;
  form.onsubmit = (event) => {
    event.preventDefault();
    setTriggerValue("submitted", Object.fromEntries(new FormData(form, event.submitter)));
  };
  form.onchange = ({ target }) => {
    if (target instanceof Element && target.matches("[data-submits]")) form.requestSubmit();
  };
  form.onpointermove = ({ target }) => light(form, target);
  form.onpointerleave = () => light(form, null);
  form.onkeyup = ({ key, target }) => key === "Tab" && light(form, target);
  if (drawn.get(form) !== data) {
    drawn.set(form, data);
    redraw(form, data);
  }
}

/**
 * @param {HTMLFormElement} form
 * @param {string} html
 */
function redraw(form, html) {
  const controls = () => [...form.querySelectorAll("input, select, button[name], button.check")];
  const focused = controls().find((control) => control === document.activeElement);
  // eslint-disable-next-line no-restricted-properties -- our own templates, where Jinja has escaped users' text
  form.innerHTML = html;
  const same = controls().find((control) => focused && identity(control) === identity(focused));
  if (same instanceof HTMLElement) same.focus({ preventScroll: true });
  light(form, null);
  for (const marked of form.querySelectorAll("tr.lit, li.held, li.lit")) centre(marked);
}

/** @param {Element} control */
function identity(control) {
  return `${control.getAttribute("name")} ${control instanceof HTMLButtonElement ? control.value : ""}`;
}

/**
 * Scrolls only the element's own list, where scrollIntoView would move the page too.
 * @param {Element} element
 */
function centre(element) {
  const list = element.closest("ol, .bt-scroll");
  if (!list) return;
  const [inner, outer] = [element.getBoundingClientRect(), list.getBoundingClientRect()];
  if (element.matches("li")) list.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
  else list.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
}

/**
 * @param {HTMLFormElement} form
 * @param {EventTarget | null} target What is pointed at. Away from any sub-problem, the step's own is lit.
 */
function light(form, target) {
  const board = form.querySelector("[data-resting]");
  const pointed = target instanceof Element ? target.closest("tr[data-part], svg [data-part]") : null;
  const part = pointed?.getAttribute("data-part") ?? board?.getAttribute("data-resting");
  if (!board || !part || board.getAttribute("data-lit") === part) return;
  board.setAttribute("data-lit", part);
  for (const element of board.querySelectorAll("[data-part]")) {
    element.classList.toggle("lit", element.matches(`[data-part~="${part}"]`));
  }
  const tableaux = [...board.querySelectorAll("[data-tableau]")];
  const shown = tableaux.find((tableau) => tableau.getAttribute("data-tableau") === part) ?? tableaux[0];
  for (const tableau of tableaux) tableau.toggleAttribute("hidden", tableau !== shown);
}
