/** @import { App } from "./app.js" */
import { make } from "./dom.js";
import { TableauSheet } from "./tableau_sheet.js";
import { oneLine } from "./text.js";

/** The text box in the active cell. It opens within the keystroke that asks for it, so no key is missed. */
export class CellEditor {
  input = make("input", { className: "editor", autocomplete: "off", spellcheck: false });
  /** Opened by typing, so that an arrow key ends the edit, and does not move the caret. */
  replacing = false;
  /** @type {((text: string, fill: boolean) => void) | null} */
  #finish = null;

  /** @param {App} app */
  constructor(app) {
    this.app = app;
    this.input.addEventListener("input", () => this.#fit());
    this.input.addEventListener("blur", () => {
      if (!this.open || !document.hasFocus()) return; // another window may only be looked at
      this.commit();
      app.outbox.flush(); // ahead of the click that took the focus
    });
  }

  get open() {
    return this.#finish !== null;
  }

  /** @param {string} [typed] the first keystroke. Without one, the cell's text is edited. */
  start(typed) {
    const { app, input } = this;
    const { sheet, selection } = app; // this sheet's names stay the target, whatever arrives meanwhile
    const [spot, lane] = [selection.active, selection.activeLane];
    const before = sheet.text(spot, lane);
    if (before === null) return;
    app.redraw(spot);
    const cell = app.view.cellAt(spot);
    const isLink = sheet instanceof TableauSheet && sheet.isLink(spot);
    const { label, kind, lines } = sheet.view(spot);
    this.replacing = typed !== undefined;
    this.#finish = (text, fill) => {
      if (fill && !selection.single) app.commands.fill(text);
      else if (this.replacing || text !== before)
        app.post(sheet.steps([{ ...spot, lane, text }]), isLink ? spot : undefined);
    };
    Object.assign(input, {
      value: typed ?? before,
      ariaLabel: isLink ? `New ${app.options.measure}: ${lines[lane]?.label ?? label}` : label,
    });
    const line = cell?.querySelectorAll(".line")[lane];
    this.#cover(isLink ? line?.querySelector(`[data-field=${app.options.measure}]`) : null, cell);
    input.classList.toggle("words", kind === "name" || kind === "adding");
    this.#fit();
    cell?.append(input);
    input.focus({ preventScroll: true });
    input.setSelectionRange(
      typed === undefined && kind === "name" ? 0 : input.value.length,
      input.value.length,
    );
  }

  /** @param {boolean} fill whether the whole selection gets the text */
  commit(fill = false) {
    const finish = this.#finish;
    this.cancel();
    finish?.(oneLine(this.input.value), fill);
  }

  cancel() {
    if (!this.open) return;
    this.#finish = null;
    if (this.app.root.activeElement === this.input) this.app.focus();
    queueMicrotask(() => this.open || this.input.remove()); // it cannot be removed during its own blur
    this.input.hidden = true;
  }

  /**
   * Lays the box over one field of a link, so that the others can still be read and clicked. It grows away from
   * the side that the field's text keeps to. With no field, it covers the cell.
   * @param {Element | null | undefined} field @param {Element | undefined} cell
   */
  #cover(field, cell) {
    const { style } = this.input;
    style.cssText = "";
    this.input.classList.toggle("in-link", Boolean(field));
    if (!field || !cell) return;
    const [box, frame] = [field.getBoundingClientRect(), cell.getBoundingClientRect()];
    const { textAlign } = getComputedStyle(field);
    Object.assign(style, {
      top: `${box.top - frame.top - 2}px`,
      height: `${box.height + 4}px`,
      minWidth: `${box.width + 4}px`,
    });
    if (textAlign === "right")
      Object.assign(style, { left: "auto", right: `${frame.right - box.right - 3}px` });
    else Object.assign(style, { left: `${box.left - frame.left - 2}px`, textAlign: "left" });
  }

  #fit() {
    this.input.hidden = false;
    this.input.style.width = `calc(${this.input.value.length + (this.input.matches(".words") ? 2 : 0.5)}ch + 12px)`;
  }
}
