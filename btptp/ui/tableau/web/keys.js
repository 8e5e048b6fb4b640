/** @import { Measure, Tag } from "./types.js" */
/** @import { App } from "./app.js" */
import { openCell, openMenu } from "./menus.js";

/** @type {Record<string, [down: number, across: number] | undefined>} */
const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
/** @type {Record<string, Measure | undefined>} */
export const MEASURE_KEYS = { c: "cost", t: "time", p: "phase" };
/** @type {Record<string, Tag | undefined>} */
export const TAG_KEYS = { f: 1, s: 2, x: "closed", o: "open" };

/** @param {App} app */
export function listenToKeys(app) {
  let escaped = false;
  app.element.addEventListener("keydown", (event) => event.stopPropagation()); // R and C are Streamlit's too
  app.view.element.addEventListener("keydown", (event) => {
    if (event.isComposing || event.key === "Shift") return;
    app.footer.hovered = null;
    app.outbox.keepHolding();
    const leaving = escaped && event.key === "Tab";
    escaped = event.key === "Escape" && !app.editor.open;
    if (!leaving && (app.editor.open ? whileEditing(app, event) : onGrid(app, event))) event.preventDefault();
  });
}

/** Each of these says whether it used the key. @param {App} app @param {KeyboardEvent} event */
function whileEditing(app, event) {
  const { editor } = app;
  if (event.key === "Escape") editor.cancel();
  else if (event.key === "F2") editor.replacing = false;
  else if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) editor.commit(true);
  else if (
    event.key === "Enter" ||
    event.key === "Tab" ||
    (ARROWS[event.key] && (editor.replacing || ARROWS[event.key]?.[0]))
  ) {
    editor.commit();
    moved(app, event);
  } else return false;
  return true;
}

/** @param {App} app @param {KeyboardEvent} event */
function onGrid(app, event) {
  const { key, shiftKey } = event;
  const { selection, commands } = app;
  const control = (event.ctrlKey || event.metaKey) && !event.altKey; // AltGr is both
  if (key === "F2" || (key === "ArrowDown" && event.altKey))
    openCell(app, selection.heading ?? selection.active);
  else if (key === "F8") commands.nextFault();
  else if (key === "ContextMenu" || (key === "F10" && shiftKey)) openMenu(app);
  else if (key === "Delete" && shiftKey) commands.tag("removed");
  else if (key === "Delete" || key === "Backspace") commands.fill("");
  else if (control && /^[yz]$/i.test(key))
    app.post([{ do: key.toLowerCase() === "y" || shiftKey ? "redo" : "undo" }]);
  else if (selected(app, event, control)) app.redraw();
  else if (!control && [...key].length === 1 && (!event.altKey || event.ctrlKey)) typed(app, key);
  else if (key === "Process" || key === "Dead") {
    app.editor.start("");
    return false;
  } else return !event.altKey && moved(app, event);
  return true;
}

/** @param {App} app @param {KeyboardEvent} event @param {boolean} control */
function selected({ selection }, { key, shiftKey }, control) {
  const { active, to } = selection;
  if (key === "Escape") selection.goTo(active);
  else if (control && key.toLowerCase() === "a") selection.selectLines({ row: 0, column: 0 });
  else if (key === " " && control) selection.selectLines({ row: 0, column: active.column }, to);
  else if (key === " " && shiftKey) selection.selectLines({ row: active.row, column: 0 }, to);
  else return false;
  return true;
}

/** On links, a few letters are commands, unless phases are being typed and one starts so. @param {App} app @param {string} key */
function typed(app, key) {
  const letter = key.toLowerCase();
  const [measure, tag] = [MEASURE_KEYS[letter], TAG_KEYS[letter]];
  const spelling =
    app.options.measure === "phase" &&
    app.model.data.phases.some((name) => name.toLowerCase().startsWith(letter));
  if (spelling || !(measure || tag) || !app.commands.block) app.editor.start(key.trim());
  else if (measure) app.choose({ measure });
  else if (tag) app.commands.tag(tag);
}

/** @param {App} app @param {KeyboardEvent} event */
function moved(app, { key, shiftKey, ctrlKey, metaKey }) {
  const { selection, sheet, view } = app;
  const { body } = sheet;
  const far = ctrlKey || metaKey;
  const from = shiftKey ? selection.to : selection.active;
  const page = Math.max(Math.floor(view.element.clientHeight / sheet.heights.body) - 3, 2);
  const [down, across] = ARROWS[key] ?? [0, 0];
  const target = {
    Home: { row: far ? body.top : from.row, column: body.left },
    End: { row: far ? body.bottom : from.row, column: body.right },
    PageUp: { ...from, row: Math.max(from.row - page, body.top) },
    PageDown: { ...from, row: Math.min(from.row + page, body.bottom) },
  }[key] ?? {
    row: far && down ? (down > 0 ? body.bottom : body.top) : from.row + down,
    column: far && across ? (across > 0 ? body.right : body.left) : from.column + across,
  };
  const walking = key === "Enter" || key === "Tab";
  if (key === "Enter") selection.enter(shiftKey ? -1 : 1);
  else if (key === "Tab") {
    if (far || !selection.tab(shiftKey ? -1 : 1)) return false;
  } else if (!ARROWS[key] && !/^(Home|End|Page)/.test(key)) return false;
  else if (shiftKey) selection.extendTo(target);
  else if (ARROWS[key] && !far) selection.move(down, across);
  else selection.goTo(target);
  app.redraw(shiftKey && !walking ? selection.to : selection.active);
  return true;
}
