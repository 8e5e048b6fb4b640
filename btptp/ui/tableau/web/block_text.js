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

/** A cell between spaces. "6 (5)", "6 / 5" and "12 | 30" are one each. */
const SPACED_CELL = /[^ /|]+(?: *[/|] *[^ /|]*| +\([^()]*\))*|[^ ]+/g;
const PLAIN_CELL = /^(?:[-–—]?\d[\d.,:/|() ]*|[-–—∞xm]|ii?|road|air)$/i;
/** One number with its thousands set apart, or several. */
const GROUPED = /^\d{1,3}(?: \d{3})*(?:[.,]\d+)?$/;

/**
 * A block with no tabs in it, split at its spaces. Null if they cannot be what separates its cells, as in
 * "90 min". It is not `certain` if they may belong inside the cells, as in "1 234", or if a cell may be lacking.
 * @param {string[][]} block
 */
export function splitAtSpaces(block) {
  if (block.some((row) => row.length > 1)) return null;
  const lines = block.map(([line]) => line).filter(Boolean);
  const rows = lines.map((line) => [...(line.match(SPACED_CELL) ?? [])]);
  const plain = (/** @type {string[]} */ row) => row.filter((cell) => PLAIN_CELL.test(cell));
  if (rows.every((row) => row.length <= 2 && plain(row).length <= 1)) return null;
  const [width, last] = [rows[0].length, rows[rows.length - 1]];
  const certain =
    rows.every((row) => plain(row).length === row.length) &&
    rows.every((row) => row.length === width || (row === last && row.length === width - 1)) && // the demands
    !lines.every((line) => GROUPED.test(line));
  return { rows, certain };
}
