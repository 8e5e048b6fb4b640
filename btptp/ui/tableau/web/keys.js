/** @import { App } from "./app.js" */
import { openCell, openMenu } from "./menus.js";
import { MEASURE_KEYS, TAG_KEYS, meaningOf } from "./shortcuts.js";
import { TableauSheet } from "./tableau_sheet.js";

/** @type {Record<string, [down: number, across: number] | undefined>} */
const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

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
  } else if (isCharacter(event) && meaning(app, event) === "command") {
    if (editor.input.value) editor.commit();
    else editor.cancel();
    command(app, event.key);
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
  else if (isCharacter(event)) typed(app, event);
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

/** AltGr is Ctrl and Alt together. @param {KeyboardEvent} event */
const isCharacter = ({ key, ctrlKey, altKey, metaKey }) =>
  [...key].length === 1 && ctrlKey === altKey && !metaKey;

/** The small tables have no letters for commands. @param {App} app @param {KeyboardEvent} event */
function meaning({ sheet, selection, editor, options, model }, event) {
  if (!(sheet instanceof TableauSheet)) return "text";
  return meaningOf(event.key, {
    on: selection.isOneLine ? "line" : sheet.kindOf(selection.active),
    measure: options.measure,
    phases: model.data.phases,
    text: editor.open ? editor.input.value : undefined,
    capsLock: event.getModifierState("CapsLock"),
  });
}

/** @param {App} app @param {KeyboardEvent} event */
function typed(app, event) {
  const { selection, commands, editor } = app;
  switch (meaning(app, event)) {
    case "command":
      return command(app, event.key);
    case "rename":
      selection.goTo(selection.heading ?? selection.active);
      return editor.start(event.key);
    case "space":
      return app.options.measure === "phase" && commands.block ? commands.switchPhase() : editor.start();
    case "refused":
      return app.say("warning", "A dash closes a link. Select one first.");
    default:
      return editor.start(event.key.trim());
  }
}

/** On a name, a tag is for that place's links. @param {App} app @param {string} key */
function command(app, key) {
  const { sheet, selection, commands } = app;
  const [measure, tag] = [MEASURE_KEYS[key.toLowerCase()], TAG_KEYS[key.toLowerCase()]];
  if (measure) return commands.typeInto(measure);
  if (sheet instanceof TableauSheet && selection.single && sheet.kindOf(selection.active) === "name")
    selection.selectLines(selection.active);
  if (tag) commands.tag(tag);
}

/** At the end of a run, Enter and Tab go on to what is still to fill in. @param {App} app @param {string} key @param {1 | -1} way */
function walked({ selection, commands }, key, way) {
  const went = key === "Enter" ? selection.enter(way) : selection.tab(way);
  return went || (way > 0 && commands.goToBlank()) || key === "Enter";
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
  if (walking) {
    if ((far && key === "Tab") || !walked(app, key, shiftKey ? -1 : 1)) return false;
  } else if (!ARROWS[key] && !/^(Home|End|Page)/.test(key)) return false;
  else if (shiftKey) selection.extendTo(target);
  else if (ARROWS[key] && !far) selection.move(down, across);
  else selection.goTo(target);
  app.redraw(shiftKey && !walking ? selection.to : selection.active);
  return true;
}
