/** @import { Sheet, Spot } from "./types.js" */
/** @import { Selection } from "./selection.js" */
/** @import { Cell } from "./cells.js" */
import { Axis } from "./axis.js";
import { fill, idOf, mark, newCell } from "./cells.js";
import { afterPaint, make, setAttribute } from "./dom.js";
import { Edges, showCut } from "./edges.js";
import { holds } from "./selection.js";
import { gridHeight } from "./sizes.js";
import { span } from "./text.js";

/** @typedef {{ element: HTMLElement, placed?: string }} Box */
/** @typedef {Box & { cells: Map<number, Cell> }} Row */

/** Draws the part of a sheet that is in view, as an ARIA grid under fixed headings. */
export class View {
  canvas = make("div", { className: "canvas", role: "presentation" });
  element = make(
    "div",
    { className: "grid", role: "grid", tabIndex: 0, ariaMultiSelectable: "true" },
    this.canvas,
  );
  down = new Axis([0], false);
  across = new Axis([0], false);
  /** @type {Map<number, Row>} */
  #rows = new Map();
  #version = 0;
  #placed = -1;
  #waiting = false;
  #edges = new Edges(this);

  /** @param {() => Sheet} sheet @param {Selection} selection */
  constructor(sheet, selection) {
    this.sheet = sheet;
    this.selection = selection;
    this.element.addEventListener("scroll", () => this.draw(), { passive: true });
  }

  /**
   * After the sheet has changed. Unless `afresh`, a column only ever widens, so that typing moves nothing.
   * @param {boolean} afresh
   */
  layOut(afresh) {
    const sheet = this.sheet();
    const { rows, columns, margins, heights } = sheet;
    const needs = span(0, columns - 1).map((column) => sheet.width(column));
    const kept = afresh || columns !== this.across.sizes.length ? this.#stretched(needs) : this.across.sizes;
    this.across = new Axis(
      needs.map((need, column) => Math.max(need, kept[column])),
      margins,
    );
    const tall = (/** @type {number} */ row) => row === 0 || (margins && row === rows - 1);
    this.down = new Axis(
      span(0, rows - 1).map((row) => (tall(row) ? heights.head : heights.body)),
      margins,
    );
    Object.assign(this.canvas.style, { width: `${this.across.length}px`, height: `${this.down.length}px` });
    Object.assign(this.element, { ariaLabel: sheet.label, ariaRowCount: rows, ariaColCount: columns });
    this.element.style.maxHeight = `${gridHeight()}px`;
    this.#version++;
  }

  /** After one cell has changed. False if that is not enough, as when its column must widen. @param {Spot} spot */
  refresh(spot) {
    const cell = this.#rows.get(spot.row)?.cells.get(spot.column);
    if (!cell || this.sheet().width(spot.column) > this.across.sizes[spot.column]) return false;
    this.#fill(cell, spot);
    return true;
  }

  /** While the cells that are drawn still cover the view, the picture goes out first, and more are made after. */
  draw() {
    const { scrollTop, scrollLeft, clientHeight, clientWidth } = this.element;
    const { active } = this.selection;
    const columns = this.#rows.get(0)?.cells;
    const isCovered =
      this.#placed === this.#version &&
      [active.row, ...this.down.inView(scrollTop, clientHeight)].every((row) => this.#rows.has(row)) &&
      [active.column, ...this.across.inView(scrollLeft, clientWidth)].every((column) => columns?.has(column));
    if (isCovered) this.#placeLater();
    else this.#place();
    this.#markSelection();
  }

  #placeLater() {
    if (this.#waiting) return;
    this.#waiting = true;
    afterPaint(() => {
      this.#waiting = false;
      this.#place();
      this.#markSelection();
    });
  }

  /** The active cell is always drawn, since it holds the focus and may hold the editor. */
  #place() {
    const { scrollTop, scrollLeft } = this.element;
    const { active } = this.selection;
    const columns = this.across.toDraw(scrollLeft, this.element.clientWidth, active.column);
    const rows = this.down.toDraw(scrollTop, this.element.clientHeight, active.row);
    reconcile(this.#rows, rows, this.canvas, (row) => ({
      element: make("div", { role: "row", ariaRowIndex: String(row + 1) }),
      cells: new Map(),
    }));
    const [tops, lefts] = [
      styles(this.down, rows, "top", "height"),
      styles(this.across, columns, "left", "width"),
    ];
    for (const [row, drawn] of this.#rows) {
      setAttribute(
        drawn.element,
        "class",
        `row${row === 0 ? " first" : this.down.isFixed(row) ? " last" : ""}`,
      );
      place(drawn, tops[row]);
      reconcile(drawn.cells, columns, drawn.element, (column) => newCell({ row, column }));
      for (const [column, cell] of drawn.cells) {
        place(cell, lefts[column]);
        if (cell.version !== this.#version) this.#fill(cell, { row, column });
      }
    }
    this.#placed = this.#version;
    this.#edges.update(scrollTop, scrollLeft, this.#version);
  }

  #markSelection() {
    const { active, range, single, activeLane } = this.selection;
    for (const [row, { cells }] of this.#rows) {
      for (const [column, cell] of cells) {
        const isLit =
          !row !== !column && holds(range, { row: row || range.top, column: column || range.left });
        if (row === active.row && column === active.column) mark(cell, "active", activeLane);
        else if (!single && holds(range, { row, column })) mark(cell, "selected");
        else mark(cell, isLit ? "lit" : null);
      }
    }
    setAttribute(this.element, "aria-activedescendant", idOf(active));
  }

  /** @param {Spot} spot */
  reveal({ row, column }) {
    const { scrollTop, scrollLeft, clientHeight, clientWidth } = this.element;
    const [top, left] = [
      this.down.revealing(row, scrollTop, clientHeight),
      this.across.revealing(column, scrollLeft, clientWidth),
    ];
    if (top === scrollTop && left === scrollLeft) return;
    this.element.scrollTo(left, top);
    showCut(this.cellAt({ row, column }));
  }

  /** The width that the columns may take, short of a scroll bar. */
  get room() {
    return (this.element.parentElement?.clientWidth ?? 0) - 20;
  }

  /** @param {Spot} spot */
  cellAt({ row, column }) {
    return this.#rows.get(row)?.cells.get(column)?.element;
  }

  /** @param {EventTarget | null} target @returns {Spot | null} */
  spotOf(target) {
    const cell = target instanceof Element && target.closest(".cell");
    if (!cell) return null;
    const [, row, column] = cell.id.split("-").map(Number);
    return { row, column };
  }

  /** Spare width is shared among the columns between the headings. @param {number[]} needs */
  #stretched(needs) {
    const { widest } = this.sheet();
    const share = Math.max(
      Math.floor((this.room - needs.reduce((sum, need) => sum + need)) / needs.length),
      0,
    );
    return needs.map((need) => Math.max(need, Math.min(need + share, widest)));
  }

  /** @param {Cell} cell @param {Spot} spot */
  #fill(cell, spot) {
    cell.version = this.#version;
    fill(cell, this.sheet(), spot);
  }
}

/**
 * Rows and cells lie in the flow, with margins in place of those that are left out.
 * @param {Axis} axis @param {number[]} drawn @param {string} edge @param {string} size
 */
function styles(axis, drawn, edge, size) {
  const gap = (/** @type {number} */ k) => (k ? axis.starts[drawn[k]] - axis.starts[drawn[k - 1] + 1] : 0);
  const margin = (/** @type {number} */ k) => (k && axis.isFixed(drawn[k]) ? "auto" : `${gap(k)}px`);
  return Object.fromEntries(
    drawn.map((index, k) => [index, `${size}:${axis.sizes[index]}px;margin-${edge}:${margin(k)}`]),
  );
}

/** @param {Box} box @param {string} style */
function place(box, style) {
  if (box.placed !== style) box.element.style.cssText = box.placed = style;
}

/**
 * Makes the children of `parent` those that are wanted, in order, and never moves one that stays.
 * @template {{ element: HTMLElement }} T
 * @param {Map<number, T>} drawn @param {number[]} wanted @param {HTMLElement} parent @param {(index: number) => T} create
 */
function reconcile(drawn, wanted, parent, create) {
  for (const [index, { element }] of drawn) {
    if (wanted.includes(index)) continue;
    element.remove();
    drawn.delete(index);
  }
  /** @type {HTMLElement | null} */
  let next = null;
  for (const index of [...wanted].reverse()) {
    let child = drawn.get(index);
    if (!child) {
      drawn.set(index, (child = create(index)));
      parent.insertBefore(child.element, next);
    }
    next = child.element;
  }
}
