import assert from "node:assert/strict";
import { test } from "node:test";
import { fieldsOf, typingSteps } from "../../btptp/ui/tableau/web/typing.js";

const fields = (text, measure) => Object.fromEntries(fieldsOf(text, measure));

/** Each field, layer and rectangle of texts that typing into S1's first links sends. */
function sent(measure, texts, layer = null) {
  const typed = texts.map((text, destination) => ({ source: 0, destination, layer, lane: 0, text }));
  return typingSteps(measure, typed, ["S1"], ["D1", "D2"]).flatMap(({ measure, destinations, blocks }) =>
    blocks.map(({ layer, texts }) => `${measure} ${layer} ${destinations} ${JSON.stringify(texts)}`),
  );
}

test("a cost and a time can be typed together, into any of a link's three fields", () => {
  for (const measure of ["cost", "time", "phase"])
    for (const text of ["6/5", "6 / 5", "6 (5)", "6(5)", "6 ( 5 )"])
      assert.deepEqual(fields(text, measure), { cost: "6", time: "5" });
  assert.deepEqual(fields("$1 234,5 (90 min)", "cost"), { cost: "$1 234,5", time: "90 min" });
});

test("other text is left whole, for Python to judge", () => {
  for (const text of ["n/a", "12 €/t", "6/", "/5", "(5)", "6 (5", "6/5/4", "6/5 (4)", "6 (est.)", ""])
    assert.deepEqual(fields(text, "time"), { time: text });
  assert.deepEqual(fields("6/5", "capacity"), { capacity: "6/5" });
});

test("in a block, a lone figure leaves its link's other field alone", () => {
  assert.deepEqual(sent("time", ["6/5", "7"]), ['cost null D1 [["6"]]', 'time null D1,D2 [["5","7"]]']);
});

test("a bar sets each phase, or only the one on show", () => {
  assert.deepEqual(sent("cost", ["1 | 2/3", "4"]), [
    'cost 1 D1,D2 [["1",null]]',
    'cost 2 D1,D2 [["2",null]]',
    'cost null D1,D2 [[null,"4"]]',
    'time 2 D1 [["3"]]',
  ]);
  assert.deepEqual(sent("cost", ["1 | 2"], 2), ['cost 2 D1 [["2"]]']);
});
