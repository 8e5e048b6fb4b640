import assert from "node:assert/strict";
import { afterEach, beforeEach, mock, test } from "node:test";
import { MESSAGE_LENGTH, Outbox } from "../../btptp/ui/tableau/web/outbox.js";
import { typingSteps } from "../../btptp/ui/tableau/web/typing.js";

const HALF_THE_LIMIT = 12_500_000;
const adding = (name) => [{ do: "add", table: "sources", names: [name] }];
const [A, B, C] = ["A", "B", "C"].map(adding);
const [UNDO, REDO] = [[{ do: "undo" }], [{ do: "redo" }]];

let clock;

/** Timers that run only when they are told to. Node 20's own mock drops a live one when a spent one is cleared. */
class Clock {
  now = 0;
  #timers = new Set();

  constructor() {
    mock.method(performance, "now", () => this.now);
    mock.method(globalThis, "clearTimeout", (timer) => this.#timers.delete(timer));
    mock.method(globalThis, "setTimeout", (act, wait = 0) => {
      const timer = { act, due: this.now + wait };
      this.#timers.add(timer);
      return timer;
    });
  }

  tick(milliseconds) {
    this.now += milliseconds;
    for (const timer of this.#timers) if (timer.due <= this.now && this.#timers.delete(timer)) timer.act();
  }
}

beforeEach(() => {
  const kept = new Map();
  globalThis.sessionStorage = {
    getItem: (key) => kept.get(key),
    setItem: (key, text) => kept.set(key, text),
  };
  globalThis.requestAnimationFrame = (act) => act();
  clock = new Clock();
});
afterEach(() => mock.reset());

/** Python's end of an outbox. It takes in a message only when it is told to answer. */
class Server {
  messages = [];
  edits = [];
  arriving = "";

  constructor(token = "first") {
    this.token = token;
    this.outbox = new Outbox();
    this.outbox.transmit = (message) => this.messages.push(message);
    this.answer();
  }

  post(...edits) {
    for (const steps of edits) this.outbox.post(steps);
    clock.tick(1);
  }

  answer(notes = []) {
    for (const { number, start, text, ends } of this.messages.at(-1)?.pieces ?? []) {
      assert.deepEqual([number, start], [this.edits.length + 1, this.arriving.length]);
      this.arriving += text;
      if (!ends) continue;
      this.edits.push(JSON.parse(this.arriving));
      this.arriving = "";
    }
    const { token, edits, arriving } = this;
    return this.outbox.acknowledge({ token, applied: edits.length, received: arriving.length, notes });
  }

  get numbers() {
    return this.messages.map(({ pieces }) => pieces.map(({ number }) => number).join());
  }

  get longest() {
    return Math.max(...this.messages.map((message) => Buffer.byteLength(JSON.stringify(message))));
  }
}

test("each message holds every edit that has not been acknowledged", () => {
  const server = new Server();
  server.post(A);
  server.post(B);
  server.answer();
  server.post(C);
  server.answer();
  assert.deepEqual(server.numbers, ["1", "1,2", "3"]);
  assert.deepEqual([server.edits, server.outbox.edits], [[A, B, C], []]);
});

test("a note is given once", () => {
  const server = new Server();
  const notes = [[1, "aside", "No link changed."]];
  server.post(A);
  assert.deepEqual(server.answer(notes), notes);
  server.post(B);
  assert.deepEqual(server.answer(notes), []);
});

test("silence is reported after five seconds, and each retry waits twice as long", () => {
  const server = new Server();
  const after = (milliseconds) => {
    clock.tick(milliseconds);
    return [server.messages.length, server.outbox.overdue];
  };
  server.post(A);
  assert.deepEqual([4900, 200, 9700, 400].map(after).join(" "), "1,false 2,true 2,true 3,true");
  server.answer();
  assert.deepEqual(after(100_000), [3, false]);
});

test("a long run of heavy edits waits for a pause, and is not taken for silence", () => {
  const server = new Server();
  server.outbox.onOverdue = () => assert.fail("The server has answered all that it was sent.");
  for (let k = 0; k < 40; k++) {
    server.outbox.post(A, true);
    clock.tick(300);
    if (k === 0) server.answer();
    server.outbox.keepHolding();
    clock.tick(300);
  }
  assert.equal(server.messages.length, 1);
  clock.tick(200);
  server.answer();
  assert.deepEqual([server.messages.length, server.edits.length], [2, 40]);
});

test("waiting edits are drawn as undo and redo would leave them", () => {
  const server = new Server();
  server.post(A, B, UNDO, UNDO, REDO);
  assert.deepEqual(server.outbox.pending, A);
  server.post(C, REDO);
  assert.deepEqual(server.outbox.pending, [...A, ...C]);
});

for (const wanted of [true, false]) {
  test(`after a refresh, unanswered edits can be ${wanted ? "applied again" : "discarded"}`, () => {
    new Server().post(A, B);
    const server = new Server("second");
    assert.deepEqual([server.outbox.orphans, server.outbox.edits], [[A, B], []]);
    server.outbox.settleOrphans(wanted);
    server.post(C);
    server.answer();
    assert.deepEqual(server.edits, wanted ? [A, B, C] : [C]);
    assert.deepEqual(new Server("third").outbox.orphans, []);
  });
}

test("an edit that cannot be stored is still sent", () => {
  const server = new Server();
  mock.method(sessionStorage, "setItem", () => assert.fail("The storage is full."));
  server.post(A);
  assert.equal(server.outbox.stored, false);
  server.answer();
  assert.deepEqual(server.edits, [A]);
});

test("filling 500 × 1,000 links is one message, however long the names", () => {
  const names = (count) => Array.from({ length: count }, (_, k) => `${k}`.padEnd(200, "क"));
  const [sources, destinations] = [names(500), names(1000)];
  const typed = sources.flatMap((_, source) =>
    destinations.map((_, destination) => ({ source, destination, layer: null, lane: 0, text: "12" })),
  );
  const server = new Server();
  server.post(typingSteps("cost", typed, sources, destinations));
  server.answer();
  const [[step]] = server.edits;
  assert.deepEqual([step.sources, step.destinations], [sources, destinations]);
  assert.equal(step.blocks[0].texts.flat().join(""), "12".repeat(500_000));
  assert.ok(server.longest < HALF_THE_LIMIT);
});

test("long edits go in pieces that arrive whole and in order, even when each is sent again", () => {
  const edits = [A, adding('"'.repeat(MESSAGE_LENGTH)), B, adding("काज़ा 🚚".padEnd(MESSAGE_LENGTH)), C];
  const server = new Server();
  server.post(...edits);
  for (let answers = 0; answers < 4; answers++) {
    clock.tick(5000);
    server.answer();
  }
  assert.deepEqual(server.numbers, ["1,2", "1,2", "2", "2", "2,3,4", "2,3,4", "4,5", "4,5"]);
  assert.ok(server.longest < HALF_THE_LIMIT);
  assert.deepEqual([server.edits, server.outbox.edits, server.outbox.overdue], [edits, [], false]);
});
