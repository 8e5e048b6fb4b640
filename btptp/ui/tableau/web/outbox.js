/** @import { Edit, Receipt, Step } from "./types.js" */
import { afterPaint } from "./dom.js";

const STORED = "btptp-outbox";
const FIRST_RETRY = 5000;
const [PAUSE, RUN] = [400, 1500];

/** Edits that Python has not acknowledged. They outlast a change of tab or page, and a refresh. */
export class Outbox {
  token = "";
  /** @type {Edit[]} */
  edits = [];
  /** Those of a session that has ended. They may or may not have been saved, so the user decides. @type {Step[][]} */
  orphans = [];
  applied = 0;
  /** Python has been silent for a while. */
  overdue = false;
  /** @type {(message: { token: string, edits: Edit[] }) => void} */
  transmit = () => {};
  onOverdue = () => {};
  #timer = 0;
  /** The number of the last edit that was sent. */
  #sent = 0;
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
    if (this.edits.some((edit) => edit.number > this.#sent)) this.send();
  }

  /** A message starts the page again, so each retry waits longer than the last. */
  send(wait = FIRST_RETRY) {
    clearTimeout(this.#timer);
    clearTimeout(this.#hold);
    this.#hold = 0;
    if (!this.edits.length) return;
    this.#sent = this.edits[this.edits.length - 1].number;
    this.transmit({ token: this.token, edits: this.edits });
    this.#timer = setTimeout(() => {
      this.overdue = true;
      this.onOverdue();
      this.send(2 * wait);
    }, wait);
  }

  /** Gives the notes on the edits that this receipt is the first to acknowledge. @param {Receipt} receipt */
  acknowledge({ token, applied, notes }) {
    if (token !== this.token) {
      this.orphans.push(...this.edits.map((edit) => edit.steps));
      this.edits = [];
      this.#sent = 0;
      this.token = token;
    }
    const fresh = notes.filter(([number]) => this.edits.some((edit) => edit.number === number));
    this.edits = this.edits.filter((edit) => edit.number > applied);
    this.applied = applied;
    if (applied >= this.#sent) {
      this.overdue = false;
      clearTimeout(this.#timer);
    }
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
    } catch {
      // A huge paste may not fit. It is still sent.
    }
  }
}
