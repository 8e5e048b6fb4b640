/** @import { Edit, Message, Piece, Receipt, Step } from "./types.js" */
import { afterPaint } from "./dom.js";

const STORED = "btptp-outbox-2";
const FIRST_RETRY = 5000;
const [PAUSE, RUN] = [400, 1500];
/** The most characters of edits in one message. Quoting may double them, and Streamlit hangs up at 25 MB. */
export const MESSAGE_LENGTH = 5_000_000;

/** @type {WeakMap<Step[], string>} */
const written = new WeakMap();

/** As JSON in ASCII, so that it can be cut anywhere, and Python counts its length as we do. @param {Step[]} steps */
function textOf(steps) {
  const escaped = (/** @type {string} */ unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const text = written.get(steps) ?? JSON.stringify(steps).replace(/[^ -~]/g, escaped);
  written.set(steps, text);
  return text;
}

/** Edits that Python has not acknowledged. They outlast a change of tab or page, and a refresh. */
export class Outbox {
  token = "";
  /** @type {Edit[]} */
  edits = [];
  /** Those of a session that has ended. They may or may not have been saved, so the user decides. @type {Step[][]} */
  orphans = [];
  applied = 0;
  /** Whether a refresh would find the edits again. A huge paste may not fit in the browser's storage. */
  stored = true;
  /** Python has been silent for a while. */
  overdue = false;
  /** @type {(message: Message) => void} */
  transmit = () => {};
  onOverdue = () => {};
  #timer = 0;
  /** The number of the last edit that was sent. */
  #sent = 0;
  /** How many characters Python has of the first edit. */
  #received = 0;
  /** The last message had no room for everything, so the rest follows its answer. */
  #full = false;
  #lastPost = -Infinity;
  #hold = 0;

  constructor() {
    try {
      Object.assign(this, JSON.parse(sessionStorage.getItem(STORED) ?? "{}"));
    } catch {
      // Storage may be switched off.
    }
  }

  /**
   * Sending keeps Streamlit busy, so it waits until the edit has been painted.
   * @param {Step[]} steps @param {boolean} heavy whether the answer takes seconds. In a run of such edits,
   * each would only cut the last one's search short, so they wait for a pause in the typing.
   */
  post(steps, heavy = false) {
    this.edits.push({ number: (this.edits.at(-1)?.number ?? this.applied) + 1, steps });
    this.#store();
    const now = performance.now();
    if (heavy && now - this.#lastPost < RUN) this.#holdBack();
    else afterPaint(() => this.flush());
    this.#lastPost = now;
  }

  /** For each key. */
  keepHolding() {
    if (this.#hold) this.#holdBack();
  }

  #holdBack() {
    clearTimeout(this.#hold);
    this.#hold = setTimeout(() => this.flush(), PAUSE);
  }

  flush() {
    if (!this.#full && this.edits.some((edit) => edit.number > this.#sent)) this.send();
  }

  /** A message starts the page again, so each retry waits longer than the last. */
  send(wait = FIRST_RETRY) {
    clearTimeout(this.#timer);
    clearTimeout(this.#hold);
    this.#hold = 0;
    if (!this.edits.length) return;
    const pieces = this.#pieces();
    const last = pieces[pieces.length - 1];
    this.#sent = last.number;
    this.#full = pieces.length < this.edits.length || !last.ends;
    this.transmit({ token: this.token, pieces });
    this.#timer = setTimeout(() => {
      this.overdue = true;
      this.onOverdue();
      this.send(2 * wait);
    }, wait);
  }

  /** As much of what Python lacks as one message holds. */
  #pieces() {
    /** @type {Piece[]} */
    const pieces = [];
    let [start, room] = [this.#received, MESSAGE_LENGTH];
    for (const { number, steps } of this.edits) {
      if (!room) break;
      const whole = textOf(steps);
      const text = whole.slice(start, start + room);
      pieces.push({ number, start, text, ends: start + text.length === whole.length });
      [start, room] = [0, room - text.length];
    }
    return pieces;
  }

  /** Gives the notes on the edits that this receipt is the first to acknowledge. @param {Receipt} receipt */
  acknowledge({ token, applied, received, notes }) {
    if (token !== this.token) {
      this.orphans.push(...this.edits.map((edit) => edit.steps));
      this.edits = [];
      this.#sent = 0;
      this.#full = false;
      this.token = token;
    }
    const fresh = notes.filter(([number]) => this.edits.some((edit) => edit.number === number));
    this.edits = this.edits.filter((edit) => edit.number > applied);
    const goOn = this.#full && (applied > this.applied || received > this.#received);
    [this.applied, this.#received] = [applied, received];
    if (goOn || applied >= this.#sent) {
      this.overdue = this.#full = false;
      clearTimeout(this.#timer);
    }
    if (goOn) this.send();
    this.#store();
    return fresh;
  }

  /** @param {boolean} wanted */
  settleOrphans(wanted) {
    for (const steps of this.orphans.splice(0)) if (wanted) this.post(steps);
    this.#store();
  }

  /** The steps to draw over Python's draft until it answers. */
  get pending() {
    /** @type {Step[][]} */
    const kept = [];
    /** @type {Step[][]} */
    const undone = [];
    for (const { steps } of this.edits) {
      if (steps[0].do === "undo") undone.push(...kept.splice(-1));
      else if (steps[0].do === "redo") kept.push(...undone.splice(-1));
      else {
        kept.push(steps);
        undone.length = 0;
      }
    }
    return kept.flat();
  }

  #store() {
    try {
      sessionStorage.setItem(
        STORED,
        JSON.stringify({ token: this.token, edits: this.edits, orphans: this.orphans }),
      );
      this.stored = true;
    } catch {
      this.stored = false;
    }
  }
}
