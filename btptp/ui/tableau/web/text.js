// Words and widths. Numbers are only ever dressed here: Python alone reads them.

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @param {string} text */
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** As Python keeps a name. @param {string} text */
export const oneLine = (text) => text.replace(/\p{Cc}/gu, " ").trim();

/** @param {string} label @param {string} unit */
export const titled = (label, unit) => (unit ? `${label} (${unit})` : label);

/** @param {string} text */
export const isFigure = (text) => /^-?\d+(\.\d+)?$/.test(text);

/** Thousands are set apart by a thin space, which reads back if it is typed. A comma would not. @param {string} text */
export const grouped = (text) =>
  isFigure(text)
    ? text.replace(/\d+/, (all) => (all.length > 4 ? all.replace(/\B(?=(\d{3})+$)/g, "\u202f") : all))
    : text;

const LONGEST_WORDS = 14;

/** The room that a cell's text needs, in digits. Words may be cut short; a figure never is. @param {string} text */
export function digits(text) {
  if (text.length < 4) return text.length;
  if (!isFigure(text)) return Math.min(text.length + 1, LONGEST_WORDS);
  return text.length + (grouped(text).length - text.length - Number(text.includes("."))) * 0.4;
}

/** @type {CanvasRenderingContext2D | undefined} */
let ruler;
/** @type {Map<string, number>} */
const measured = new Map();

/** @param {string} text */
export function pixels(text) {
  if (!ruler) {
    ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
    ruler.font = '600 14px "Source Sans", sans-serif';
  }
  if (!measured.has(text)) measured.set(text, Math.ceil(ruler.measureText(text).width));
  return measured.get(text) ?? 0;
}

/** The width of a digit, rounded up. */
export const digitWidth = () => pixels("0000000000") / 10;

/** The width of a heading that may wrap onto a second line. @param {string} text @param {number} most */
export function wrapped(text, most) {
  if (!text.includes(" ")) return Math.min(pixels(text), most);
  const words = text.split(" ");
  const splits = words.map((_, k) =>
    Math.max(pixels(words.slice(0, k).join(" ")), pixels(words.slice(k).join(" "))),
  );
  return Math.min(Math.min(...splits), most);
}

/** @param {number} first @param {number} last */
export const span = (first, last) =>
  Array.from({ length: Math.max(last - first + 1, 0) }, (_, k) => first + k);

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.max(low, Math.min(value, high));

/** @param {number[]} values */
export const largest = (values) => values.reduce((most, value) => Math.max(most, value), 0);
