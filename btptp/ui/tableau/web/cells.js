// A cell's element: its contents, its name for screen readers, and whether it is selected.
/** @import { CellView, Sheet, Spot } from "./types.js" */
import { make, setAttribute } from "./dom.js";

/** @typedef {{ element: HTMLElement, content: HTMLElement, drawn: string, marked: string, placed?: string, version: number }} Cell */

/** @param {Spot} spot */
export const idOf = ({ row, column }) => `cell-${row}-${column}`;

/** @param {Spot} spot @returns {Cell} */
export function newCell(spot) {
  const content = make("div", { className: "content", ariaHidden: "true" });
  const element = make("div", { id: idOf(spot), ariaColIndex: String(spot.column + 1) }, content);
  return { element, content, drawn: "", version: -1, marked: "" };
}

/** @param {Cell} cell @param {Sheet} sheet @param {Spot} spot */
export function fill(cell, sheet, spot) {
  const { element } = cell;
  const { row, column } = spot;
  const view = sheet.view(spot);
  const edge = column === 0 ? "first" : sheet.margins && column === sheet.columns - 1 ? "last" : "";
  setAttribute(element, "class", `cell ${view.kind} ${edge}`);
  setAttribute(element, "role", row === 0 ? "columnheader" : column === 0 ? "rowheader" : "gridcell");
  setAttribute(element, "aria-label", view.label);
  setAttribute(element, "aria-invalid", view.fault ? "true" : null);
  setAttribute(element, "aria-description", view.fault || null);
  setAttribute(element, "aria-readonly", sheet.text(spot, 0) === null ? "true" : null);
  setAttribute(
    element,
    "title",
    view.kind === "name" ? view.label : view.kind === "title" ? view.help || null : null,
  );
  const drawn = view.kind + JSON.stringify(view.lines);
  if (drawn !== cell.drawn) cell.content.replaceChildren(...contents(view));
  cell.drawn = drawn;
}

/** @param {Cell} cell @param {"active" | "selected" | "lit" | null} state @param {number} [lane] */
export function mark(cell, state, lane) {
  if (cell.marked === `${state}${lane}`) return;
  cell.marked = `${state}${lane}`;
  setAttribute(cell.element, "aria-selected", String(state === "active" || state === "selected"));
  setAttribute(cell.element, "data-state", state);
  setAttribute(cell.element, "data-lane", lane?.toString() ?? null);
}

/** @param {Pick<CellView, "kind" | "lines">} view */
export function contents({ kind, lines }) {
  const drawn = lines.map((line) => {
    const parts = line.parts.map((part) => {
      const element = make("span", { className: part.kind }, part.text);
      if (part.measure) element.dataset.field = part.measure;
      if (part.digits) element.style.minWidth = `${part.digits}ch`;
      return element;
    });
    return make("div", { className: `line ${line.kind}` }, ...parts);
  });
  return kind === "name" || kind.endsWith("choice")
    ? [...drawn, make("span", { className: "opener" })]
    : drawn;
}
