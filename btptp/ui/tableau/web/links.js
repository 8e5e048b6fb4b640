/** @import { Link, Measure, Side } from "./types.js" */
import { digits } from "./text.js";

/** @typedef {Record<Exclude<Measure, "phase">, number>} Room digits needed */
/** @typedef {{ text: string, pairs: Map<number, Link[]>, rooms: Map<number, Room>, lanes: number }} Row */

const FIGURES = /** @type {const} */ (["cost", "time", "capacity", "distance"]);

/** @param {Link} link */
export const phaseOf = (link) => (link.phase === "1" ? 1 : link.phase === "2" ? 2 : null);

/** @param {Link} link */
export const isBare = (link) => FIGURES.every((figure) => !link[figure]);

/** The same order as Python's. @param {Link[]} links */
export const inLanes = (links) => links.sort((a, b) => (phaseOf(a) ?? 3) - (phaseOf(b) ?? 3));

/** @returns {Room} */
const noRoom = () => ({ cost: 0, time: 0, capacity: 0, distance: 0 });

/** @param {Room} room @param {Room} other */
function widen(room, other) {
  room.cost = Math.max(room.cost, other.cost);
  room.time = Math.max(room.time, other.time);
  room.capacity = Math.max(room.capacity, other.capacity);
  room.distance = Math.max(room.distance, other.distance);
}

/** @param {string} line @returns {[number, Link]} */
export function parseLink(line) {
  const [column, phase = "", cost = "", time = "", marks = "", capacity = "", distance = ""] =
    line.split("\t");
  const estimated = marks
    ? /** @type {const} */ (["cost", "time"]).filter((name) => marks.includes(name[0]))
    : [];
  const [closed, barred] = [marks.includes("x"), marks.includes("b")];
  return [Number(column), { phase, cost, time, capacity, distance, closed, barred, estimated }];
}

/** @param {string} text @returns {Row} */
function parseRow(text) {
  /** @type {Row} */
  const row = { text, pairs: new Map(), rooms: new Map(), lanes: 1 };
  for (const line of text ? text.split("\n") : []) {
    const [column, link] = parseLink(line);
    const links = inLanes([...(row.pairs.get(column) ?? []), link]);
    const room = row.rooms.get(column) ?? noRoom();
    for (const figure of FIGURES) {
      const sign = figure === "capacity" || link.estimated.includes(figure) ? 1.2 : 0;
      room[figure] = Math.max(room[figure], digits(link[figure]) + sign);
    }
    row.pairs.set(column, links);
    row.rooms.set(column, room);
    row.lanes = Math.max(row.lanes, links.length);
  }
  return row;
}

/** The links as Python last sent them. */
export class Links {
  /** @type {Row[]} */
  #rows = [];
  /** @type {Record<Side, Room[]>} */
  #rooms = { sources: [], destinations: [] };
  /** The most links on any pair. */
  lanes = 1;

  /** Only the rows that changed are read again. @param {string[]} texts */
  update(texts) {
    const rows = texts.map((text, k) => (this.#rows[k]?.text === text ? this.#rows[k] : parseRow(text)));
    if (rows.length === this.#rows.length && rows.every((row, k) => row === this.#rows[k])) return;
    this.#rows = rows;
    this.lanes = rows.reduce((most, row) => Math.max(most, row.lanes), 1);
    this.#rooms = { sources: rows.map(noRoom), destinations: [] };
    rows.forEach((row, source) =>
      row.rooms.forEach((room, destination) => {
        widen(this.#rooms.sources[source], room);
        widen((this.#rooms.destinations[destination] ??= noRoom()), room);
      }),
    );
  }

  /** @param {number} source @param {number} destination */
  on(source, destination) {
    return this.#rows[source]?.pairs.get(destination) ?? [];
  }

  /** @param {Side} side @param {number} place @returns {Room} */
  room(side, place) {
    return this.#rooms[side][place] ?? noRoom();
  }
}
