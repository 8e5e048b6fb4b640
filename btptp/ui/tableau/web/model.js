/** @import { Data, Layer, Link, Measure, Side, Step, TableName, Tag } from "./types.js" */
/** @import { Links } from "./links.js" */
import { inLanes, parseLink, phaseOf } from "./links.js";
import { digits, largest } from "./text.js";

/** @typedef {(links: Link[], source: number, destination: number) => Link[]} Change */

/** A link with no proper phase yet shows in either. @param {Link[]} links @param {Layer} layer */
export const inLayer = (links, layer) => links.filter((link) => !layer || (phaseOf(link) ?? layer) === layer);

/** Each list of names is indexed once, however many steps wait. @type {WeakMap<string[], Map<string, number>>} */
const positions = new WeakMap();

/** Python's draft with the unanswered steps drawn over it. That is only a likeness, until the answer comes. */
export class Model {
  /** @type {Partial<Record<TableName, string[]>>} */
  #names = {};
  /** By "table,row,field". @type {Map<string, string>} */
  #typed = new Map();
  /** @type {Change[]} */
  #changes = [];
  /** The digits of the longest figure typed, by "side,place,measure". @type {Map<string, number>} */
  #typedRoom = new Map();

  /** @param {Data} data @param {Links} links @param {Step[]} pending */
  constructor(data, links, pending) {
    this.data = data;
    this.links = links;
    for (const [table, { names }] of Object.entries(data.tables))
      this.#names[/** @type {TableName} */ (table)] = names;
    for (const step of pending) {
      if (step.do === "add") this.#names[step.table] = [...this.names(step.table), ...step.names];
      else if (step.do === "cells") this.#setCells(step);
      else if (step.do === "type") this.#type(step);
      else if (step.do === "tag") this.#tag(step);
    }
  }

  /** @param {TableName} table */
  names(table) {
    return this.#names[table] ?? [];
  }

  /** @param {TableName} table @param {number} row @param {number} field */
  cell(table, row, field) {
    const { fields, cells, implied, faults } = this.data.tables[table];
    const key = `${row},${fields[field].key}`;
    const typed = this.#typed.get(`${table},${key}`);
    if (typed !== undefined) return { text: typed, implied: "", fault: "", pending: true };
    const text = cells[row]?.[field] ?? "";
    return { text, implied: text ? "" : (implied[key] ?? ""), fault: faults[key] ?? "", pending: false };
  }

  /** @param {number} source @param {number} destination */
  linksOn(source, destination) {
    return this.#changes.reduce(
      (links, change) => change(links, source, destination),
      this.links.on(source, destination),
    );
  }

  /** @param {Side} side @param {number} place @param {Exclude<Measure, "phase">} figure */
  room(side, place, figure) {
    const typed = this.#typedRoom.size ? this.#typedRoom.get(`${side},${place},${figure}`) : 0;
    return Math.max(this.links.room(side, place)[figure], typed ?? 0);
  }

  /** @param {TableName} table */
  #positions(table) {
    const names = this.names(table);
    if (!positions.has(names)) positions.set(names, new Map(names.map((name, row) => [name, row])));
    return /** @type {Map<string, number>} */ (positions.get(names));
  }

  /** @param {Extract<Step, { do: "cells" }>} step */
  #setCells({ table, cells }) {
    const rows = this.#positions(table);
    if (cells.some(([, field]) => field === "name")) this.#names[table] = [...this.names(table)];
    for (const [name, field, text] of cells) {
      const row = rows.get(name);
      if (row === undefined) continue;
      if (field === "name") this.names(table)[row] = text;
      else this.#typed.set(`${table},${row},${field}`, text);
    }
  }

  /** @param {Extract<Step, { do: "type" }>} step */
  #type({ measure, blocks, ...ends }) {
    const [sources, destinations] = /** @type {const} */ (["sources", "destinations"]).map((side) => {
      const rows = this.#positions(side);
      const places = ends[side].map((name) => rows.get(name));
      places.forEach((place, k) => {
        const texts = blocks.flatMap(({ texts }) =>
          side === "sources" ? texts[k] : texts.map((row) => row[k]),
        );
        const key = `${side},${place},${measure}`;
        this.#typedRoom.set(
          key,
          Math.max(this.#typedRoom.get(key) ?? 0, largest(texts.map((text) => digits(text ?? "")))),
        );
      });
      return new Map(places.map((place, k) => [place, k]));
    });
    this.#changes.push((links, source, destination) => {
      const [row, column] = [sources.get(source), destinations.get(destination)];
      if (row === undefined || column === undefined) return links;
      for (const { layer, lane, texts } of blocks) {
        const text = texts[row][column];
        if (text === null) continue;
        const old = inLayer(links, layer)[lane];
        if (!old && (!text || text === "-")) continue;
        const link = { ...(old ?? newLink(layer)), pending: true };
        if (text === "-") link.closed = true;
        else link[measure] = text;
        link.estimated = link.estimated.filter((name) => name !== measure || text === "-");
        links = inLanes(old ? links.map((other) => (other === old ? link : other)) : [...links, link]);
      }
      return links;
    });
  }

  /** @param {Extract<Step, { do: "tag" }>} step */
  #tag(step) {
    const [sources, destinations] = /** @type {const} */ (["sources", "destinations"]).map((side) => {
      const rows = this.#positions(side);
      return new Set(step[side].map((name) => rows.get(name)));
    });
    this.#changes.push((links, source, destination) => {
      if (!sources.has(source) || !destinations.has(destination)) return links;
      const chosen = inLayer(links, step.layer).filter((_, lane) => (step.lane ?? lane) === lane);
      const makesOne = !chosen.length && step.lane !== null && typeof step.tag === "number";
      if (makesOne && (step.layer ?? step.tag) === step.tag)
        return inLanes([...links, newLink(Number(step.tag))]);
      return links.map((link) => (chosen.includes(link) ? tagged(link, step.tag, links.length === 1) : link));
    });
  }
}

/** @param {number | null} phase @returns {Link} */
const newLink = (phase) => ({ ...parseLink(`0\t${phase ?? ""}`)[1], pending: true });

/** @param {Link} link @param {Tag} tag @param {boolean} alone @returns {Link} */
function tagged(link, tag, alone) {
  const phase = typeof tag === "number" && alone ? String(tag) : link.phase;
  return { ...link, phase, closed: tag === "closed" || tag === "removed" || link.barred, pending: true };
}
