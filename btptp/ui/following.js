// Asks the server for news of a job, each time that the page has been idle for a while.

const LOOK_EVERY_MS = 50;
const IDLE_MS = 500;

/** @param {{parentElement: HTMLElement, setTriggerValue: (name: string, value: unknown) => void}} component */
export default function ({ parentElement, setTriggerValue }) {
  let idleSince = performance.now();
  const timer = setInterval(() => {
    const now = performance.now();
    if (isBusy(parentElement)) {
      idleSince = now;
    } else if (now - idleSince >= IDLE_MS) {
      idleSince = now;
      setTriggerValue("asked", true);
    }
  }, LOOK_EVERY_MS);
  return () => clearInterval(timer);
}

/**
 * Whether a run is under way (dashboard.css says so), or the user has something open that a run could close.
 * @param {HTMLElement} element
 */
function isBusy(element) {
  const isRunning = getComputedStyle(element).getPropertyValue("--running") !== "";
  return isRunning || document.querySelector("[role=dialog], [role=listbox]") !== null;
}
