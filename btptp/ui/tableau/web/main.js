/** @import { Component, Data, Options } from "./types.js" */
import { App } from "./app.js";
import { copied, paste } from "./clipboard.js";
import { ask } from "./dialogs.js";
import { listenToKeys } from "./keys.js";
import { Outbox } from "./outbox.js";
import { listenToPointer } from "./pointer.js";
import { counted } from "./text.js";

const FRAMES_TO_KEEP_THE_FOCUS = 30;

// These outlast the component, which goes with each change of tab or page.
const outbox = new Outbox();
/** @type {Options} */
const options = { measure: "cost", extra: null, layer: null, item: 0, turned: false, plan: false };
/** @type {App | null} */
let app = null;

/** Streamlit calls this when the component appears, and whenever its data changes. @param {Component} component */
export default function render({ data, parentElement, setStateValue }) {
  if (!parentElement.isConnected) return;
  outbox.transmit = (message) => parentElement.isConnected && setStateValue("outbox", message);
  const notes = outbox.acknowledge(data);
  const before = app?.root === parentElement && app.model.data.sheet === data.sheet ? app.model.data : null;
  if (app && before) app.receive(data);
  else {
    app?.element.remove();
    Object.assign(options, { measure: "cost", extra: null });
    app = start(new App(parentElement, data, outbox, options));
    outbox.send();
  }
  if (blankSize(data) && blankSize(data) !== blankSize(before)) greet(app);
  const gravest = notes.find(([, tone]) => tone === "error") ?? notes[0];
  if (gravest) app.say(gravest[1], [...new Set([gravest, ...notes].map((note) => note[2]))].join(" "));
  if (outbox.orphans.length && !parentElement.querySelector("dialog")) offerOrphans(app);
}

/** @param {App} app */
function start(app) {
  const grid = app.view.element;
  listenToKeys(app);
  listenToPointer(app);
  for (const type of ["scroll", "focusin", "focusout"])
    grid.addEventListener(type, () => app.footer.placeBubble());
  grid.addEventListener("focusout", ({ relatedTarget }) => {
    if (relatedTarget !== grid && relatedTarget !== app.editor.input) outbox.flush(); // ahead of the click that left
  });
  outbox.onOverdue = () => app.footer.draw();
  app.rebuild(true);
  const size = () => `${app.element.clientWidth} ${innerHeight}`;
  let fitted = size();
  const refit = () => {
    if (!app.element.isConnected) {
      resized.disconnect();
      return removeEventListener("resize", refit);
    }
    const changed = fitted !== size() && !app.editor.open; // a phone's keyboard changes the height
    if (changed) fitted = size();
    requestAnimationFrame(() => (changed ? app.rebuild(true) : app.redraw()));
  };
  const resized = new ResizeObserver(refit);
  resized.observe(app.element);
  addEventListener("resize", refit);
  return app;
}

/** Tells one blank problem from the next. Empty for a problem that has been begun. @param {Data | null} data */
const blankSize = (data) =>
  data?.features.includes("blank")
    ? `${data.tables.sources.names.length} ${data.tables.destinations.names.length}`
    : "";

/**
 * Readies a blank problem for its first cost. The dialog that made it keeps the focus until it has closed, and
 * then hands it to its own button. So the grid asks until the focus has stayed, or the user has done something.
 * @param {App} app
 */
function greet(app) {
  if (app.hasFocus) return;
  app.selection.goTo({ row: 1, column: 1 }, 0);
  app.choose({ measure: "cost", extra: null, layer: null, plan: false });
  const done = new AbortController();
  let kept = 0;
  const insist = () => {
    kept = app.hasFocus ? kept + 1 : 0;
    if (done.signal.aborted || kept > FRAMES_TO_KEEP_THE_FOCUS || !app.element.isConnected)
      return done.abort();
    if (!kept) app.focus();
    requestAnimationFrame(insist);
  };
  for (const type of ["pointerdown", "keydown"])
    addEventListener(type, () => done.abort(), { capture: true, signal: done.signal });
  insist();
}

/** @param {App} app */
function offerOrphans(app) {
  /** @param {boolean} wanted */
  const settle = (wanted) => () => {
    outbox.settleOrphans(wanted);
    app.rebuild(false);
  };
  const question = `The connection ended before your last ${counted(outbox.orphans.length, "edit")} could be confirmed as saved.`;
  ask(app, question, [{ label: "Apply again", act: settle(true) }], [], {
    label: "Discard",
    act: settle(false),
  });
}

document.addEventListener("visibilitychange", () => outbox.flush());
addEventListener("beforeunload", (event) => {
  if (outbox.edits.length && !outbox.stored) event.preventDefault(); // the browser asks before leaving
});

// Browsers send these to the document's selection, which need not be in the grid that has the focus.
for (const type of /** @type {const} */ (["copy", "cut", "paste"])) {
  document.addEventListener(type, (event) => {
    if (!app || !event.clipboardData) return;
    const text = event.clipboardData.getData("text/plain");
    if (app.editor.open && /[\t\n]/.test(text.trim())) app.editor.cancel(); // a block is not for one field
    if (app.root.activeElement !== app.view.element) return;
    event.preventDefault();
    if (type === "paste") return paste(app, text);
    if (!app.commands.isManageable()) return;
    event.clipboardData.setData("text/plain", copied(app));
    if (type === "cut") app.commands.fill("");
  });
}
