// A block of cells as the clipboard holds it.
import { oneLine } from "./text.js";

/** A name such as =1+1 must not become a formula in the spreadsheet that it is pasted into. */
const FORMULA = /^'*[=+@]|^'*-(?![\d.]*$|\s*\|)/;

/** Reads tab-separated rows, quoted as spreadsheets quote them. @param {string} text */
export function blockFrom(text) {
  const field = /(?:"((?:[^"]|"")*)"(?=\t|\n|$)|([^\t\n]*))(\t|\n|$)/g;
  /** @type {string[][]} */
  const rows = [[]];
  for (const [, quoted, plain, end] of text.replace(/\r\n?/g, "\n").replace(/\n$/, "").matchAll(field)) {
    const cell = oneLine(quoted?.replaceAll('""', '"') ?? plain);
    rows[rows.length - 1].push(FORMULA.test(cell) ? cell.replace(/^'/, "") : cell);
    if (!end) break;
    if (end === "\n") rows.push([]);
  }
  return rows;
}

/** The inverse of `blockFrom`. @param {string[][]} rows */
export const blockText = (rows) => rows.map((row) => row.map(guarded).join("\t")).join("\n");

/** @param {string} cell */
function guarded(cell) {
  if (FORMULA.test(cell)) return `'${cell}`;
  return cell.includes('"') ? `"${cell.replaceAll('"', '""')}"` : cell;
}
