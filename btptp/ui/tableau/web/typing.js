/** @import { Block, Layer, Measure, Step } from "./types.js" */

/** @typedef {{ source: number, destination: number, layer: Layer, lane: number, text: string }} Typed */

/**
 * The step that gives some links their texts. It names each place once, so its size is that of the texts.
 * @param {Measure} measure
 * @param {Typed[]} typed
 * @param {string[]} sources every source's name
 * @param {string[]} destinations
 * @returns {Step}
 */
export function typingStep(measure, typed, sources, destinations) {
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
