// Shares a status bar's width among its three groups.
import { clamp } from "../render/box.ts";

/** Something that can be cut from `most` down to `least` at little loss, and to `bare` if it must. */
export interface Widths {
  most: number;
  least: number;
  bare: number;
}

export const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

/** Cuts the widest first, by finding the highest cap under which all fit. */
function capped(ranges: readonly (readonly [low: number, high: number])[], room: number): number[] {
  const under = (cap: number): number[] => ranges.map(([low, high]) => clamp(cap, low, high));
  let [fits, tooHigh] = [0, room + 1];
  while (tooHigh - fits > 1) {
    const cap = (fits + tooHigh) >> 1;
    if (total(under(cap)) <= room) fits = cap;
    else tooHigh = cap;
  }
  return under(fits);
}

function squeeze(cells: readonly Widths[], room: number): number[] {
  const most = cells.map((cell) => cell.most);
  if (total(most) <= room) return most;
  const gently = total(cells.map((cell) => cell.least)) <= room;
  return capped(
    cells.map(({ most, least, bare }) => (gently ? [least, most] : [bare, least])),
    room,
  );
}

export type Groups<T> = Record<"left" | "center" | "right", T>;

/** Each cell's width, and where each group starts. The centre stays in the middle unless that would cost too much. */
export function shareWidth(cells: Groups<Widths[]>, width: number): Groups<{ x: number; widths: number[] }> {
  const pooled = squeeze([...cells.left, ...cells.center, ...cells.right], width);
  let left = pooled.splice(0, cells.left.length);
  const center = pooled.splice(0, cells.center.length);
  let right = pooled;
  // A long text at a side is cut before it moves the centre; a long one in the centre moves before it cuts a side.
  const yields = cells.center.some(({ least, most }) => least < most);
  const kept = (group: Widths[], widths: number[]): number =>
    Math.min(total(widths), yields ? width : total(group.map((cell) => cell.least)));
  const slack = width - total(center);
  const x = clamp(slack >> 1, kept(cells.left, left), slack - kept(cells.right, right));
  if (center.length) [left, right] = [squeeze(cells.left, x), squeeze(cells.right, slack - x)];
  return {
    left: { x: 0, widths: left },
    center: { x, widths: center },
    right: { x: width - total(right), widths: right },
  };
}
