/** @import { Action, Button } from "./actions.js" */
/** @import { App } from "./app.js" */
import { actions } from "./actions.js";
import { menu } from "./dialogs.js";
import { keyedButton, make } from "./dom.js";

const WORTH_SEARCHING = 20;

/** One row of controls above the grid. Using a button leaves the focus in the grid. */
export class Toolbar {
  element = make("div", { className: "bar" });
  #built = "";
  #searchable = false;
  /** By its action's label. @type {Map<string, HTMLElement>} */
  #buttons = new Map();

  /** @param {App} app */
  constructor(app) {
    this.app = app;
    this.element.addEventListener("mousedown", (event) => {
      if (event.target instanceof Element && event.target.closest("button")) event.preventDefault();
    });
  }

  /** @param {boolean} afresh whether the search box may come or go, which can move a small table */
  draw(afresh) {
    const { model, options, sheet } = this.app;
    const isTableau = model.data.sheet === "tableau";
    if (afresh) this.#searchable = sheet.rows + (isTableau ? sheet.columns : 0) > WORTH_SEARCHING;
    const shown = isTableau ? actions(this.app).filter((action) => action.button) : [];
    const items = model.data.goods.map((item) => item.name);
    const state = JSON.stringify([shown, items, options.item, this.#searchable]);
    if (state === this.#built) return;
    this.#built = state;
    this.#buttons.clear();
    this.element.replaceChildren(
      ...(isTableau ? [make("div", { className: "buttons" }, ...this.#groups(shown))] : []),
      ...(items.length > 1 ? [this.#items(items)] : []),
      ...(this.#searchable ? [this.#search()] : []),
      ...(isTableau ? [this.#more()] : []),
    );
  }

  /** @param {Action[]} shown */
  #groups(shown) {
    /** @type {Map<string, HTMLElement>} */
    const groups = new Map();
    for (const { label, key, act, button } of shown) {
      const { text, group = text, kind = "", pressed } = /** @type {Button} */ (button);
      const element = Object.assign(this.#button(text, key, act), {
        className: kind,
        ariaPressed: pressed?.toString() ?? null,
      });
      if (pressed === undefined)
        Object.assign(element, { ariaLabel: label, title: `${label}: the selected links` });
      if (!groups.has(group)) groups.set(group, make("div", { role: "group", ariaLabel: group }));
      groups.get(group)?.append(element);
      this.#buttons.set(label, element);
    }
    return groups.values();
  }

  /** Its menu has whatever is not on show, whether for lack of a use or for lack of room. */
  #more() {
    const more = this.#button("More", undefined, () => {
      const { bottom } = this.element.getBoundingClientRect();
      const folded = actions(this.app).filter(({ label }) => {
        const box = this.#buttons.get(label)?.getBoundingClientRect();
        return !box?.width || box.top >= bottom;
      });
      menu(this.app, more, folded);
    });
    return Object.assign(more, { ariaHasPopup: "menu" });
  }

  /** @param {string[]} names */
  #items(names) {
    const { app } = this;
    const options = names.map((name, k) => new Option(name, name, false, k === app.options.item));
    const list = make("select", { ariaLabel: "Item", title: "The item whose amounts are shown" }, ...options);
    list.onchange = () => {
      app.choose({ item: list.selectedIndex });
      app.root.querySelector("select")?.focus();
    };
    return list;
  }

  #search() {
    const { app } = this;
    const box = make("input", { type: "search", placeholder: "Find a name", ariaLabel: "Find a name" });
    box.oninput = () => app.commands.find(box.value, false);
    box.onkeydown = ({ key }) => {
      if (key === "Enter") app.commands.find(box.value, true);
      if (key === "Escape") app.focus();
    };
    return box;
  }

  /** @param {string} text @param {string | undefined} key @param {() => void} act */
  #button(text, key, act) {
    return keyedButton(text, key, () => {
      this.app.editor.commit();
      this.app.focus();
      act();
    });
  }
}
