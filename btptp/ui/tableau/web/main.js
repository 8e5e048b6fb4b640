/** @import { Component, Options } from "./types.js" */
import { App } from "./app.js";
import { copied, paste } from "./clipboard.js";
import { ask } from "./dialogs.js";
import { listenToKeys } from "./keys.js";
import { Outbox } from "./outbox.js";
import { listenToPointer } from "./pointer.js";
import { counted } from "./text.js";

// These outlast the component, which goes with each change of tab or page.
const outbox = new Outbox();
/** @type {Options} */
const options = { measure: "cost", layer: null, item: 0, turned: false, plan: false };
/** @type {App | null} */
let app = null;

/** Streamlit calls this when the component appears, and whenever its data changes. @param {Component} component */
export default function render({ data, parentElement, setStateValue }) {
  if (!parentElement.isConnected) return;
  outbox.transmit = (message) => parentElement.isConnected && setStateValue("outbox", message);
  const notes = outbox.acknowledge(data);
  if (app?.root === parentElement && app.model.data.sheet === data.sheet) app.receive(data);
  else {
    app?.element.remove();
    options.measure = "cost";
    app = start(new App(parentElement, data, outbox, options));
    outbox.send();
  }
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
  let width = app.element.clientWidth;
  const resized = new ResizeObserver(() => {
    if (!app.element.isConnected) return resized.disconnect();
    const changed = width !== app.element.clientWidth;
    width = app.element.clientWidth;
    requestAnimationFrame(() => (changed ? app.rebuild(true) : app.redraw()));
  });
  resized.observe(app.element);
  return app;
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
    if (!app || app.root.activeElement !== app.view.element || !event.clipboardData) return;
    event.preventDefault();
    if (type === "paste") return paste(app, event.clipboardData.getData("text/plain"));
    if (!app.commands.isManageable()) return;
    event.clipboardData.setData("text/plain", copied(app));
    if (type === "cut") app.commands.fill("");
  });
}
