/** @import { Choice, Spot, Tag } from "./types.js" */
/** @import { App } from "./app.js" */
import { phaseTitle } from "./cell_views.js";
import { ask, menu } from "./dialogs.js";
import { make } from "./dom.js";

const RULES = /** @type {const} */ ([
  { words: "slower than", measure: "time", above: true },
  { words: "no slower than", measure: "time", above: false },
  { words: "dearer than", measure: "cost", above: true },
  { words: "no dearer than", measure: "cost", above: false },
]);

const KEYS = [
  ["A click", "Choose a cost or a time, or switch a phase"],
  ["6/5 or 6 (5)", "Set a cost and a time together"],
  ["Enter, Tab", "Go to the same field of the next link, down or across"],
  ["Arrows", "Move, into the margins too. Escape and then Tab leaves the grid."],
  ["Shift or drag", "Select. A heading selects its row or column."],
  ["F2, Escape, Delete", "Edit, give up an edit, clear"],
  ["C, T, P", "Type costs, times or phases"],
  ["F, S", "Tag the selection as the first or second phase"],
  ["X, O", "Close or reopen the selection"],
  ["-", "Close one link"],
  ["Shift+Delete", "Remove links altogether"],
  ["Ctrl+Enter", "Give what was typed to the whole selection"],
  ["Ctrl+C, Ctrl+X, Ctrl+V", "Copy, cut and paste blocks"],
  ["Ctrl+Z, Ctrl+Y", "Undo and redo"],
  ["F8", "Go to the next fault"],
  ["Shift+F10", "Open the menu"],
];

/** What F2 or a double click does. @param {App} app @param {Spot} spot @param {boolean} replace whether typing replaces the text */
export function openCell(app, spot, replace = false) {
  const { sheet, selection, editor } = app;
  if (spot.row !== selection.active.row || spot.column !== selection.active.column) selection.goTo(spot);
  app.redraw(spot);
  const choices = sheet
    .choices(spot)
    .map((text) => ({ label: text, act: () => app.post(sheet.steps([{ ...spot, lane: 0, text }])) }));
  if (choices.length) return menu(app, app.view.cellAt(spot) ?? app.element, choices);
  if (!spot.row && !spot.column) return openMenu(app);
  editor.start();
  if (replace && editor.open) editor.input.select();
}

/** @param {App} app */
export function openMenu(app) {
  const { selection, commands } = app;
  const anchor = app.view.cellAt(selection.heading ?? selection.active) ?? app.view.element;
  menu(app, anchor, [...commands.onHeadings(), ...(commands.block ? [removingLinks(app)] : [])]);
}

/** @param {App} app @returns {Choice} */
export const removingLinks = (app) => ({
  label: "Remove the selected links",
  act: () => app.commands.tag("removed"),
});

/** @param {App} app */
export function showKeys(app) {
  const rows = KEYS.map(([keys, use]) => make("tr", {}, make("th", {}, keys), make("td", {}, use)));
  ask(app, "Keys", [], [make("table", {}, ...rows)], { label: "Done", act() {} });
}

/** @param {App} app */
export function askForRule(app) {
  const { data } = app.model;
  const { layer } = app.options;
  /** @type {Tag[]} */
  const tags = [1, 2, "closed", "open"];
  const titles = tags.map((tag) => (typeof tag === "number" ? phaseTitle(data, tag) : tag));
  const rule = make("select", {}, ...RULES.map(({ words }) => new Option(words)));
  const limit = make("input", { autofocus: true, autocomplete: "off" });
  const result = make("select", {}, ...titles.map((title, k) => new Option(title, title, false, k === 1)));
  const act = () => {
    const { measure, above } = RULES[rule.selectedIndex];
    app.post([{ do: "rule", tag: tags[result.selectedIndex], measure, above, limit: limit.value, layer }]);
  };
  ask(
    app,
    "Tag by a rule",
    [{ label: "Apply the rule", act }],
    [
      make("label", {}, `Every ${layer ? `${data.phases[layer - 1]} ` : ""}link that is`, rule),
      make("label", {}, "This time or cost", limit),
      make("label", {}, "Becomes", result),
    ],
  );
}
