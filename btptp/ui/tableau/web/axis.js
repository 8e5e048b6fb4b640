import { clamp, span } from "./text.js";

/** Lines are drawn in batches of this many, so that most frames of a scroll change nothing. */
const BATCH = 3;

/** The rows or the columns of a grid: where each starts, and which are in view. The first is always in view. */
export class Axis {
  /** @param {number[]} sizes @param {boolean} margin whether the last is always in view too */
  constructor(sizes, margin) {
    this.sizes = sizes;
    this.last = sizes.length - 1;
    this.margin = margin;
    this.starts = [0];
    for (const size of sizes) this.starts.push(this.starts[this.starts.length - 1] + size);
    this.length = this.starts[sizes.length];
  }

  /** @param {number} index */
  isFixed(index) {
    return index === 0 || (this.margin && index === this.last);
  }

  /** @param {number} offset from the start of the whole grid */
  at(offset) {
    let [low, high] = [0, this.last];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** Those that show between the headings and the margin. @param {number} scroll @param {number} view */
  inView(scroll, view) {
    const [start, end] = this.window(view);
    return span(this.at(scroll + start), this.at(scroll + end - 1));
  }

  /** In order, with one to spare at each end. @param {number} scroll @param {number} view @param {number} also one to include wherever it is */
  toDraw(scroll, view, also) {
    const [first, last] = [
      Math.max(this.at(scroll + this.sizes[0]) - 1, 0),
      this.at(scroll + this.window(view)[1]) + 1,
    ];
    const inView = span(first - (first % BATCH), Math.min(Math.ceil(last / BATCH) * BATCH, this.last));
    return [...new Set([0, ...inView, also, this.margin ? this.last : 0])].sort((a, b) => a - b);
  }

  /** Where the part that scrolls starts and ends, within a view of this size. @param {number} view */
  window(view) {
    return [this.sizes[0], view - (this.margin ? this.sizes[this.last] : 0)];
  }

  /** The nearest scroll position that shows it whole. @param {number} index @param {number} scroll @param {number} view */
  revealing(index, scroll, view) {
    if (this.isFixed(index)) return scroll;
    const [start, end] = this.window(view);
    return Math.min(Math.max(scroll, this.starts[index + 1] - end), this.starts[index] - start);
  }

  /**
   * What a drag has reached. From the body, it enters a heading or a margin only once the scrolling ends.
   * @param {number} offset within the view @param {number} scroll @param {number} view @param {number} origin
   */
  dragged(offset, scroll, view, origin) {
    if (origin === 0 && offset < this.sizes[0]) return origin;
    if (this.margin && origin === this.last && offset > view - this.sizes[this.last]) return origin;
    return this.at(scroll + clamp(offset, 0, view));
  }
}
