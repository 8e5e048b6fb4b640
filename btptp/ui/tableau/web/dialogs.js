/** @import { Choice } from "./types.js" */
/** @import { App } from "./app.js" */
import { keyedButton, make } from "./dom.js";
import { clamp } from "./text.js";

/**
 * A modal dialog that goes when it is closed, and gives the focus back to the grid.
 * @param {App} app @param {string} label @param {string} className
 */
function modal(app, label, className) {
  const dialog = make("dialog", { className, ariaLabel: label });
  const close = () => {
    dialog.close();
    dialog.remove();
    app.focus();
  };
  dialog.addEventListener("cancel", close);
  app.element.append(dialog);
  /** @param {Choice} choice */
  const button = ({ label, key, act }) => {
    const onclick = () => {
      close();
      act();
    };
    return keyedButton(label, key, onclick);
  };
  return { dialog, close, button };
}

/**
 * The first choice has the focus, unless there is a field to fill in.
 * @param {App} app @param {string} question @param {Choice[]} choices @param {Node[]} fields
 */
export function ask(app, question, choices, fields = [], cancel = { label: "Cancel", act() {} }) {
  const { dialog, button } = modal(app, question, "question");
  const buttons = [...choices, cancel].map(button);
  dialog.append(make("p", {}, question), ...fields, make("div", { className: "choices" }, ...buttons));
  dialog.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.target instanceof HTMLInputElement)) return;
    event.preventDefault();
    buttons[0].click();
  });
  dialog.showModal();
}

/** @param {App} app @param {Element} anchor @param {Choice[]} choices */
export function menu(app, anchor, choices) {
  const { dialog, close, button } = modal(app, "Menu", "menu");
  const items = choices.map((choice) => Object.assign(button(choice), { role: "menuitem" }));
  dialog.append(make("div", { role: "menu" }, ...items));
  dialog.addEventListener("contextmenu", (event) => event.preventDefault());
  dialog.addEventListener("mousedown", (event) => {
    if (event.target !== dialog) return;
    event.preventDefault();
    close();
  });
  dialog.addEventListener("keydown", (event) => {
    const way = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!way) return;
    event.preventDefault();
    items.at((items.findIndex((item) => item === event.target) + way) % items.length)?.focus();
  });
  dialog.showModal();
  const { left, bottom } = anchor.getBoundingClientRect();
  dialog.style.left = `${clamp(left, 0, innerWidth - dialog.offsetWidth - 8)}px`;
  dialog.style.top = `${clamp(bottom, 0, innerHeight - dialog.offsetHeight - 8)}px`;
}
