// The grid's cell editor starts a timer on every key. If the browser is busy and Enter arrives before the last
// digit's timer has run, that timer closes the editor and discards the figure. So it sees only closing keys.
if (!window.btptpTyping) {
  window.btptpTyping = true;
  window.addEventListener("keydown", (event) => {
    if (event.target.matches("textarea.gdg-input") && !["Enter", "Tab", "Escape"].includes(event.key)) {
      event.stopPropagation();
    }
  }, true);
}
