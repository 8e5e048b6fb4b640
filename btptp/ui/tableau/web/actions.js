// Everything that the toolbar can do to the tableau, and which of it this problem has a use for.
/** @import { Choice, Layer, Measure, Tag } from "./types.js" */
/** @import { App } from "./app.js" */
import { askForRule, removingLinks, showKeys } from "./menus.js";
import { MEASURE_KEYS, TAG_KEYS } from "./shortcuts.js";

/**
 * @typedef {object} Button
 * @property {string} text
 * @property {string} [group] the buttons that it is joined to
 * @property {string} [kind] its class
 * @property {boolean} [pressed]
 */
/** @typedef {Choice & { button?: Button | false }} Action a line of the More menu, unless its button is on show */

/** @template T @param {Record<string, T>} keys @param {T} value */
const keyFor = (keys, value) =>
  Object.keys(keys)
    .find((key) => keys[key] === value)
    ?.toUpperCase();

/** @param {App} app @returns {Action[]} */
export const actions = (app) => [
  ...tagging(app),
  { label: "Tag by a rule", act: () => askForRule(app) },
  removingLinks(app),
  ...typing(app),
  ...viewing(app),
  { label: "Go to the next fault", key: "F8", act: () => app.commands.nextFault() },
  { label: "Keys", act: () => showKeys(app) },
];

/** @param {App} app @returns {Action[]} */
function tagging({ model, commands }) {
  const { phases, features } = model.data;
  /** @param {Tag} tag @param {string} label @param {Button | false} button */
  const action = (tag, label, button) => ({
    label,
    key: keyFor(TAG_KEYS, tag),
    act: () => commands.tag(tag),
    button,
  });
  const group = "Tag the selection";
  return [
    action(1, `Make ${phases[0]}`, { text: phases[0], group, kind: "phase1" }),
    action(2, `Make ${phases[1]}`, { text: phases[1], group, kind: "phase2" }),
    action("closed", "Close", { text: "Close", group, kind: "spare" }),
    action("open", "Reopen", features.includes("closed") && { text: "Reopen", group, kind: "spare" }),
  ];
}

/** @param {App} app @returns {Action[]} */
function typing(app) {
  const { extra } = app.options;
  /** @type {[Measure, string][]} */
  const fields = [
    ["cost", "costs"],
    ["time", "times"],
    ["phase", "phases"],
    ["capacity", "capacities"],
    ["distance", "distances (km)"],
  ];
  return fields.map(([measure, words]) =>
    measure === extra
      ? { label: `Hide ${words}`, act: () => app.choose({ extra: null, measure: "cost" }) }
      : {
          label: `Type ${words}`,
          key: keyFor(MEASURE_KEYS, measure),
          act: () => app.commands.typeInto(measure),
        },
  );
}

/** @param {App} app @returns {Action[]} */
function viewing(app) {
  const { options, model } = app;
  const { phases, features } = model.data;
  /** @type {[Layer, string][]} */
  const layers = [
    [null, "All links"],
    [1, `${phases[0]} only`],
    [2, `${phases[1]} only`],
  ];
  const layered = model.links.lanes > 1 || options.layer !== null;
  const { plan, turned } = options;
  return [
    ...layers
      .filter(([layer]) => layer || layered)
      .map(([layer, text]) => ({
        label: `Show ${layer ? text : text.toLowerCase()}`,
        act: () => app.choose({ layer }),
        button: layered && { text, group: "Show", pressed: layer === options.layer },
      })),
    {
      label: plan ? "Hide the chosen plan" : "Chosen plan",
      act: () => app.choose({ plan: !plan }),
      button: (plan || features.includes("complete")) && { text: "Chosen plan", pressed: plan },
    },
    {
      label: turned ? "Sources as rows" : "Destinations as rows",
      act: () => app.choose({ turned: !turned }),
    },
  ];
}
