// Streamlit ignores a button's shortcut while a switch or a list has the focus, as one does after a click.
// Presentation clickers send Page Up and Page Down.
if (!window.btptpKeys) {
  window.btptpKeys = true;
  window.addEventListener("keydown", (event) => {
    const name = { ArrowLeft: "back", ArrowRight: "next", PageUp: "back", PageDown: "next" }[event.key];
    const button = name && document.querySelector(`.st-key-controls .st-key-${name} button`);
    const resting = event.target.matches("[type=checkbox], [role=combobox]:not([aria-expanded=true])");
    const paging = event.key.startsWith("Page") && !event.target.matches("input, canvas, canvas *");
    if (button && (resting || paging) && !(event.altKey || event.ctrlKey || event.metaKey || event.shiftKey)) {
      event.preventDefault();
      event.stopPropagation();
      button.click();
    }
  }, true);
}
