// A picture's outline as X wants a region: rectangles in rows, from the top and from the left.
import type { Bitmap } from "../../render/pixels.ts";

/** The x, y, width and height of each rectangle, one after another. */
export type Outline = readonly number[];

/** Some whole rows of an outline. */
export interface Strip {
  top: number;
  bottom: number;
  rectangles: Outline;
}

/** A strip ends at the first clear row after this many rectangles, which keeps a line of text together. */
const FEWEST_IN_STRIP = 250;
const MOST_IN_STRIP = 1500;

/** The pixels with at least `cutoff` alpha. Equal rows share their rectangles. */
export function outlineOf({ width, height, pixels }: Bitmap, cutoff: number): Outline {
  const rectangles: number[] = [];
  const least = cutoff | 0;
  let above = 0;
  for (let y = 0; y < height; y++) {
    const first = rectangles.length;
    const row = (y * width) | 0;
    for (let x = 0; x < width; x++) {
      const start = x;
      while (x < width && (pixels[row + x] ?? 0) >>> 24 >= least) x++;
      if (x > start) rectangles.push(start, y, x - start, 1);
    }
    const count = rectangles.length - first;
    let repeats = count === first - above;
    for (let at = 0; repeats && at < count; at += 2) repeats = rectangles[above + at] === rectangles[first + at];
    if (repeats) {
      rectangles.length = first;
      for (let at = above + 3; at < first; at += 4) rectangles[at] = (rectangles[at] ?? 0) + 1;
    } else above = first;
  }
  return rectangles;
}

/** A row above which two outlines are the same; infinite when they are so all through. */
export function firstDifference(a: Outline, b: Outline): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const y = (at & ~3) + 1;
  return Math.min(a[y] ?? Number.POSITIVE_INFINITY, b[y] ?? Number.POSITIVE_INFINITY);
}

/** Cuts the rows from `top` to `bottom` into strips. The first and last may hold rectangles that reach past those. */
export function stripsOf(outline: Outline, top: number, bottom: number): Strip[] {
  const strips: Strip[] = [];
  let [from, start, reached, at] = [top, 0, 0, 0];
  for (; at < outline.length; at += 4) {
    const y = outline[at + 1] ?? 0;
    if (y >= bottom) break;
    const count = (at - start) / 4;
    if (y >= reached && count >= (y > reached ? FEWEST_IN_STRIP : MOST_IN_STRIP)) {
      strips.push({ top: from, bottom: y, rectangles: outline.slice(start, at) });
      [from, start] = [y, at];
    }
    reached = y + (outline[at + 3] ?? 0);
    if (reached <= top) start = at + 4;
  }
  return [...strips, { top: from, bottom, rectangles: outline.slice(start, at) }];
}
