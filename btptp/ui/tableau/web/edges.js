/** @import { View } from "./view.js" */

const REST = 100;

/** Marks a view's edges once it has come to rest. Doing so in every frame would slow a scroll. */
export class Edges {
  #state = "";
  #left = 0;
  #timer = 0;

  /** @param {View} view */
  constructor(view) {
    this.view = view;
  }

  /** @param {number} top @param {number} left the scroll position @param {number} version of the layout */
  update(top, left, version) {
    const state = `${top} ${left} ${version}`;
    if (state === this.#state) return;
    if (left !== this.#left) showCut(this.view.element);
    [this.#state, this.#left] = [state, left];
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => markEdges(this.view), REST);
  }
}

/** @param {Element | undefined} within */
export function showCut(within) {
  for (const figure of within?.querySelectorAll(".cut") ?? []) figure.classList.remove("cut");
}

/**
 * Shades the edges that have more beyond them. A figure that is partly under a heading or a margin would read
 * as another, so it is not shown at all.
 * @param {View} view
 */
function markEdges({ element, across, down }) {
  const { scrollLeft, scrollTop, clientWidth, clientHeight } = element;
  const [left, right] = across.window(clientWidth);
  const origin = element.getBoundingClientRect().left + element.clientLeft;
  const cut = [left, right]
    .map((edge) => across.at(scrollLeft + edge))
    .filter((column) => !across.isFixed(column))
    .flatMap((column) => [
      ...element.querySelectorAll(`[aria-colindex="${column + 1}"] :is(.figure, .load, .mark)`),
    ])
    .filter((figure) => {
      const box = figure.getBoundingClientRect();
      return box.left - origin < left - 1 || box.right - origin > right + 1;
    });
  for (const figure of element.querySelectorAll(".cut")) figure.classList.toggle("cut", cut.includes(figure));
  for (const figure of cut) figure.classList.toggle("cut", true);
  const more = {
    left: scrollLeft > 0,
    right: scrollLeft + clientWidth < across.length - 1,
    above: scrollTop > 0,
    below: scrollTop + clientHeight < down.length - 1,
  };
  for (const [edge, hidden] of Object.entries(more)) element.classList.toggle(`more-${edge}`, hidden);
}
