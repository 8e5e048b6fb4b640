/** @import { Data, Feature, Options, Part } from "./types.js" */
import { FORMAL, marks, phaseMark, phaseTitle } from "./cell_views.js";
import { contents } from "./cells.js";
import { make } from "./dom.js";
import { titled } from "./text.js";

/** @typedef {{ line?: string, part: Part, meaning: string }} Entry a sample of a link's line, and what it means */

/** @type {[Feature, Entry][]} */
const MARKS = [
  ["closed", { line: "closed", part: { kind: "figure", text: "4" }, meaning: "closed" }],
  ["unlinked", { line: "none", part: { kind: "", text: "" }, meaning: "no link" }],
  ["missing", { part: { kind: "figure missing", text: "" }, meaning: "to fill in" }],
  ["estimated", { part: { kind: "figure estimated", text: "≈4" }, meaning: "estimated" }],
  ["faulty", { line: "faulty", part: { kind: "figure faulty", text: "4o" }, meaning: "fault" }],
  ["extras", { line: "more", part: { kind: "", text: "" }, meaning: "has a capacity or distance" }],
];

/** Explains the marks that this tableau has, and no others. */
export class Legend {
  element = make("div", { className: "legend", role: "list", ariaLabel: "Legend" });
  #built = "";

  /** @param {Data} data @param {Options} options */
  draw(data, options) {
    const all = entries(data, options);
    if (JSON.stringify(all) === this.#built) return;
    this.#built = JSON.stringify(all);
    const items = all.map(({ line = "", part, meaning }) => {
      const sample = contents({ kind: "", lines: [{ kind: line, parts: [part] }] });
      return make("span", { role: "listitem" }, ...sample, meaning);
    });
    this.element.replaceChildren(...items);
  }
}

/** @param {Data} data @param {Options} options @returns {Entry[]} */
function entries(data, { extra, item, plan }) {
  const { units, phases, goods, features } = data;
  const { unit } = goods[Math.min(item, goods.length - 1)];
  /** @param {string} measure @param {string} text @param {string} unit */
  const figure = (measure, text, unit) => ({
    line: `for-${measure}`,
    part: { kind: `figure ${measure}`, text },
    meaning: titled(measure, unit),
  });
  /** @param {1 | 2} phase */
  const tag = (phase) => ({
    line: `phase${phase}`,
    part: phaseMark(data, phase),
    meaning: marks(data) === phases ? FORMAL[phase - 1] : phaseTitle(data, phase),
  });
  const sent = data.plan ? `${titled("sent", unit)} in the plan of ${data.plan.title}` : "no plan yet";
  return [
    figure("cost", "4", units.cost && units.quantity ? `${units.cost}/${units.quantity}` : units.cost),
    figure("time", "5", units.time),
    ...(extra ? [figure(extra, "6", extra === "capacity" ? unit : "km")] : []),
    tag(1),
    tag(2),
    ...MARKS.filter(([feature]) => features.includes(feature)).map(([, entry]) => entry),
    ...(plan ? [{ part: { kind: "load", text: "3" }, meaning: sent }] : []),
  ];
}
