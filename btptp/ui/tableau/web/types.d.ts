// What Python and the browser say to each other, and what the browser's modules share.

export type Side = "sources" | "destinations";
export type TableName = Side | "items" | "vehicles";
export type Measure = "cost" | "time" | "phase" | "capacity" | "distance";
export type Figure = Exclude<Measure, "phase">;
export type Tag = 1 | 2 | "closed" | "open" | "removed";
/** The phase on show, or null for both. */
export type Layer = 1 | 2 | null;

export interface Field {
  key: string;
  title: string;
  help: string;
  choices: string[];
  wordy: boolean;
}

export interface Table {
  noun: string;
  names: string[];
  fields: Field[];
  cells: string[][];
  /** Both by "row,field". */
  implied: Record<string, string>;
  faults: Record<string, string>;
}

export interface Receipt {
  token: string;
  applied: number;
  /** How many characters of the next edit have arrived. */
  received: number;
  notes: [number: number, tone: string, text: string][];
}

/** "blank" is a problem with nothing filled in yet, and "complete" one with no fault. */
export type Feature =
  | "closed"
  | "unlinked"
  | "estimated"
  | "extras"
  | "missing"
  | "faulty"
  | "blank"
  | "complete";

export interface Data extends Receipt {
  sheet: "tableau" | TableName;
  phases: [string, string];
  units: { quantity: string; cost: string; time: string };
  hasVehicles: boolean;
  /** What the tableau holds, which decides what the toolbar and the legend show. */
  features: Feature[];
  tables: Record<TableName, Table>;
  links: string[];
  faults: Record<string, Partial<Record<Measure, string>>>;
  goods: { name: string; unit: string; sources: string; destinations: string }[];
  plan: { title: string; loads: Record<string, string>[] } | null;
}

/** A text for one link of each pair, by source and then destination. Null leaves the link alone. */
export interface Block {
  layer: Layer;
  lane: number;
  texts: (string | null)[][];
}

/** Rows go by their names, so a step that arrives late is refused, and never lands on another row. */
export type Step =
  | { do: "undo" | "redo" }
  | { do: "add" | "remove"; table: TableName; names: string[] }
  | { do: "cells"; table: TableName; cells: [name: string, field: string, text: string][] }
  | { do: "type"; measure: Measure; sources: string[]; destinations: string[]; blocks: Block[] }
  | { do: "tag"; tag: Tag; sources: string[]; destinations: string[]; layer: Layer; lane: number | null }
  | { do: "rule"; tag: Tag; measure: "cost" | "time"; above: boolean; limit: string; layer: Layer };

export interface Edit {
  number: number;
  steps: Step[];
}

/** Part or all of an edit's steps, as JSON. */
export interface Piece {
  number: number;
  start: number;
  text: string;
  ends: boolean;
}

export interface Message {
  token: string;
  pieces: Piece[];
}

export interface Component {
  data: Data;
  parentElement: ShadowRoot;
  setStateValue(name: string, value: unknown): void;
}

export interface Link extends Record<Measure, string> {
  closed: boolean;
  /** Closed because its phase has no access to one of its ends. */
  barred: boolean;
  estimated: Measure[];
  /** Changed by an edit that Python has not yet answered. */
  pending?: boolean;
}

export interface Options {
  /** The field of a link that typing goes into. */
  measure: Measure;
  /** A third figure on show. */
  extra: "capacity" | "distance" | null;
  layer: Layer;
  item: number;
  turned: boolean;
  plan: boolean;
}

export interface Spot {
  row: number;
  column: number;
}

export interface Range {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

export interface Entry extends Spot {
  text: string;
  lane: number;
  /** In place of the phase on show. */
  layer?: Layer;
}

export interface Part {
  text: string;
  kind: string;
  /** The field of a link that it shows. */
  measure?: Measure;
  /** The least width, in digits. */
  digits?: number;
}

export interface CellView {
  kind: string;
  label: string;
  lines: { kind: string; parts: Part[]; label?: string }[];
  /** What is wrong with it, and what else is worth knowing. */
  fault?: string;
  help?: string;
}

/** What a grid shows. Row 0 and column 0 are headings; with margins, so are the last of each. */
export interface Sheet {
  label: string;
  rows: number;
  columns: number;
  margins: boolean;
  heights: { head: number; body: number };
  /** The width that a column may be stretched to. */
  widest: number;
  /** The cells that a block may be pasted into without asking. */
  body: Range;
  /** The tables that run down and across. */
  down: TableName;
  across: TableName | null;
  width(column: number): number;
  view(spot: Spot): CellView;
  /** The like cells that Enter and Tab go through from this one, if they keep to any. */
  run(spot: Spot): Range | null;
  /** How many links a cell shows. */
  lanes(spot: Spot): number;
  /** Null if the cell cannot be edited. */
  text(spot: Spot, lane: number): string | null;
  copied(spot: Spot): string;
  choices(spot: Spot): string[];
  faulty(): Spot[];
  steps(entries: Entry[]): Step[];
}

export interface Choice {
  label: string;
  /** Its shortcut. */
  key?: string;
  act(): void;
}
