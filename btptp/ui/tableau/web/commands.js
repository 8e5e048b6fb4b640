/** @import { Choice, Entry, Layer, Measure, Spot, TableName, Tag } from "./types.js" */
/** @import { App } from "./app.js" */
import { ask } from "./dialogs.js";
import { spotsIn } from "./selection.js";
import { TableauSheet } from "./tableau_sheet.js";
import { counted } from "./text.js";

const MOST_CELLS = 1_000_000;
const STEMS = { sources: "S", destinations: "D", items: "Item ", vehicles: "Vehicle " };

/** Names that are not taken yet: S4, S5. @param {TableName} table @param {string[]} names @param {number} count */
export function freshNames(table, names, count) {
  const taken = new Set(names);
  const fresh = [];
  for (let k = names.length + 1; fresh.length < count; k++)
    if (!taken.has(STEMS[table] + k)) fresh.push(STEMS[table] + k);
  return fresh;
}

/** What keys, buttons and menus do to the selection. */
export class Commands {
  /** @param {App} app */
  constructor(app) {
    this.app = app;
  }

  /** The part of the selection that holds links, or could. Null if there is none. */
  get block() {
    const { range } = this.app.selection;
    const { body, across } = this.app.sheet;
    const [top, left] = [Math.max(range.top, body.top), Math.max(range.left, body.left)];
    const [bottom, right] = [Math.min(range.bottom, body.bottom), Math.min(range.right, body.right)];
    return across && top <= bottom && left <= right ? { top, left, bottom, right } : null;
  }

  /** Whether the selection can be gone through cell by cell. If not, it says so. */
  isManageable() {
    const { top, left, bottom, right } = this.app.selection.range;
    const fits = (bottom - top + 1) * (right - left + 1) <= MOST_CELLS;
    if (!fits) this.app.say("error", `Select at most ${counted(MOST_CELLS, "cell")} for this.`);
    return fits;
  }

  /**
   * Makes typing go into this field of the links. From a margin or a name, it goes to that line's first link,
   * or else the next figure would land where the cursor was.
   * @param {Measure} measure
   */
  typeInto(measure) {
    const { app } = this;
    const { body } = app.sheet;
    const { row, column } = app.selection.active;
    const link = {
      row: row > body.bottom ? body.top : Math.max(row, body.top),
      column: column > body.right ? body.left : Math.max(column, body.left),
    };
    if (link.row !== row || link.column !== column) app.selection.goTo(link, 0);
    app.choose(measure === "capacity" || measure === "distance" ? { measure, extra: measure } : { measure });
  }

  /** The active link's phase. Null if it has none yet, or there is no link. */
  get phase() {
    const { sheet, selection } = this.app;
    return sheet instanceof TableauSheet ? sheet.phaseAt(selection.active, selection.activeLane) : null;
  }

  /** A link with no phase gets the one on show, or the first. */
  switchPhase() {
    const { phase } = this;
    if (phase) this.tag(phase === 1 ? 2 : 1);
    else this.tag(this.app.options.layer ?? 1);
  }

  /** False if nothing is still to fill in. */
  goToBlank() {
    const { app } = this;
    const blank = app.sheet instanceof TableauSheet && app.sheet.firstBlank();
    if (!blank) return false;
    app.selection.goTo(blank.spot, blank.lane);
    app.choose({ measure: blank.measure });
    return true;
  }

  /** @param {Tag} tag */
  tag(tag) {
    const { app, block } = this;
    const { sheet, selection, model } = app;
    if (!block || !sheet.across)
      return app.say("warning", "That is for links. Select some cells, rows or columns first.");
    const down = model.names(sheet.down).slice(block.top - 1, block.bottom);
    const across = model.names(sheet.across).slice(block.left - 1, block.right);
    const [sources, destinations] = app.options.turned ? [across, down] : [down, across];
    /** @param {Layer} layer @param {number | null} lane */
    const send = (layer, lane) => app.post([{ do: "tag", tag, sources, destinations, layer, lane }]);
    if (selection.single && !(tag === "closed" && sheet.lanes(selection.active) > 1))
      send(app.options.layer, selection.activeLane);
    else if (tag !== "closed" && tag !== "removed") send(app.options.layer, null);
    else if (this.isManageable())
      this.inWhichPhase(spotsIn(block), tag === "closed" ? "Close" : "Remove", true, (layer) =>
        send(layer, null),
      );
  }

  /**
   * Asks only if one of the cells shows two links.
   * @param {Spot[]} spots @param {string} verb @param {boolean} offerBoth @param {(layer: Layer) => void} act
   */
  inWhichPhase(spots, verb, offerBoth, act) {
    const { app } = this;
    const { phases } = app.model.data;
    const doubled = app.options.layer ? 0 : spots.filter((spot) => app.sheet.lanes(spot) > 1).length;
    if (!doubled) return act(app.options.layer);
    const choices = /** @type {const} */ ([1, 2]).map((phase) => ({
      label: `${verb} ${phases[phase - 1]} only`,
      act: () => act(phase),
    }));
    if (spots.length === 1 && app.selection.activeLane) choices.reverse(); // the outlined link is the default
    const subject =
      spots.length === 1
        ? "This pair has"
        : `${counted(doubled, "pair")} here ${doubled === 1 ? "has" : "have"}`;
    const both = offerBoth ? [{ label: `${verb} both`, act: () => act(null) }] : [];
    ask(app, `${subject} a link in each phase. Which do you mean?`, [...choices, ...both]);
  }

  /** Gives every selected cell but the names the same text. A blank clears them. @param {string} text */
  fill(text) {
    const { app } = this;
    const { sheet, selection } = app;
    if (!this.isManageable()) return;
    const spots = spotsIn(selection.range).filter(({ row, column }) => row && column);
    if (selection.single)
      return app.post(sheet.steps(spots.map((spot) => ({ ...spot, lane: selection.activeLane, text }))));
    this.inWhichPhase(spots, text ? "Fill" : "Clear", true, (layer) => {
      /** @type {Entry[]} */
      const entries = spots.flatMap((spot) => {
        const lanes = layer ? 1 : Math.max(sheet.lanes(spot), 1);
        return Array.from({ length: lanes }, (_, lane) => ({ ...spot, lane, layer, text }));
      });
      app.post(sheet.steps(entries));
    });
  }

  /** Adds a row under a stand-in name, ready to be typed over. @param {TableName} table */
  add(table) {
    const { app } = this;
    const names = app.model.names(table);
    app.post([{ do: "add", table, names: freshNames(table, names, 1) }]);
    this.edit(
      table === app.sheet.down ? { row: names.length + 1, column: 0 } : { row: 0, column: names.length + 1 },
    );
  }

  /** @param {Spot} spot */
  edit(spot) {
    this.app.selection.goTo(spot);
    this.app.editor.start();
  }

  /** What can be done to the places, items or vehicles that a cell belongs to. @returns {Choice[]} */
  onHeadings() {
    const { app } = this;
    const { sheet, selection, model } = app;
    const { range, active } = selection;
    const at = selection.heading ?? active;
    const ways = [
      {
        table: sheet.down,
        first: range.top,
        last: range.bottom,
        heading: { row: at.row, column: 0 },
        applies: at.row > 0,
      },
      {
        table: sheet.across,
        first: range.left,
        last: range.right,
        heading: { row: 0, column: at.column },
        applies: at.column > 0,
      },
    ];
    return ways.flatMap(({ table, first, last, heading, applies }) => {
      if (!table || !(applies || !(at.row || at.column))) return [];
      const { noun } = model.data.tables[table];
      const names = applies ? model.names(table).slice(Math.max(first - 1, 0), last) : [];
      const which = names.length === 1 ? names[0] : counted(names.length, noun);
      const remove = () => {
        app.post([{ do: "remove", table, names }]);
        selection.goTo(active);
        app.say("aside", `Removed ${which}. Undo brings ${names.length === 1 ? "it" : "them"} back.`);
      };
      return [
        ...(names.length === 1 ? [{ label: `Rename ${which}`, act: () => this.edit(heading) }] : []),
        ...(names.length ? [{ label: `Remove ${which}`, act: remove }] : []),
        { label: `Add ${table === "items" ? "an" : "a"} ${noun}`, act: () => this.add(table) },
      ];
    });
  }

  nextFault() {
    const { sheet, selection } = this.app;
    const order = (/** @type {Spot} */ spot) => spot.row * sheet.columns + spot.column;
    const spots = sheet.faulty().sort((a, b) => order(a) - order(b));
    const next = spots.find((spot) => order(spot) > order(selection.active)) ?? spots[0];
    if (!next) return this.app.say("aside", "There is no fault here.");
    selection.goTo(next, 0);
    this.app.redraw(next);
  }

  /** Selects the line of the next heading that holds the text. @param {string} text @param {boolean} onward */
  find(text, onward) {
    const { app } = this;
    const { sheet, selection, model } = app;
    const wanted = text.trim().toLowerCase();
    if (!wanted) return;
    const found = [sheet.down, sheet.across].flatMap((table, way) =>
      (table ? model.names(table) : []).flatMap((name, k) =>
        name.toLowerCase().includes(wanted)
          ? [way ? { row: 0, column: k + 1 } : { row: k + 1, column: 0 }]
          : [],
      ),
    );
    if (!found.length) return app.say("aside", `No name here holds “${text}”.`);
    const { row, column } = selection.heading ?? selection.active;
    const current = onward ? found.findIndex((spot) => spot.row === row && spot.column === column) : -1;
    const heading = found[(current + 1) % found.length];
    selection.selectLines(heading);
    app.say("", "");
    app.redraw(heading);
  }
}
