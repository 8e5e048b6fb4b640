import assert from "node:assert/strict";
import { test } from "node:test";
import { blockFrom, blockText, splitAtSpaces } from "../../btptp/ui/tableau/web/block_text.js";

/** Rows and cells, set apart by ";" and "¦" to keep each case on a line. */
const block = (cells) => cells.split(";").map((row) => row.split("¦"));

for (const [what, text, cells] of [
  ["one figure", "23,4", "23,4"],
  ["rows that end as on Windows", "1\t2\r\n3\t4\r\n", "1¦2;3¦4"],
  ["rows that end as on an old Mac", "1\t2\r3\t4", "1¦2;3¦4"],
  ["blank cells at either end", "\t2\t\n\t\t6", "¦2¦;¦¦6"],
  ["a blank row", "1\n\n3\n", "1;;3"],
  ["rows of different lengths", "1\t2\n3", "1¦2;3"],
  ["spaces around a cell", " 1 \t Mill Road ", "1¦Mill Road"],
  ["a quoted cell with a tab, a line and a quote", '"a\tb\nc ""d"""\t2', 'a b c "d"¦2'],
  ["a quote that does not wrap its cell", '5" pipe\t"a" b', '5" pipe¦"a" b'],
  ["a quote that is never closed", '"a\t2', '"a¦2'],
  ["a guarded formula", "'=1+1\t'tis", "=1+1¦'tis"],
]) {
  test(`reads ${what}`, () => assert.deepEqual(blockFrom(text), block(cells)));
}

test("nothing that is copied becomes a formula, and figures and dashes stay as they are", () => {
  assert.equal(blockText(block("=1+1¦+a¦@b¦-c;-¦-1.5¦- | 3¦4")), "'=1+1\t'+a\t'@b\t'-c\n-\t-1.5\t- | 3\t4");
});

test("what is copied is pasted back the same", () => {
  const rows = block(`=1+1¦'=2¦"Camp"¦5" pipe;¦12 | 30¦काज़ा¦-`);
  assert.deepEqual(blockFrom(blockText(rows)), rows);
});

for (const [text, cells, certain] of [
  ["4 6 8\n6  8  7\n", "4¦6¦8;6¦8¦7", true],
  ["\n  4,5 - M\n\n 1 2:30 x", "4,5¦-¦M;1¦2:30¦x", true],
  ["6 (5) 7(2) 8 / 3 9/1 12 | 30", "6 (5)¦7(2)¦8 / 3¦9/1¦12 | 30", true],
  ["I II I\nroad air 2", "I¦II¦I;road¦air¦2", true],
  ["4 6 40\n6 8 60\n20 80", "4¦6¦40;6¦8¦60;20¦80", true],
  ["4 6 8\n6 7\n1 2 3", "4¦6¦8;6¦7;1¦2¦3", false],
  ["1 234\n12\n2 500,5", "1¦234;12;2¦500,5", false],
  ["1 h 30", "1¦h¦30", false],
  ["D1 D2\nMill 4 6", "D1¦D2;Mill¦4¦6", false],
]) {
  test(`${JSON.stringify(text)} is split at its spaces${certain ? "" : ", if the user agrees"}`, () =>
    assert.deepEqual(splitAtSpaces(blockFrom(text)), { rows: block(cells), certain }));
}

test("spaces inside a cell do not split it", () => {
  for (const text of [
    "90 min\n5 h",
    "no route",
    "Phase I",
    "6 (5)",
    "12 | 30",
    "1\u202f234\n5\u00a0678",
    "1 2\t3 4",
    " ",
  ])
    assert.equal(splitAtSpaces(blockFrom(text)), null, text);
});
