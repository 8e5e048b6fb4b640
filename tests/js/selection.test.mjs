import assert from "node:assert/strict";
import { test } from "node:test";
import { Selection, holds, spotsIn } from "../../btptp/ui/tableau/web/selection.js";

const [BODY, SUPPLIES, DEMANDS] = [
  { top: 1, left: 1, bottom: 3, right: 4 },
  { top: 1, left: 5, bottom: 3, right: 5 },
  { top: 4, left: 1, bottom: 4, right: 4 },
];

/** On a 3 × 4 tableau, whose pair in row 2 and column 2 has two links. A small table has no runs. */
function selectionAt(row, column, runs = [BODY, SUPPLIES, DEMANDS]) {
  const sheet = {
    rows: 5,
    columns: 6,
    body: BODY,
    lanes: (spot) => (spot.row === 2 && spot.column === 2 ? 2 : 1),
    run: (spot) => runs.find((run) => holds(run, spot)) ?? null,
  };
  const selection = new Selection(() => sheet);
  selection.goTo({ row, column });
  return selection;
}

/** Where each of some like moves ends, as "row,column", with a prime for a pair's second link. */
function walk(selection, count, move) {
  const visit = () => {
    move(selection);
    return `${selection.active.row},${selection.active.column}${selection.activeLane ? "'" : ""}`;
  };
  return Array.from({ length: count }, visit).join(" ");
}

const [down, up] = [(selection) => selection.move(1, 0), (selection) => selection.move(-1, 0)];
const [tab, enter] = [(selection) => selection.tab(1), (selection) => selection.enter(1)];

test("up and down visit each link of a pair, and stop at the edges", () => {
  assert.equal(walk(selectionAt(1, 2), 5, down), "2,2 2,2' 3,2 4,2 4,2");
  assert.equal(walk(selectionAt(3, 2), 5, up), "2,2' 2,2 1,2 0,2 0,2");
});

test("Enter and Tab go from link to link, and never into a margin", () => {
  assert.equal(walk(selectionAt(3, 1), 5, enter), "1,2 2,2 2,2' 3,2 1,3");
  assert.equal(walk(selectionAt(1, 3), 3, tab), "1,4 2,1 2,2");
  assert.equal(
    walk(selectionAt(1, 4), 2, (selection) => selection.enter(-1)),
    "3,3 2,3",
  );
  const lastRow = selectionAt(3, 1);
  assert.equal(`${walk(lastRow, 1, tab)} ${walk(lastRow, 1, enter)}`, "3,2 3,2");
});

test("in a margin, either key goes along it", () => {
  for (const key of [tab, enter]) {
    assert.equal(walk(selectionAt(1, 5), 3, key), "2,5 3,5 3,5");
    assert.equal(walk(selectionAt(4, 2), 3, key), "4,3 4,4 4,4");
  }
});

test("each key says when its run has ended", () => {
  for (const key of ["tab", "enter"]) {
    assert.deepEqual([selectionAt(3, 4)[key](1), selectionAt(1, 1)[key](-1)], [false, false]);
    assert.equal(selectionAt(2, 4)[key](1), true);
  }
});

test("in a small table, Tab goes through every column, and lets the focus go at the end", () => {
  assert.equal(walk(selectionAt(1, 3, []), 3, tab), "1,4 1,5 2,1");
  assert.equal(selectionAt(4, 5, []).tab(1), false);
});

test("after some Tabs, Enter returns to the column where they began", () => {
  const selection = selectionAt(1, 2);
  walk(selection, 2, tab);
  assert.equal(walk(selection, 3, enter), "2,2 2,2' 3,2");
});

test("a block is the same from either corner, and Tab and Enter go round inside it", () => {
  const selection = selectionAt(3, 4);
  selection.extendTo({ row: 2, column: 3 });
  assert.deepEqual(selection.range, { top: 2, left: 3, bottom: 3, right: 4 });
  assert.equal(walk(selection, 4, tab), "2,3 2,4 3,3 3,4");
  assert.equal(walk(selection, 4, enter), "2,3 3,3 2,4 3,4");
  assert.equal(selection.single, false);
});

test("headings select the links of their lines, and never a margin", () => {
  const selection = selectionAt(1, 1);
  selection.selectLines({ row: 2, column: 0 }, { row: 4, column: 0 });
  assert.deepEqual(selection.range, { top: 2, left: 1, bottom: 3, right: 4 });
  selection.selectLines({ row: 0, column: 3 });
  assert.deepEqual(selection.range, { top: 1, left: 3, bottom: 3, right: 3 });
  selection.selectLines({ row: 0, column: 0 });
  assert.deepEqual(selection.range, selection.sheet().body);
});

test("a selection stays inside a sheet that shrinks", () => {
  const selection = selectionAt(1, 1);
  selection.extendTo({ row: 4, column: 5 });
  Object.assign(selection.sheet(), { rows: 3, columns: 4 });
  selection.keepInside();
  assert.deepEqual(selection.range, { top: 1, left: 1, bottom: 2, right: 3 });
});

test("a range lists its spots row by row, and holds no other", () => {
  const range = { top: 1, left: 2, bottom: 2, right: 3 };
  const around = spotsIn({ top: 0, left: 0, bottom: 4, right: 4 });
  assert.deepEqual(
    around.filter((spot) => holds(range, spot)),
    spotsIn(range),
  );
  assert.equal(spotsIn(range).map(Object.values).join(" "), "1,2 1,3 2,2 2,3");
});
