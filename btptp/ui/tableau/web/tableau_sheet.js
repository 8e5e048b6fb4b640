/** @import { CellView, Entry, Measure, Options, Part, Sheet, Side, Spot, Step } from "./types.js" */
/** @import { Model } from "./model.js" */
/** @import { Typed } from "./typing.js" */
import { fieldView, heading, linkView, marks } from "./cell_views.js";
import { phaseOf } from "./links.js";
import { inLayer } from "./model.js";
import { typingStep } from "./typing.js";
import { capital, digitWidth, digits, grouped, largest, pixels, titled, wrapped } from "./text.js";

const AMOUNT = { sources: "supply", destinations: "demand" };
const LINE = 23;
const MOST_LINES = 4;
const LEAST_DIGITS = 3;
const RENAMING = "F2 or a double click renames it. Its arrow, or a right click, adds and removes places.";

/** Sources against destinations, with their amounts in the margins. @implements {Sheet} */
export class TableauSheet {
  label = "Tableau";
  margins = true;

  /** @param {Model} model @param {Options} options */
  constructor(model, options) {
    this.model = model;
    this.options = options;
    const { data } = model;
    /** @type {Side} */
    this.down = options.turned ? "destinations" : "sources";
    /** @type {Side} */
    this.across = options.turned ? "sources" : "destinations";
    this.rows = model.names(this.down).length + 2;
    this.columns = model.names(this.across).length + 2;
    this.body = { top: 1, left: 1, bottom: this.rows - 2, right: this.columns - 2 };
    const lines = options.layer ? 1 : Math.min(model.links.lanes, MOST_LINES);
    this.heights = { head: 44, body: Math.max(lines * LINE + 1, this.rows <= 10 ? 40 : 30) };
    this.item = Math.min(options.item, data.goods.length - 1);
    this.loads = (options.plan && data.plan?.loads[this.item]) || {};
    // Room for any load, so that a new plan moves no column. Trips may split goods to three decimal places.
    const anyLoad = digits(data.goods[this.item].sources.replaceAll(",", "")) + (data.hasVehicles ? 3.6 : 0);
    this.loadDigits = options.plan
      ? largest([anyLoad, LEAST_DIGITS, ...Object.values(this.loads).map(digits)])
      : 0;
    this.markWidth = largest([...marks(data), "00"].map(pixels));
    /** @type {Exclude<Measure, "phase">[]} */
    this.figures = ["cost", "time"];
    if (options.measure === "capacity" || options.measure === "distance") this.figures.push(options.measure);
  }

  /** @param {Spot} spot */
  isLink({ row, column }) {
    return row > 0 && column > 0 && row <= this.body.bottom && column <= this.body.right;
  }

  /** @param {number} column */
  width(column) {
    const pill = this.loadDigits && this.loadDigits * digitWidth() + 15;
    if (column === 0) {
      const names = largest(this.model.names(this.down).map((name) => Math.min(pixels(name), 170)));
      return Math.max(names + 34, wrapped(this.#amountTitle(this.across), 150) + 16, 104);
    }
    if (column > this.body.right) {
      const amounts = this.model.names(this.down).map((_, row) => this.#amountWidth(this.down, row));
      const totals = this.#totals().map((total) => pixels(total) + 6);
      return Math.max(largest(amounts) + pill, wrapped(this.#amountTitle(this.down), 150), ...totals) + 16;
    }
    const figures = Object.values(this.#room(column)).reduce(
      (sum, room) => sum + room * digitWidth() + 15,
      0,
    );
    const name = wrapped(this.model.names(this.across)[column - 1], 130) + 30;
    return Math.ceil(
      Math.max(this.markWidth + figures + pill, name, this.#amountWidth(this.across, column - 1) + pill + 16),
    );
  }

  /** @param {Spot} spot @returns {CellView} */
  view(spot) {
    if (this.isLink(spot)) return this.#pairView(spot);
    const place = this.#place(spot);
    if (place?.field === "name") return heading(this.model.names(place.side)[place.index], "name", RENAMING);
    if (place) {
      const view = fieldView(this.model, place.side, place.index, this.item);
      view.lines[0].parts.unshift(...this.#pill(this.loads[`${place.side},${place.index}`]));
      return view;
    }
    if (spot.row && spot.column) {
      const lines = this.#totals().map((text) => ({ kind: "", parts: [{ text, kind: "figure" }] }));
      return { kind: "totals", label: `Totals: ${this.#totals().join(", ")}`, lines };
    }
    if (spot.row || spot.column)
      return heading(this.#amountTitle(spot.row ? this.across : this.down), "title");
    const lines = [this.across, this.down].map((side, k) => ({
      kind: "",
      parts: [
        { text: `+ ${capital(this.model.data.tables[side].noun)}`, kind: k ? "add-down" : "add-across" },
      ],
    }));
    return {
      kind: "corner",
      label: `${capital(this.down)} down, ${this.across} across`,
      lines,
      help: "Add a place here, or paste a block whose first row and column are names.",
    };
  }

  /** @param {Spot} spot */
  lanes(spot) {
    return this.isLink(spot) ? this.#shown(spot).length : 0;
  }

  /** @param {Spot} spot @param {number} lane */
  text(spot, lane) {
    if (this.isLink(spot)) return this.#shown(spot)[lane]?.[this.options.measure] ?? "";
    const place = this.#place(spot);
    if (!place) return null;
    return place.field === "name"
      ? this.model.names(place.side)[place.index]
      : this.model.cell(place.side, place.index, this.item).text;
  }

  /** @param {Spot} spot */
  copied(spot) {
    if (!this.isLink(spot)) return this.text(spot, 0) ?? "";
    return this.#shown(spot)
      .map((link) => (link.closed ? "-" : link[this.options.measure]))
      .join(" | ");
  }

  choices() {
    return [];
  }

  faulty() {
    const { faults, tables } = this.model.data;
    const ends = Object.keys(faults).map((key) => key.split(",", 2).map((place) => Number(place) + 1));
    const spots = ends.map(([s, d]) => (this.options.turned ? { row: d, column: s } : { row: s, column: d }));
    for (const side of [this.down, this.across]) {
      tables[side].names.forEach((_, k) => {
        if (!this.model.cell(side, k, this.item).fault) return;
        spots.push(
          side === this.down
            ? { row: k + 1, column: this.columns - 1 }
            : { row: this.rows - 1, column: k + 1 },
        );
      });
    }
    return spots;
  }

  /** "12 | 30" gives a pair a figure for each phase. @param {Entry[]} entries @returns {Step[]} */
  steps(entries) {
    /** @type {Typed[]} */
    const links = [];
    /** @type {Record<Side, [string, string, string][]>} */
    const cells = { sources: [], destinations: [] };
    for (const entry of entries) {
      const place = this.#place(entry);
      if (place) cells[place.side].push([this.model.names(place.side)[place.index], place.field, entry.text]);
      if (!this.isLink(entry)) continue;
      const [source, destination] = this.#pair(entry);
      const parts = entry.text.split("|").map((part) => part.trim());
      const layer = entry.layer ?? this.options.layer;
      if (parts.length !== 2) links.push({ source, destination, layer, lane: entry.lane, text: entry.text });
      else {
        for (const phase of layer ? [layer] : /** @type {const} */ ([1, 2]))
          links.push({ source, destination, layer: phase, lane: 0, text: parts[phase - 1] });
      }
    }
    const [sources, destinations] = [this.model.names("sources"), this.model.names("destinations")];
    const steps = links.length ? [typingStep(this.options.measure, links, sources, destinations)] : [];
    for (const table of [this.down, this.across])
      if (cells[table].length) steps.push({ do: "cells", table, cells: cells[table] });
    return steps;
  }

  /** @param {Spot} spot */
  #pair({ row, column }) {
    return this.options.turned ? [column - 1, row - 1] : [row - 1, column - 1];
  }

  /** @param {Spot} spot */
  #shown(spot) {
    const [source, destination] = this.#pair(spot);
    return inLayer(this.model.linksOn(source, destination), this.options.layer);
  }

  /** The place whose name or amount a cell holds. @param {Spot} spot */
  #place({ row, column }) {
    const [inRows, inColumns] = [row > 0 && row <= this.body.bottom, column > 0 && column <= this.body.right];
    if (inRows === inColumns) return null;
    const side = inRows ? this.down : this.across;
    const field = row && column ? this.model.data.tables[side].fields[this.item].key : "name";
    return { side, index: (inRows ? row : column) - 1, field };
  }

  /** The digits that each figure has in a column. @param {number} column */
  #room(column) {
    return Object.fromEntries(
      this.figures.map((figure) => [
        figure,
        Math.max(this.model.room(this.across, column - 1, figure), LEAST_DIGITS),
      ]),
    );
  }

  /** @param {Side} side @param {number} place */
  #amountWidth(side, place) {
    const { text, implied } = this.model.cell(side, place, this.item);
    return (digits(text || implied) + 1) * digitWidth();
  }

  /** @param {Side} side */
  #amountTitle(side) {
    return this.model.data.tables[side].fields[this.item].title;
  }

  #totals() {
    const goods = this.model.data.goods[this.item];
    return [this.down, this.across].map(
      (side) => `${capital(AMOUNT[side])} ${goods[side].replaceAll(",", "\u202f")}`,
    );
  }

  /** @param {string | undefined} load @returns {Part[]} */
  #pill(load) {
    return this.loadDigits ? [{ text: grouped(load ?? ""), kind: "load", digits: this.loadDigits }] : [];
  }

  /** @param {Spot} spot @returns {CellView} */
  #pairView(spot) {
    const { data } = this.model;
    const { layer } = this.options;
    const [source, destination] = this.#pair(spot);
    const all = this.model.linksOn(source, destination);
    const route = `${this.model.names("sources")[source]} to ${this.model.names("destinations")[destination]}`;
    const links = inLayer(all, layer);
    if (!links.length) {
      const label = `${route}, ${titled("no link", layer ? data.phases[layer - 1] : "")}`;
      return { kind: "none", label, lines: [], help: "Type a figure to make one." };
    }
    const faults = links.map((link) =>
      link.pending ? {} : (data.faults[`${source},${destination},${all.indexOf(link)}`] ?? {}),
    );
    const views = links.map((link, lane) => {
      const load = this.loads[`${source},${destination},${phaseOf(link)}`];
      const view = linkView(data, link, faults[lane], this.#room(spot.column), load);
      return { ...view, parts: [...view.parts, ...this.#pill(load)] };
    });
    return {
      kind: "pair",
      label: `${route}, ${views.map((view) => view.label).join("; ")}`,
      lines: views.map((view) => ({ ...view, label: `${route}, ${view.label}` })),
      fault: faults.flatMap(Object.values).join(" "),
      help: links.some((link) => link.estimated.length)
        ? "Type the real figure over an estimate; Delete brings the estimate back."
        : "",
    };
  }
}
