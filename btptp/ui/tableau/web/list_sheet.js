/** @import { CellView, Entry, Sheet, Spot, Step, TableName } from "./types.js" */
/** @import { Model } from "./model.js" */
import { fieldView, heading } from "./cell_views.js";
import { capital, digitWidth, digits, largest, pixels, wrapped } from "./text.js";

const ADDING = {
  sources: "Type a name here to add a source, or paste some rows.",
  destinations: "Type a name here to add a destination, or paste some rows.",
  items: "With no items there is one kind of goods. Type a name here to add one, or paste some rows.",
  vehicles: "With no vehicles, transport is unlimited. Type a name here to add a kind, such as Truck.",
};

/** A small table: a row for each place, item or vehicle, and a last row that adds one. @implements {Sheet} */
export class ListSheet {
  margins = false;
  across = null;
  heights = { head: 44, body: 30 };
  widest = 120;

  /** @param {Model} model @param {TableName} table */
  constructor(model, table) {
    this.model = model;
    this.down = table;
    this.label = capital(table);
    this.names = model.names(table);
    this.noun = model.data.tables[table].noun;
    this.fields = model.data.tables[table].fields;
    this.rows = this.names.length + 2;
    this.columns = this.fields.length + 1;
    this.body = { top: 1, left: 0, bottom: this.names.length, right: this.fields.length };
  }

  /** @param {number} column */
  width(column) {
    if (!column) return Math.max(largest(this.names.map((name) => Math.min(pixels(name), 220))) + 34, 130);
    const { title, wordy, choices } = this.fields[column - 1];
    const widths = this.names.map((_, row) => {
      const { text, implied } = this.model.cell(this.down, row, column - 1);
      return wordy ? Math.min(pixels(text), 160) : (digits(text || implied) + 1) * digitWidth();
    });
    return Math.ceil(Math.max(largest(widths) + (choices.length ? 18 : 0), wrapped(title, 150), 36) + 16);
  }

  /** @param {Spot} spot @returns {CellView} */
  view({ row, column }) {
    const field = this.fields[column - 1];
    if (!row)
      return column ? heading(field.title, "title", field.help) : heading(capital(this.noun), "title");
    if (row > this.names.length) {
      const help = ADDING[this.down];
      const words = `+ Add ${this.down === "items" ? "an" : "a"} ${this.noun}`;
      return column ? { kind: "void", label: "Blank", lines: [], help } : heading(words, "adding", help);
    }
    if (column) return fieldView(this.model, this.down, row - 1, column - 1);
    return heading(
      this.names[row - 1],
      "name",
      "Type to rename it. Its arrow, or a right click, removes it.",
    );
  }

  run() {
    return null;
  }

  lanes() {
    return 0;
  }

  /** @param {Spot} spot */
  text({ row, column }) {
    if (!row || (row > this.names.length && column)) return null;
    return column ? this.model.cell(this.down, row - 1, column - 1).text : (this.names[row - 1] ?? "");
  }

  /** @param {Spot} spot */
  copied(spot) {
    return spot.row ? (this.text(spot) ?? "") : this.view(spot).label;
  }

  /** @param {Spot} spot */
  choices(spot) {
    return spot.column && this.text(spot) !== null ? this.fields[spot.column - 1].choices : [];
  }

  faulty() {
    return this.names.flatMap((_, row) =>
      this.fields.flatMap((_, k) =>
        this.model.cell(this.down, row, k).fault ? [{ row: row + 1, column: k + 1 }] : [],
      ),
    );
  }

  /** @param {Entry[]} entries @returns {Step[]} */
  steps(entries) {
    const editable = entries.filter((entry) => this.text(entry) !== null);
    const names = editable.filter(({ row, text }) => row > this.names.length && text).map(({ text }) => text);
    /** @type {[string, string, string][]} */
    const cells = editable
      .filter(({ row }) => row <= this.names.length)
      .map(({ row, column, text }) => [
        this.names[row - 1],
        column ? this.fields[column - 1].key : "name",
        text,
      ]);
    /** @type {Step[]} */
    const steps = names.length ? [{ do: "add", table: this.down, names }] : [];
    return cells.length ? [...steps, { do: "cells", table: this.down, cells }] : steps;
  }
}
