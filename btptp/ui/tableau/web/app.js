/** @import { Data, Options, Sheet, Spot, Step } from "./types.js" */
/** @import { Outbox } from "./outbox.js" */
import { CellEditor } from "./cell_editor.js";
import { Commands } from "./commands.js";
import { make, setAttribute } from "./dom.js";
import { Footer } from "./footer.js";
import { Links } from "./links.js";
import { ListSheet } from "./list_sheet.js";
import { Model } from "./model.js";
import { Selection } from "./selection.js";
import { fittingZoom } from "./sizes.js";
import { TableauSheet } from "./tableau_sheet.js";
import { Toolbar } from "./toolbar.js";
import { View } from "./view.js";

const MANY_CELLS = 5000;

/** One grid on the page, with what stands above and below it. */
export class App {
  /** A tone and a text, shown until the next edit. */
  note = ["", ""];
  #links = new Links();
  /** Of the paper's cell, or null for the compact one. @type {number | null} */
  #zoom = null;
  #shape = "";

  /** @param {ShadowRoot} root @param {Data} data @param {Outbox} outbox @param {Options} options */
  constructor(root, data, outbox, options) {
    this.root = root;
    this.outbox = outbox;
    this.options = options;
    this.#links.update(data.links);
    this.model = new Model(data, this.#links, outbox.pending);
    this.sheet = this.#sheetOf(this.model);
    this.selection = new Selection(() => this.sheet);
    this.selection.goTo({ row: 1, column: this.sheet.body.left });
    this.view = new View(() => this.sheet, this.selection);
    this.editor = new CellEditor(this);
    this.commands = new Commands(this);
    this.toolbar = new Toolbar(this);
    this.footer = new Footer(this);
    /** @type {HTMLElement} */
    this.element = make(
      "div",
      { className: "app" },
      this.toolbar.element,
      this.view.element,
      this.footer.element,
    );
    root.append(this.element);
  }

  /** Shows Python's latest draft. @param {Data} data */
  receive(data) {
    this.#links.update(data.links);
    this.rebuild(!this.hasFocus, data);
  }

  /**
   * Sends one edit, and shows it at once. False if there was nothing to send, or a name is unusable.
   * @param {Step[]} steps @param {Spot} [only] the one cell that it changes, if that is known
   */
  post(steps, only) {
    const refusal = this.#refusal(steps);
    if (refusal) this.say("error", `${refusal} Nothing was changed.`);
    if (refusal || !steps.length) return false;
    if (!this.outbox.edits.length) this.note = ["", ""];
    this.outbox.post(steps, this.sheet.rows * this.sheet.columns > MANY_CELLS);
    this.rebuild(false, this.model.data, only);
    return true;
  }

  /** @param {Partial<Options>} changes */
  choose(changes) {
    const { turned } = this.options;
    const { row, column } = this.selection.active;
    Object.assign(this.options, changes);
    this.rebuild(Object.keys(changes).some((option) => option !== "measure"));
    if (this.options.turned !== turned) this.selection.goTo({ row: column, column: row });
    this.redraw(this.selection.active);
  }

  /** @param {string} tone @param {string} text */
  say(tone, text) {
    this.note = [tone, text];
    this.footer.draw();
  }

  get hasFocus() {
    return this.element.contains(this.root.activeElement);
  }

  focus() {
    this.view.element.focus({ preventScroll: true });
  }

  /** The sheet as it will be after some more steps. @param {Step[]} steps */
  sheetAfter(steps) {
    return this.#sheetOf(new Model(this.model.data, this.#links, [...this.outbox.pending, ...steps]));
  }

  /** @param {boolean} afresh whether columns may narrow @param {Data} data @param {Spot} [only] */
  rebuild(afresh, data = this.model.data, only) {
    this.model = new Model(data, this.#links, this.outbox.pending);
    this.sheet = this.#sheetOf(this.model);
    const zoomed = this.#fit(afresh);
    this.selection.keepInside();
    setAttribute(this.element, "data-measure", this.options.measure);
    setAttribute(this.element, "data-unsaved", String(this.outbox.edits.length));
    this.toolbar.draw(afresh);
    if (only && !zoomed && this.view.refresh(only)) return this.footer.draw();
    this.view.layOut(afresh || zoomed);
    this.redraw();
  }

  /** After the selection has changed. @param {Spot} [spot] to bring into view */
  redraw(spot) {
    if (spot) this.view.reveal(spot);
    this.view.draw();
    this.footer.draw();
  }

  /**
   * Chooses the tableau's cell and its size, and says whether they have changed. Typing may shrink it, but never
   * makes it grow again.
   * @param {boolean} afresh
   */
  #fit(afresh) {
    if (!(this.sheet instanceof TableauSheet)) return false;
    const shape = `${this.sheet.rows} ${this.sheet.columns} ${this.#links.lanes}`;
    const mayGrow = afresh || shape !== this.#shape;
    this.#shape = shape;
    if (!mayGrow && this.#zoom === null) return false;
    const zoom = fittingZoom(this.sheet, this.view.room);
    if (zoom === this.#zoom || (!mayGrow && (zoom ?? 0) > (this.#zoom ?? 0))) return false;
    this.#zoom = zoom;
    const sheet = (this.sheet = new TableauSheet(this.model, { ...this.options }, zoom));
    this.element.classList.toggle("paper", sheet.sizes.paper);
    this.element.style.setProperty("--zoom", String(sheet.sizes.zoom));
    this.element.style.setProperty("--heading-zoom", String(sheet.sizes.headingZoom));
    return true;
  }

  /** @param {Model} model @returns {Sheet} */
  #sheetOf(model) {
    const { sheet } = model.data;
    return sheet === "tableau"
      ? new TableauSheet(model, { ...this.options }, this.#zoom)
      : new ListSheet(model, sheet);
  }

  /** Python checks names too, but the next edit would go by a refused name before it answered. @param {Step[]} steps */
  #refusal(steps) {
    const tables = steps.flatMap((step) => ("table" in step ? [step.table] : []));
    const after = tables.length
      ? new Model(this.model.data, this.#links, [...this.outbox.pending, ...steps])
      : this.model;
    for (const table of tables) {
      const seen = new Set();
      for (const name of after.names(table)) {
        if (!name) return `Every ${this.model.data.tables[table].noun} needs a name.`;
        if (seen.has(name)) return `Two ${table} cannot both be called “${name}”.`;
        seen.add(name);
      }
    }
    return "";
  }
}
