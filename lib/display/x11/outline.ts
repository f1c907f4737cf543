// A picture's outline as X wants a region: rectangles in rows, from the top and from the left.
import type { Box } from "../../render/box.ts";
import type { Bitmap } from "../../render/pixels.ts";

/** The x, y, width and height of each rectangle, one after another. */
export type Outline = readonly number[];

/** Some whole rows of an outline. */
export interface Strip {
  top: number;
  bottom: number;
  rectangles: Outline;
}

export const countOf = (outline: Outline): number => outline.length / 4;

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

/** Whether `area` lies inside one of the outline's rectangles, and all its pixels still have `cutoff` alpha. */
export function staysInside({ width, pixels }: Bitmap, cutoff: number, area: Box, outline: Outline): boolean {
  const [left, right, bottom, least] = [area.x | 0, (area.x + area.width) | 0, area.y + area.height, cutoff | 0];
  let inside = false;
  for (let at = 0; at < outline.length && !inside; at += 4) {
    const x = outline[at] ?? 0;
    const y = outline[at + 1] ?? 0;
    inside = x <= left && y <= area.y && x + (outline[at + 2] ?? 0) >= right && y + (outline[at + 3] ?? 0) >= bottom;
  }
  for (let y = area.y; inside && y < bottom; y++) {
    const row = (y * width) | 0;
    for (let x = left; x < right; x++) if ((pixels[row + x] ?? 0) >>> 24 < least) return false;
  }
  return inside;
}

/** The rows outside of which two outlines are the same; undefined when they are so all through. */
export function changedRows(a: Outline, b: Outline): [top: number, bottom: number] | undefined {
  const shorter = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < shorter && a[head] === b[head]) head++;
  if (head === a.length && head === b.length) return undefined;
  while (tail < shorter && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++;
  const topOf = (outline: Outline): number => outline[(head & ~3) + 1] ?? Number.POSITIVE_INFINITY;
  const bottomOf = (outline: Outline): number => {
    const last = outline.length - (tail & ~3) - 4;
    return (outline[last + 1] ?? 0) + (outline[last + 3] ?? 0);
  };
  return [Math.min(topOf(a), topOf(b)), Math.max(bottomOf(a), bottomOf(b))];
}

/** The part of an outline from row `top` to row `bottom`. */
export function stripOf(outline: Outline, top: number, bottom: number): Strip {
  const rectangles: number[] = [];
  for (let at = 0; at < outline.length; at += 4) {
    const y = outline[at + 1] ?? 0;
    const from = Math.max(y, top);
    const to = Math.min(y + (outline[at + 3] ?? 0), bottom);
    if (from < to) rectangles.push(outline[at] ?? 0, from, outline[at + 2] ?? 0, to - from);
  }
  return { top, bottom, rectangles };
}

/** Cuts a strip into thinner ones, each of which ends with the row in which it reaches `size` rectangles. */
export function split({ top, bottom, rectangles }: Strip, size: number): Strip[] {
  const strips: Strip[] = [];
  let [from, start] = [top, 0];
  for (let at = 4; at < rectangles.length; at += 4) {
    const y = rectangles[at + 1] ?? 0;
    if (at - start < 4 * size || y === rectangles[at - 3]) continue;
    strips.push({ top: from, bottom: y, rectangles: rectangles.slice(start, at) });
    [from, start] = [y, at];
  }
  return [...strips, { top: from, bottom, rectangles: rectangles.slice(start) }];
}
