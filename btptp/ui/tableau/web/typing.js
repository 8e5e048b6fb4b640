// From what was typed into links to the steps that Python is sent.
/** @import { Block, Layer, Measure, Step } from "./types.js" */

/** @typedef {{ source: number, destination: number, layer: Layer, lane: number, text: string }} Typed */

/** Both halves hold a digit, so "n/a" and "12 €/t" are not pairs. */
const HALF = String.raw`([^/()]*\d[^/()]*)`;
const PAIR = new RegExp(String.raw`^${HALF}(?:/${HALF}|\(${HALF}\))$`);
const LONGEST_PAIR = 120;

/**
 * The fields that a text sets. "6/5" and "6 (5)" are a cost and a time.
 * @param {string} text @param {Measure} measure the field that it was typed into
 * @returns {[Measure, string][]}
 */
export function fieldsOf(text, measure) {
  const mayBePair = measure !== "capacity" && measure !== "distance" && text.length <= LONGEST_PAIR;
  const pair = mayBePair && PAIR.exec(text);
  if (!pair) return [[measure, text]];
  return [
    ["cost", pair[1].trim()],
    ["time", (pair[2] ?? pair[3]).trim()],
  ];
}

/**
 * A step for each field that is set. "12 | 30" gives a pair a text for each phase.
 * @param {Measure} measure
 * @param {Typed[]} typed
 * @param {string[]} sources every source's name
 * @param {string[]} destinations
 */
export function typingSteps(measure, typed, sources, destinations) {
  /** @type {Map<Measure, Typed[]>} */
  const byField = new Map();
  for (const link of typed.flatMap(byPhase)) {
    for (const [field, text] of fieldsOf(link.text, measure)) {
      if (!byField.has(field)) byField.set(field, []);
      byField.get(field)?.push({ ...link, text });
    }
  }
  return Array.from(byField, ([field, links]) => typingStep(field, links, sources, destinations));
}

/** @param {Typed} link @returns {Typed[]} */
function byPhase(link) {
  const parts = link.text.split("|");
  if (parts.length !== 2) return [link];
  const phases = link.layer ? [link.layer] : /** @type {const} */ ([1, 2]);
  return phases.map((layer) => ({ ...link, layer, lane: 0, text: parts[layer - 1].trim() }));
}

/**
 * It names each place once, so its size is that of the texts.
 * @param {Measure} measure @param {Typed[]} typed @param {string[]} sources @param {string[]} destinations
 * @returns {Step}
 */
function typingStep(measure, typed, sources, destinations) {
  const rows = ranks(typed.map(({ source }) => source));
  const columns = ranks(typed.map(({ destination }) => destination));
  /** @type {Block[]} */
  const blocks = [];
  for (const { source, destination, layer, lane, text } of typed) {
    let block = blocks.find((other) => other.layer === layer && other.lane === lane);
    if (!block) {
      block = { layer, lane, texts: Array.from(rows, () => Array(columns.size).fill(null)) };
      blocks.push(block);
    }
    block.texts[rows.get(source) ?? 0][columns.get(destination) ?? 0] = text;
  }
  return {
    do: "type",
    measure,
    sources: Array.from(rows.keys(), (source) => sources[source]),
    destinations: Array.from(columns.keys(), (destination) => destinations[destination]),
    blocks,
  };
}

/** Numbers the distinct places from 0, in the order that they come. @param {number[]} places */
const ranks = (places) => new Map(Array.from(new Set(places), (place, rank) => [place, rank]));
