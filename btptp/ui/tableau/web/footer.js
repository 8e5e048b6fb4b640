/** @import { Spot } from "./types.js" */
/** @import { App } from "./app.js" */
import { make, setAttribute, setText } from "./dom.js";
import { Legend } from "./legend.js";
import { clamp, counted } from "./text.js";

/** The legend, a line for messages, and the bubble that explains a fault. None of them ever moves the grid. */
export class Footer {
  legend = new Legend();
  message = make("p", { className: "message", role: "status" });
  hint = make("p", { className: "hint" });
  /** Tells a screen reader which link of a pair is meant, since the active cell stays the same. */
  lane = make("p", { className: "unseen", ariaLive: "polite" });
  bubble = make("div", { className: "bubble", role: "tooltip", hidden: true });
  /** @type {Spot | null} */
  hovered = null;

  /** @param {App} app */
  constructor(app) {
    this.app = app;
    const foot = make("div", { className: "foot" }, this.message, this.hint);
    this.element = make("div", {}, this.legend.element, foot, this.lane, this.bubble);
  }

  /** A blank in the tableau speaks for itself, unless a vehicle might have estimated it. */
  get #explainsBlanks() {
    const { sheet, hasVehicles } = this.app.model.data;
    return sheet !== "tableau" || hasVehicles;
  }

  /** @param {Spot | null} spot */
  hover(spot) {
    this.hovered = spot;
    this.placeBubble();
  }

  draw() {
    const { sheet, selection, outbox, note, model } = this.app;
    const silence = `The server has not answered. ${counted(outbox.edits.length, "edit")} will be sent as soon as it does.`;
    const [tone, text] = outbox.overdue ? ["warning", silence] : note;
    const view = sheet.view(selection.heading ?? selection.active);
    const link = view.lines[selection.activeLane]?.label ?? "";
    const isWrong = this.#explainsBlanks || view.lines.some((line) => line.kind.includes("faulty"));
    const words = (isWrong && view.fault) || `${link && `${link}.`} ${view.help ?? ""}`;
    setText(this.lane, view.lines.length > 1 ? link : "");
    setAttribute(this.message, "class", `message ${tone}`);
    setText(this.message, text);
    setText(this.hint, text ? "" : words.trim());
    if (model.data.sheet === "tableau") this.legend.draw(model.data, this.app.options);
    this.placeBubble();
  }

  /** A blank has a bubble only under the pointer. */
  placeBubble() {
    const { view, selection, root } = this.app;
    const focused = view.element.contains(root.activeElement) ? view.cellAt(selection.active) : null;
    const hovered = this.hovered && view.cellAt(this.hovered);
    const candidates = [
      this.#explainsBlanks || hovered?.querySelector(".faulty") ? hovered : null,
      focused?.querySelector(".faulty") && focused,
    ];
    const cell = candidates.find((cell) => cell?.hasAttribute("aria-description"));
    this.bubble.hidden = !cell;
    if (!cell) return;
    setText(this.bubble, cell.getAttribute("aria-description") ?? "");
    const [box, grid, frame] = [cell, view.element, this.app.element].map((element) =>
      element.getBoundingClientRect(),
    );
    this.bubble.style.left = `${clamp(box.left - frame.left, 0, frame.width - this.bubble.offsetWidth)}px`;
    const isTypingBelow = focused && focused.getBoundingClientRect().top > box.top;
    const top = isTypingBelow ? box.top - this.bubble.offsetHeight - 4 : box.bottom + 4;
    this.bubble.style.top = `${top - frame.top}px`;
    this.bubble.hidden =
      box.bottom < grid.top || box.top > grid.bottom || box.right < grid.left || box.left > grid.right;
  }
}
