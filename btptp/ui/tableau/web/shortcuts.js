// What a character means in the tableau: a command, or the start of some text.
/** @import { Measure, Tag } from "./types.js" */
import { FORMAL } from "./cell_views.js";

/** @type {Record<string, Measure | undefined>} */
export const MEASURE_KEYS = { c: "cost", t: "time", p: "phase" };
/** @type {Record<string, Tag | undefined>} */
export const TAG_KEYS = { f: 1, s: 2, x: "closed", o: "open" };

/**
 * @typedef {object} Situation
 * @property {"link" | "margin" | "name" | "line"} on "line" is a row or column selected by its name
 * @property {Measure} measure
 * @property {string[]} phases their names
 * @property {string} [text] what the open editor holds
 * @property {boolean} [capsLock]
 */

/** Nothing, a dash, a figure, or a cost with its time. A letter after a space or after another letter is a unit's. */
const FIGURES = /^(?:-|[\d\s.,:/|()]*[\d.,:/)])?$/;

/**
 * @param {string} key one character
 * @param {Situation} situation
 * @returns {"text" | "rename" | "command" | "space" | "refused"}
 */
export function meaningOf(key, { on, measure, phases, text, capsLock }) {
  const letter = key.toLowerCase();
  const isCommand = letter in MEASURE_KEYS || letter in TAG_KEYS;
  const onLinks = on === "link" || on === "line";
  const ownNames = phases.filter((name) => !FORMAL.includes(name));
  if (
    onLinks &&
    measure === "phase" &&
    !text &&
    ownNames.some((name) => name.toLowerCase().startsWith(letter))
  )
    return "text";
  if (text !== undefined) return isCommand && on !== "name" && FIGURES.test(text) ? "command" : "text";
  if (key === " ") return "space";
  if (key === "-" && !onLinks) return "refused";
  const isCapital = key !== letter && !capsLock;
  if ((on === "name" || on === "line") && /\p{L}/u.test(key) && (isCapital || !isCommand)) return "rename";
  return isCommand ? "command" : "text";
}
