import assert from "node:assert/strict";
import { test } from "node:test";
import { meaningOf } from "../../btptp/ui/tableau/web/shortcuts.js";

const COMMANDS = "ctpfsxo";

/** The distinct meanings of some keys. */
function meanings(keys, situation) {
  const whole = { on: "link", measure: "cost", phases: ["Phase I", "Phase II"], ...situation };
  return [...new Set([...keys].map((key) => meaningOf(key, whole)))].join();
}

test("a shortcut is a command on every link, margin and heading, in every field", () => {
  for (const measure of ["cost", "time", "phase", "capacity", "distance"]) {
    for (const on of ["link", "margin", "name", "line"]) {
      assert.equal(meanings(COMMANDS, { on, measure }), "command");
      assert.equal(meanings(COMMANDS.toUpperCase(), { on, measure, capsLock: true }), "command");
    }
    for (const on of ["link", "margin"])
      assert.equal(meanings(COMMANDS.toUpperCase(), { on, measure }), "command");
  }
});

test("a shortcut ends a figure that is being typed, and never joins it", () => {
  for (const text of ["", "-", "5", "23,4", "1 234", "5:30", "6/5", "6 (5)", "12 | 30"])
    for (const on of ["link", "margin"]) assert.equal(meanings(COMMANDS, { on, text }), "command", text);
});

test("units and names can still be spelled", () => {
  for (const text of ["12 ", "5 h", "2day", "n", "R"])
    assert.equal(meanings(COMMANDS, { text }), "text", text);
  assert.equal(meanings("hm/(", { text: "5" }), "text");
  assert.equal(meanings(COMMANDS, { on: "name", text: "007" }), "text");
});

test("on a heading, a name's first letter renames it and never lands in a link", () => {
  for (const on of ["name", "line"]) assert.equal(meanings("STMÉmक", { on }), "rename");
  assert.equal(meanings("5", { on: "line" }), "text");
});

test("a phase's own name can be typed as a phase, and only there", () => {
  const phases = ["Truck", "Plane"];
  assert.equal(meanings("tPp", { phases, measure: "phase" }), "text");
  assert.equal(meanings("tPp", { phases, measure: "phase", on: "margin" }), "command");
  assert.equal(meanings("tPp", { phases }), "command");
});

test("a dash is for links only, and a space types nothing", () => {
  assert.equal(meanings("-", { on: "link" }), "text");
  for (const on of ["margin", "name"]) assert.equal(meanings("-", { on }), "refused");
  for (const on of ["link", "margin", "name", "line"]) assert.equal(meanings(" ", { on }), "space");
});
