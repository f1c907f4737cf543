// Shares a status bar's width among its three groups.
import { clamp } from "../render/box.ts";

/** Something that can be cut from `most` down to `least` at little loss, and to `bare` if it must. */
export interface Claim {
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

function squeeze(claims: readonly Claim[], room: number): number[] {
  const most = claims.map((claim) => claim.most);
  if (total(most) <= room) return most;
  const gently = total(claims.map((claim) => claim.least)) <= room;
  return capped(
    claims.map(({ most, least, bare }) => (gently ? [least, most] : [bare, least])),
    room,
  );
}

export type Groups<T> = Record<"left" | "center" | "right", T>;

/** Each claim's width, and where each group starts. The centre stays in the middle unless that would cost too much. */
export function shareWidth(claims: Groups<Claim[]>, width: number): Groups<{ x: number; widths: number[] }> {
  const pooled = squeeze([...claims.left, ...claims.center, ...claims.right], width);
  let left = pooled.splice(0, claims.left.length);
  const center = pooled.splice(0, claims.center.length);
  let right = pooled;
  // A long text at a side is cut before it moves the centre; a long one in the centre moves before it cuts a side.
  const yields = claims.center.some(({ least, most }) => least < most);
  const kept = (group: Claim[], widths: number[]): number =>
    Math.min(total(widths), yields ? width : total(group.map((claim) => claim.least)));
  const slack = width - total(center);
  const x = clamp(slack >> 1, kept(claims.left, left), slack - kept(claims.right, right));
  if (center.length) [left, right] = [squeeze(claims.left, x), squeeze(claims.right, slack - x)];
  return {
    left: { x: 0, widths: left },
    center: { x, widths: center },
    right: { x: width - total(right), widths: right },
  };
}
