// How large the tableau's cells are. Lengths are in pixels at a zoom of 1, where the type is 14 px.
/** @import { Side } from "./types.js" */
/** @import { TableauSheet } from "./tableau_sheet.js" */
import { marks } from "./cell_views.js";
import { digitWidth, digits, largest, pixels, span, wrapped } from "./text.js";

const HEAD = 44;
const LEAST_DIGITS = 3;
const COMPACT = { line: 23, mostLines: 4, widest: 190 };
const PAPER = { lowest: 44, tallest: 76, widest: 112, mostPlaces: 30 };
/** Each this many pixels of the window's height allow one step of zoom: 22 px type on a laptop. */
const WINDOW_PER_ZOOM = 480;
const MOST_ZOOM = 2.3;
/** The paper's cell is the narrower one, so what fits a laptop keeps it on a phone, and scrolls. */
const LAPTOP_WIDTH = 900;
/** The page above the grid, and the legend and messages below it. */
const AROUND_THE_GRID = 295;

export const gridHeight = () => Math.max(innerHeight - AROUND_THE_GRID, 260);

/** The largest zoom at which the paper's cell fits, or null if it does not. @param {TableauSheet} sheet @param {number} width */
export function fittingZoom(sheet, width) {
  const { rows, columns, model } = sheet;
  if (model.links.lanes > 1 || Math.max(rows, columns) - 2 > PAPER.mostPlaces) return null;
  /** @param {number} zoom @param {number} room */
  const fits = (zoom, room) => {
    const sizes = new Sizes(sheet, zoom);
    const across = span(0, columns - 1).reduce((sum, column) => sum + sizes.width(column), 0);
    return (
      across <= room &&
      2 * sizes.heights.head + (rows - 2) * Math.floor(PAPER.lowest * zoom) < gridHeight() - 2
    );
  };
  const tenths = span(11, Math.floor(10 * Math.min(innerHeight / WINDOW_PER_ZOOM, MOST_ZOOM))).reverse();
  const largestFit = tenths.map((tenth) => tenth / 10).find((zoom) => fits(zoom, width));
  return largestFit ?? (fits(1, Math.max(width, LAPTOP_WIDTH)) ? 1 : null);
}

export class Sizes {
  /** @param {TableauSheet} sheet @param {number | null} zoom of the paper's cell; null for the compact one */
  constructor(sheet, zoom) {
    const { model, options, rows } = sheet;
    this.sheet = sheet;
    this.paper = zoom !== null;
    this.zoom = zoom ?? 1;
    /** Names grow less than figures do. */
    this.headingZoom = Math.max(0.7 * this.zoom, 1);
    this.widest = this.paper ? Math.floor(PAPER.widest * Math.max(this.zoom, 1.2)) : COMPACT.widest;
    const head = Math.ceil(HEAD * this.headingZoom);
    const lines = options.layer ? 1 : Math.min(model.links.lanes, COMPACT.mostLines);
    const share = (gridHeight() - 2 - 2 * head) / (rows - 2);
    const body = this.paper
      ? Math.max(Math.min(share, PAPER.tallest * this.zoom), PAPER.lowest * this.zoom)
      : Math.max(lines * COMPACT.line + 1, rows <= 10 ? 40 : 30);
    this.heights = { head, body: Math.floor(body) };
    // Room for any load, so that a new plan moves no column. Trips may split goods to three decimal places.
    const anyLoad =
      digits(model.data.goods[sheet.item].sources.replaceAll(",", "")) + (model.data.hasVehicles ? 3.6 : 0);
    /** @type {number} */
    this.loadDigits = options.plan ? largest([anyLoad, ...Object.values(sheet.loads).map(digits)]) : 0;
    this.markWidth = largest([...marks(model.data), "00"].map(pixels));
  }

  /** @param {number} column @returns {number} */
  width(column) {
    const { sheet, zoom, headingZoom } = this;
    const { model, down, across } = sheet;
    const pill = this.loadDigits && this.loadDigits * digitWidth() + 15;
    let [words, figures] = [0, 0];
    if (column === 0) {
      const names = largest(model.names(down).map((name) => Math.min(pixels(name), 170)));
      words = Math.max(names + 34, wrapped(sheet.amountTitle(across), 150) + 16, 96);
    } else if (column > sheet.body.right) {
      const totals = sheet.totals().map((total) => pixels(total) + 6);
      words = Math.max(wrapped(sheet.amountTitle(down), 150), ...totals) + 16;
      figures = largest(model.names(down).map((_, row) => this.#amountWidth(down, row))) + pill;
    } else {
      words = wrapped(model.names(across)[column - 1], 130) + 30;
      figures = Math.max(this.#linkWidth(column), this.#amountWidth(across, column - 1)) + pill;
    }
    return Math.ceil(Math.max(words * headingZoom, figures * zoom));
  }

  /** The digits that each figure has in a column. @param {number} column @returns {Record<string, number>} */
  room(column) {
    const { model, figures, across } = this.sheet;
    return Object.fromEntries(
      figures.map((figure) => [figure, Math.max(model.room(across, column - 1, figure), LEAST_DIGITS)]),
    );
  }

  /** In the paper's cell, the cost stands over the phase, and a third figure over the time. @param {number} column */
  #linkWidth(column) {
    const [cost, ...others] = Object.values(this.room(column)).map((room) => room * digitWidth());
    if (this.paper) return Math.max(cost, this.markWidth) + largest(others) + 24;
    return [cost, ...others].reduce((sum, width) => sum + width + 15, this.markWidth);
  }

  /** @param {Side} side @param {number} place */
  #amountWidth(side, place) {
    const { text, implied } = this.sheet.model.cell(side, place, this.sheet.item);
    return (digits(text || implied) + 1) * digitWidth() + 16;
  }
}
