/** @import { Measure, Spot } from "./types.js" */
/** @import { App } from "./app.js" */
import { openCell, openMenu } from "./menus.js";
import { holds } from "./selection.js";
import { clamp } from "./text.js";

const FASTEST_SCROLL = 40;
/** The cost reaches further than the other figures, so that the middle of the paper's cell is plainly its own. */
const COST_REACH = 1.5;

/** @param {App} app */
export function listenToPointer(app) {
  const grid = app.view.element;
  /** @param {"mousedown" | "click" | "dblclick" | "contextmenu"} type @param {(spot: Spot, target: Element, event: MouseEvent) => void} act */
  const on = (type, act) =>
    grid.addEventListener(type, (event) => {
      const spot = app.view.spotOf(event.target);
      if (!spot || event.target === app.editor.input) return;
      event.preventDefault();
      act(spot, /** @type {Element} */ (event.target), event);
    });

  /** Whether the last click gave a link its first phase. */
  let began = false;
  on("mousedown", (spot, target, event) => {
    const before = JSON.stringify([app.selection.active, app.options.measure]);
    const wasReady = app.hasFocus && !app.editor.open;
    press(app, spot, target, event, () => {
      // A double click switches a phase once. On a link that had none, two clicks are the way to the second.
      if (target.matches(".mark") && (event.detail < 2 || began)) {
        began = !app.commands.phase;
        app.commands.switchPhase();
      }
      // A phone shows its keyboard only for a text box, so a second tap opens one.
      const again = wasReady && before === JSON.stringify([app.selection.active, app.options.measure]);
      if (
        again &&
        matchMedia("(pointer: coarse)").matches &&
        !target.closest(".mark, .opener, .corner, .name")
      )
        openCell(app, spot, true);
    });
  });
  on("click", (spot, target) => {
    if (target.matches(".add-down")) app.commands.add(app.sheet.down);
    else if (target.matches(".add-across") && app.sheet.across) app.commands.add(app.sheet.across);
    else if (target.matches(".name .opener")) openMenu(app);
    else if (target.matches(".opener") || target.closest(".adding")) openCell(app, spot);
  });
  on("dblclick", (spot, target) => {
    const onPhase = app.options.measure === "phase" && target.closest(".pair, .none");
    if (!onPhase && !target.closest(".corner")) openCell(app, spot, true);
  });
  on("contextmenu", () => openMenu(app));
  grid.addEventListener("mouseover", (event) => app.footer.hover(app.view.spotOf(event.target)));
  grid.addEventListener("mouseleave", () => app.footer.hover(null));
}

/** The figure under the pointer or nearest to it. A phase must be hit, since a click changes it. @param {Element} target @param {MouseEvent} event */
function fieldAt(target, { clientX, clientY }) {
  if (target instanceof HTMLElement && target.dataset.field) return target;
  /** @param {Element} figure */
  const distance = (figure) => {
    const { left, right, top, bottom } = figure.getBoundingClientRect();
    const away = Math.hypot(clientX - clamp(clientX, left, right), clientY - clamp(clientY, top, bottom));
    return figure.matches(".cost") ? away / COST_REACH : away;
  };
  const within = target.closest(".line") ?? target.closest(".cell");
  const figures = [...(within?.querySelectorAll(".figure[data-field]") ?? [])];
  return figures.sort((a, b) => distance(a) - distance(b)).at(0);
}

/** @param {App} app @param {Spot} spot @param {Element} target @param {MouseEvent} event @param {() => void} clicked if it is a plain click */
function press(app, spot, target, event, clicked) {
  const field = fieldAt(target, event);
  const measure = /** @type {Measure | undefined} */ (field?.getAttribute("data-field"));
  const line = field?.parentElement;
  const lane =
    line && app.sheet.lanes(spot) > 1 ? [...(line.parentElement?.children ?? [])].indexOf(line) : undefined;
  app.editor.commit();
  app.focus();
  const { selection, sheet } = app;
  const { range, heading } = selection;
  const inSheet = spot.row <= sheet.body.bottom && spot.column <= sheet.body.right;
  const isHeading = inSheet && (spot.row ? spot.column < sheet.body.left : spot.column > 0);
  const alike = heading && !heading.row === !spot.row && !heading.column === !spot.column;
  const within =
    (!isHeading || alike) &&
    holds(range, isHeading ? { row: spot.row || range.top, column: spot.column || range.left } : spot);
  if ((event.button || target.matches(".opener")) && within && !selection.single) return;
  if (event.shiftKey && isHeading && alike) selection.selectLines(heading, spot);
  else if (event.shiftKey) selection.extendTo(spot);
  else if (isHeading) selection.selectLines(spot);
  else selection.goTo(spot, lane);
  if (measure && measure !== app.options.measure && !event.shiftKey) app.choose({ measure });
  else app.redraw();
  if (!event.button) drag(app, event, isHeading ? selection.heading : null, clicked);
}

/** Follows the pointer until it is let go, and scrolls while it is at an edge. @param {App} app @param {MouseEvent} start @param {Spot | null} heading @param {() => void} clicked */
function drag(app, start, heading, clicked) {
  const { view, selection } = app;
  const grid = view.element;
  const { active } = selection;
  const done = new AbortController();
  /** @type {MouseEvent | null} */
  let pointer = null;

  const follow = () => {
    if (!pointer) return;
    const box = grid.getBoundingClientRect();
    const [x, y] = [pointer.clientX - box.left - grid.clientLeft, pointer.clientY - box.top - grid.clientTop];
    /** @param {import("./axis.js").Axis} axis @param {number} offset @param {number} size */
    const beyond = (axis, offset, size) => {
      const [start, end] = axis.window(size);
      return clamp(offset - clamp(offset, start, end), -FASTEST_SCROLL, FASTEST_SCROLL);
    };
    const at = heading ?? active;
    const [freeDown, freeAcross] = [!view.down.isFixed(at.row), !view.across.isFixed(at.column)];
    grid.scrollBy(
      freeAcross ? beyond(view.across, x, grid.clientWidth) : 0,
      freeDown ? beyond(view.down, y, grid.clientHeight) : 0,
    );
    const spot = {
      row: view.down.dragged(y, grid.scrollTop, grid.clientHeight, at.row),
      column: view.across.dragged(x, grid.scrollLeft, grid.clientWidth, at.column),
    };
    if (heading) selection.selectLines(heading, spot);
    else selection.extendTo(spot);
    app.redraw();
  };
  const timer = setInterval(follow, 50);
  const move = (/** @type {MouseEvent} */ event) => {
    if (pointer || Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) > 4)
      pointer = event;
    follow();
  };
  const stop = () => {
    clearInterval(timer);
    done.abort();
    if (selection.single && !start.shiftKey) clicked();
  };
  addEventListener("mousemove", move, { signal: done.signal });
  addEventListener("mouseup", stop, { signal: done.signal });
}
