/** @import { Range, Sheet, Spot } from "./types.js" */
import { clamp, span } from "./text.js";

/** @param {Range} range @returns {Spot[]} */
export const spotsIn = ({ top, left, bottom, right }) =>
  span(top, bottom).flatMap((row) => span(left, right).map((column) => ({ row, column })));

/** @param {Range} range @param {Spot} spot */
export const holds = ({ top, left, bottom, right }, { row, column }) =>
  top <= row && row <= bottom && left <= column && column <= right;

/**
 * The next spot in a range, or null after its last.
 * @param {Spot} spot @param {Range} range @param {1 | -1} way @param {"row" | "column"} first what changes first
 */
function following(spot, { top, left, bottom, right }, way, first) {
  const limits = { row: [top, bottom], column: [left, right] };
  const next = { ...spot };
  for (const axis of /** @type {const} */ ([first, first === "row" ? "column" : "row"])) {
    const [low, high] = limits[axis];
    next[axis] += way;
    if (low <= next[axis] && next[axis] <= high) return next;
    next[axis] = way > 0 ? low : high;
  }
  return null;
}

/** A rectangle of cells, one of which is active. */
export class Selection {
  active = { row: 1, column: 1 };
  /** Opposite corners. Shift moves the second. */
  from = this.active;
  to = this.active;
  /** Which of a pair's links is meant. */
  lane = 0;
  /** The heading that was clicked to select whole rows or columns. @type {Spot | null} */
  heading = null;
  /** Where a run of Tabs began, for Enter to return to. @type {number | null} */
  #tabbedFrom = null;

  /** @param {() => Sheet} sheet */
  constructor(sheet) {
    this.sheet = sheet;
  }

  /** @returns {Range} */
  get range() {
    const [top, bottom] = [this.from.row, this.to.row].sort((a, b) => a - b);
    const [left, right] = [this.from.column, this.to.column].sort((a, b) => a - b);
    return { top, left, bottom, right };
  }

  get single() {
    return this.from.row === this.to.row && this.from.column === this.to.column;
  }

  /** Whether one row or one column was selected by its heading. */
  get isOneLine() {
    const { heading, from, to } = this;
    if (heading?.row) return from.row === to.row;
    return Boolean(heading?.column) && from.column === to.column;
  }

  /** The lane, as far as the active cell has one. */
  get activeLane() {
    return clamp(this.lane, 0, this.sheet().lanes(this.active) - 1);
  }

  /** @param {Spot} spot */
  goTo(spot, lane = this.lane) {
    this.active = this.from = this.to = this.#inside(spot);
    this.lane = lane;
    this.heading = this.#tabbedFrom = null;
  }

  /** @param {Spot} spot */
  extendTo(spot) {
    this.to = this.#inside(spot);
  }

  /** The body's cells in the lines from one heading to another. The corner stands for all. @param {Spot} first @param {Spot} last */
  selectLines(first, last = first) {
    const { top, left, bottom, right } = this.sheet().body;
    this.goTo({ row: first.row || top, column: first.column || left });
    this.extendTo({
      row: first.row ? clamp(last.row, top, bottom) : bottom,
      column: first.column ? clamp(last.column, left, right) : right,
    });
    this.heading = first;
  }

  /** Up and down, it visits each link of a pair. @param {number} down @param {number} across */
  move(down, across) {
    const { row, column } = this.active;
    const lane = this.activeLane + down;
    if (Math.abs(down) === 1 && lane >= 0 && lane < this.sheet().lanes(this.active))
      return this.goTo(this.active, lane);
    this.goTo({ row: row + down, column: column + across });
    if (Math.abs(down) === 1 && this.active.row !== row)
      this.lane = down > 0 ? 0 : Math.max(this.sheet().lanes(this.active) - 1, 0);
  }

  /** False at the end of a run, where it stays. @param {1 | -1} way */
  enter(way) {
    if (!this.single) return this.#cycle(way, "row");
    const { row } = this.active;
    const [lanes, run] = [this.sheet().lanes(this.active), this.sheet().run(this.active)];
    const column = way > 0 ? this.#tabbedFrom : null;
    const lane = this.activeLane + way;
    if (lane >= 0 && lane < lanes) this.goTo({ row, column: column ?? this.active.column }, lane);
    else if (run && !holds(run, { ...this.active, row: row + way }))
      return column === null && this.#step(run, way, "row", 0);
    else if (column === null) this.move(way, 0);
    else this.goTo({ row: row + 1, column }, 0);
    return true;
  }

  /** False at the end of a run or of the sheet, where it stays. @param {1 | -1} way */
  tab(way) {
    if (!this.single) return this.#cycle(way, "column");
    const { rows, columns, body } = this.sheet();
    const { row, column } = this.active;
    const start = this.#tabbedFrom ?? column;
    const whole = {
      top: Math.min(row, body.top),
      left: Math.min(column, body.left),
      bottom: rows - 1,
      right: columns - 1,
    };
    const run = this.sheet().run(this.active);
    if (!this.#step(run ?? whole, way, "column", this.lane)) return false;
    const hasRows = !run || run.top < run.bottom;
    if (hasRows && this.active.row === row) this.#tabbedFrom = start;
    return true;
  }

  /** After the sheet has changed size. */
  keepInside() {
    [this.active, this.from, this.to] = [this.active, this.from, this.to].map((spot) => this.#inside(spot));
    this.heading &&= this.#inside(this.heading);
  }

  /** @param {Range} range @param {1 | -1} way @param {"row" | "column"} first @param {number} lane */
  #step(range, way, first, lane) {
    const next = following(this.active, range, way, first);
    if (next) this.goTo(next, lane);
    return next !== null;
  }

  /** Goes round inside the selection. @param {1 | -1} way @param {"row" | "column"} first */
  #cycle(way, first) {
    const { top, left, bottom, right } = this.range;
    const again = way > 0 ? { row: top, column: left } : { row: bottom, column: right };
    this.active = following(this.active, this.range, way, first) ?? again;
    return true;
  }

  /** @param {Spot} spot */
  #inside({ row, column }) {
    const { rows, columns } = this.sheet();
    return { row: clamp(row, 0, rows - 1), column: clamp(column, 0, columns - 1) };
  }
}
