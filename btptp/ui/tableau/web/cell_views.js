/** @import { CellView, Data, Link, Measure, Part, TableName } from "./types.js" */
/** @import { Model } from "./model.js" */
import { phaseOf } from "./links.js";
import { grouped, titled } from "./text.js";

export const FORMAL = ["Phase I", "Phase II"];
const LONGEST_MARK = 5;

/** "Road (Phase I)". @param {Data} data @param {1 | 2} phase */
export function phaseTitle({ phases }, phase) {
  const [own, formal] = [phases[phase - 1], FORMAL[phase - 1]];
  return own === formal ? own : titled(own, formal);
}

/** The phases' own names if both are short, or else their numerals. @param {Data} data */
export const marks = ({ phases }) =>
  phases.every((name) => name.length <= LONGEST_MARK) ? phases : ["I", "II"];

/** @param {Data} data @param {1 | 2} phase @returns {Part} */
export function phaseMark(data, phase) {
  const text = marks(data)[phase - 1];
  return { text, kind: `mark phase${/^I+$/.test(text) ? " numeral" : ""}`, measure: "phase" };
}

/** The fields of a pair with no link, which show when it is pointed at. @param {Record<string, number>} room @returns {Part[]} */
export const vacantView = (room) => [
  { text: "", kind: "mark phase missing", measure: "phase" },
  .../** @type {Measure[]} */ (Object.keys(room)).map((measure) => ({
    text: "",
    kind: `figure ${measure} missing`,
    measure,
    digits: room[measure],
  })),
];

/** @param {string} text @param {string} kind @param {string} help @returns {CellView} */
export const heading = (text, kind, help = "") => ({
  kind,
  label: text,
  lines: [{ kind: "", parts: [{ text, kind: "words" }] }],
  help,
});

/** @param {Model} model @param {TableName} table @param {number} row @param {number} field @returns {CellView} */
export function fieldView(model, table, row, field) {
  const { title, help, choices, wordy } = model.data.tables[table].fields[field];
  const { text, implied, fault, pending } = model.cell(table, row, field);
  const state = fault ? (text ? "faulty" : "missing") : implied ? "estimated" : "";
  const shown = implied ? `≈${grouped(implied)}` : grouped(text);
  const spoken = implied ? `${implied}, worked out` : text || (fault ? "missing" : "blank");
  return {
    kind: `field${choices.length ? " choice" : ""}`,
    label: `${model.names(table)[row]}, ${title} ${spoken}`,
    lines: [
      {
        kind: `${state}${pending ? " pending" : ""}`,
        parts: [{ text: shown, kind: `${wordy && state !== "missing" ? "words" : "figure"} ${state}` }],
      },
    ],
    fault,
    help,
  };
}

/**
 * One link, as a line of its cell and in words.
 * @param {Data} data
 * @param {Link} link
 * @param {Partial<Record<Measure, string>>} faults
 * @param {Partial<Record<Measure, number>>} room the figures to show, with the digits of their column
 * @param {string | undefined} load
 */
export function linkView(data, link, faults, room, load) {
  const phase = phaseOf(link);
  /** @param {Measure} measure */
  const state = (measure) => {
    if (!link[measure]) return measure === "capacity" || measure === "distance" ? "" : "missing";
    return faults[measure] ? "faulty" : link.estimated.includes(measure) ? "estimated" : "";
  };
  /** @param {Measure} measure @returns {Part} */
  const part = (measure) => {
    const sign = state(measure) === "estimated" ? "≈" : "";
    const text = sign + grouped(link[measure]);
    return { text, kind: `figure ${measure} ${state(measure)}`, measure, digits: room[measure] };
  };
  /** @param {Measure} measure */
  const spoken = (measure) =>
    `${measure} ${link[measure] || "missing"}${state(measure) === "estimated" ? " (estimated)" : ""}`;

  const extras = /** @type {const} */ (["capacity", "distance"]).filter((measure) => link[measure]);
  const faulty = /** @type {Measure[]} */ (Object.keys(faults)).some((measure) => link[measure]);
  const kinds = [
    `phase${phase ?? 0}`,
    link.closed && "closed",
    faulty && "faulty",
    link.pending && "pending",
  ];
  const words = [
    spoken("cost"),
    spoken("time"),
    phase ? data.phases[phase - 1] : spoken("phase"),
    ...extras.map(spoken),
  ];
  /** @type {Part} */
  const unknownPhase = { text: link.phase && "?", kind: `mark phase ${state("phase")}`, measure: "phase" };
  return {
    kind: [...kinds, extras.some((measure) => !(measure in room)) && "more"].filter(Boolean).join(" "),
    parts: [
      phase ? phaseMark(data, phase) : unknownPhase,
      .../** @type {Measure[]} */ (Object.keys(room)).map(part),
    ],
    label: [...words, link.closed && "closed", link.barred && "no access", load && `carries ${load}`]
      .filter(Boolean)
      .join(", "),
  };
}
