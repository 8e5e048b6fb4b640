/** @import { Choice, Entry, Layer, Range, Spot, Step } from "./types.js" */
/** @import { App } from "./app.js" */
import { blockFrom, blockText, splitAtSpaces } from "./block_text.js";
import { freshNames } from "./commands.js";
import { ask } from "./dialogs.js";
import { counted, largest, span } from "./text.js";

/** @param {App} app */
export function copied({ sheet, selection }) {
  const { top, left, bottom, right } = selection.range;
  /** @param {Spot} spot */
  const cell = (spot) => {
    const alone = selection.single && sheet.lanes(spot) > 1;
    return alone ? sheet.copied(spot).split(" | ")[selection.activeLane] : sheet.copied(spot);
  };
  return blockText(span(top, bottom).map((row) => span(left, right).map((column) => cell({ row, column }))));
}

/** @param {App} app @param {string} text */
export function paste(app, text) {
  if (!text) return;
  const block = blockFrom(text);
  const { top, left } = app.selection.range;
  const inNames = !app.sheet.across || (top === 0) !== (left === 0);
  const spaced = inNames ? null : splitAtSpaces(block);
  if (!spaced) return pasteBlock(app, block);
  const { rows, certain } = spaced;
  if (top === 0 && rows[0].length < rows[1]?.length) rows[0].unshift(""); // the corner was left blank
  if (certain) return pasteBlock(app, rows);
  const size = `${counted(rows.length, "row")} of up to ${counted(largest(rows.map((row) => row.length)), "cell")}`;
  ask(app, "Do the spaces in this text separate its cells?", [
    { label: `Yes, paste ${size}`, act: () => pasteBlock(app, rows) },
    { label: "No, each line is one cell", act: () => pasteBlock(app, block) },
  ]);
}

/** @param {App} app @param {string[][]} block */
function pasteBlock(app, block) {
  const { sheet, selection } = app;
  const [height, width] = [block.length, largest(block.map((row) => row.length))];
  const { top, left } = selection.range;
  if (height * width === 1) {
    const entry = { ...selection.active, lane: selection.activeLane, text: block[0][0] };
    return selection.single ? app.post(sheet.steps([entry])) : app.commands.fill(entry.text);
  }
  const entries = block.flatMap((cells, k) =>
    cells.map((text, c) => ({ row: top + k, column: left + c, lane: 0, text })),
  );
  const area = { top, left, bottom: top + height - 1, right: left + width - 1 };
  const choices = waysToPaste(app, entries, area);
  if (choices.length === 1 && choices[0].label === "") return choices[0].act();
  ask(
    app,
    `This block of ${counted(height, "row")} and ${counted(width, "column")} does not fit here.`,
    choices,
  );
}

/** One with no label, if the block fits. @param {App} app @param {Entry[]} entries @param {Range} area @returns {Choice[]} */
function waysToPaste(app, entries, area) {
  const { sheet, model } = app;
  const { body, margins } = sheet;
  // A block that starts in a margin belongs in it.
  const bottom = margins ? Math.max(body.bottom, area.top) : body.bottom;
  const right = margins ? Math.max(body.right, area.left) : body.right;
  const [down, across] = [Math.max(area.bottom - bottom, 0), Math.max(area.right - right, 0)];
  const fitting = entries.filter(({ row, column }) => row <= bottom && column <= right);
  if (!down && !across) return [{ label: "", act: () => write(app, entries, []) }];

  /** @param {number} rows @param {number} columns @returns {{ steps: Step[], words: string } | null} */
  const growth = (rows, columns) => {
    if ((columns && (!sheet.across || right > body.right)) || (rows && bottom > body.bottom)) return null;
    const ways = /** @type {const} */ ([
      [sheet.down, rows],
      [sheet.across, columns],
    ]);
    const added = ways.flatMap(([table, count]) =>
      table && count ? [{ table, names: freshNames(table, model.names(table), count) }] : [],
    );
    const words = added
      .map(({ table, names }) => counted(names.length, model.data.tables[table].noun))
      .join(" and ");
    return { steps: added.map((step) => ({ do: "add", ...step })), words };
  };
  /** @type {Choice[]} */
  const choices = [];
  const grown = growth(down, across);
  if (grown) choices.push({ label: `Add ${grown.words}`, act: () => write(app, entries, grown.steps) });
  const around =
    margins &&
    bottom === body.bottom &&
    right === body.right &&
    growth(Math.max(down - 1, 0), Math.max(across - 1, 0));
  if (around) {
    const [ofRows, ofColumns] = sheet.down === "sources" ? ["supply", "demand"] : ["demand", "supply"];
    const uses = [across && `the last column as ${ofRows}`, down && `the last row as ${ofColumns}`]
      .filter(Boolean)
      .join(" and ");
    choices.push({
      label: `${around.words ? `Add ${around.words}, with` : "Take"} ${uses}`,
      act: () => write(app, entries, around.steps),
    });
  }
  return fitting.length
    ? [...choices, { label: "Paste only what fits", act: () => write(app, fitting, []) }]
    : choices;
}

/** @param {App} app @param {Entry[]} entries @param {Step[]} first steps that make room */
function write(app, entries, first) {
  const { body } = app.sheet;
  const single = entries.filter(
    ({ row, column, text }) => !text.includes("|") && row <= body.bottom && column <= body.right,
  );
  app.commands.inWhichPhase(single, "Paste into", false, (/** @type {Layer} */ layer) => {
    const steps = app
      .sheetAfter(first)
      .steps(entries.map((entry) => ({ ...entry, layer: entry.text.includes("|") ? undefined : layer })));
    if (!app.post([...first, ...steps])) return;
    app.selection.goTo(entries[0]);
    app.selection.extendTo(entries[entries.length - 1]);
    app.redraw();
  });
}
