/** @import { CellView, Entry, Figure, Link, Measure, Options, Part, Sheet, Side, Spot, Step } from "./types.js" */
/** @import { Model } from "./model.js" */
/** @import { Typed } from "./typing.js" */
import { fieldView, heading, linkView, vacantView } from "./cell_views.js";
import { isBare, phaseOf } from "./links.js";
import { inLayer } from "./model.js";
import { holds, spotsIn } from "./selection.js";
import { Sizes } from "./sizes.js";
import { capital, grouped, titled } from "./text.js";
import { typingSteps } from "./typing.js";

const AMOUNT = { sources: "supply", destinations: "demand" };
const RENAMING = "Double-click to rename it. Its arrow, or a right click, adds and removes places.";
/** @type {Record<Measure, string>} */
const HOW_TO_TYPE = {
  cost: "Type its cost, or 6/5 for both. Tab goes along the row, and Enter down the column.",
  time: "Type its time, or 6/5 for both. Tab goes along the row, and Enter down the column.",
  phase: "Click the phase to switch it, or type 1 or 2.",
  capacity: "Type its capacity. Blank means no limit.",
  distance: "Type its distance in km.",
};

/** Sources against destinations, with their amounts in the margins. @implements {Sheet} */
export class TableauSheet {
  label = "Tableau";
  margins = true;

  /** @param {Model} model @param {Options} options @param {number | null} zoom of the paper's cell; null for the compact one */
  constructor(model, options, zoom) {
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
    this.item = Math.min(options.item, data.goods.length - 1);
    this.loads = (options.plan && data.plan?.loads[this.item]) || {};
    /** @type {Figure[]} */
    this.figures = options.extra ? ["cost", "time", options.extra] : ["cost", "time"];
    this.sizes = new Sizes(this, zoom);
    this.heights = this.sizes.heights;
    this.widest = this.sizes.widest;
  }

  /** @param {Spot} spot */
  isLink(spot) {
    return holds(this.body, spot);
  }

  /** @param {Spot} spot */
  kindOf(spot) {
    if (this.isLink(spot)) return "link";
    return this.#place(spot)?.field === "name" ? "name" : "margin";
  }

  /** The links, each margin's amounts, and the names along the top. @param {Spot} spot */
  run(spot) {
    const { body } = this;
    const [row, column] = [this.rows - 1, this.columns - 1];
    const runs = [
      body,
      { ...body, left: column, right: column },
      { ...body, top: row, bottom: row },
      { ...body, top: 0, bottom: 0 },
    ];
    return runs.find((run) => holds(run, spot)) ?? null;
  }

  /** @param {number} column @returns {number} */
  width(column) {
    return this.sizes.width(column);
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
      const lines = this.totals().map((text) => ({ kind: "", parts: [{ text, kind: "figure" }] }));
      return { kind: "totals", label: `Totals: ${this.totals().join(", ")}`, lines };
    }
    if (spot.row || spot.column)
      return heading(this.amountTitle(spot.row ? this.across : this.down), "title");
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

  /** @param {Spot} spot @param {number} lane */
  phaseAt(spot, lane) {
    const link = this.isLink(spot) && this.#shown(spot)[lane];
    return link ? phaseOf(link) : null;
  }

  /** Costs come first, then times, phases and amounts. @returns {{ spot: Spot, lane: number, measure: Measure } | null} */
  firstBlank() {
    const pairs = spotsIn(this.body).map((spot) => ({ spot, links: this.#shown(spot) }));
    for (const measure of /** @type {const} */ (["cost", "time", "phase"])) {
      const isBlank = (/** @type {Link} */ link) => !link[measure] && !link.closed;
      const pair = pairs.find(({ links }) => links.some(isBlank));
      if (pair) return { spot: pair.spot, lane: pair.links.findIndex(isBlank), measure };
    }
    const spot = this.faulty().find((spot) => !this.isLink(spot) && !this.text(spot, 0));
    return spot ? { spot, lane: 0, measure: "cost" } : null;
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

  /** @param {Entry[]} entries @returns {Step[]} */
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
      const { lane, text } = entry;
      links.push({ source, destination, layer: entry.layer ?? this.options.layer, lane, text });
    }
    const [sources, destinations] = [this.model.names("sources"), this.model.names("destinations")];
    const steps = typingSteps(this.options.measure, links, sources, destinations);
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

  /** @param {Side} side */
  amountTitle(side) {
    return this.model.data.tables[side].fields[this.item].title;
  }

  totals() {
    const goods = this.model.data.goods[this.item];
    return [this.down, this.across].map(
      (side) => `${capital(AMOUNT[side])} ${goods[side].replaceAll(",", "\u202f")}`,
    );
  }

  /** @param {string | undefined} load @returns {Part[]} */
  #pill(load) {
    const digits = this.sizes.loadDigits;
    return digits ? [{ text: grouped(load ?? ""), kind: "load", digits }] : [];
  }

  /** @param {Spot} spot @returns {CellView} */
  #pairView(spot) {
    const { data } = this.model;
    const { layer } = this.options;
    const [source, destination] = this.#pair(spot);
    const all = this.model.linksOn(source, destination);
    const route = `${this.model.names("sources")[source]} to ${this.model.names("destinations")[destination]}`;
    const links = inLayer(all, layer);
    const room = this.sizes.room(spot.column);
    if (!links.length) {
      const label = `${route}, ${titled("no link", layer ? data.phases[layer - 1] : "")}`;
      const lines = [{ kind: "vacant", parts: [...vacantView(room), ...this.#pill("")], label }];
      return { kind: "none", label, lines, help: "Type a figure to make one." };
    }
    const faults = links.map((link) =>
      link.pending ? {} : (data.faults[`${source},${destination},${all.indexOf(link)}`] ?? {}),
    );
    const views = links.map((link, lane) => {
      const load = this.loads[`${source},${destination},${phaseOf(link)}`];
      const view = linkView(data, link, faults[lane], room, load);
      return { ...view, parts: [...view.parts, ...this.#pill(load)] };
    });
    return {
      kind: "pair",
      label: `${route}, ${views.map((view) => view.label).join("; ")}`,
      lines: views.map((view, lane) => ({
        ...view,
        label: isBare(links[lane]) ? route : `${route}, ${view.label}`,
      })),
      fault: faults.flatMap(Object.values).join(" "),
      help: links.some((link) => link.estimated.length)
        ? "Type the real figure over an estimate; Delete brings the estimate back."
        : HOW_TO_TYPE[this.options.measure],
    };
  }
}
