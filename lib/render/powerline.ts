// Powerline's separators, drawn as shapes so that they fill a strip of any height and need no special font.
import type { Mask } from "./pixels.ts";
import { rasterise } from "./vector.ts";

/** Matches one separator. Each solid one is followed in Unicode by its outline. */
export const SEPARATOR: string = "[\\ue0b0-\\ue0bf]";
const FIRST = 0xe0b0;

/** The visible edge of each pair of separators, and the corner that closes the solid one. */
function edges(right: number, bottom: number): [edge: string, corner: string][] {
  const [left, middle] = [0.5, bottom / 2];
  const bulge = (from: number, to: number): string => {
    const [near, turn] = [from + (to - from) * 0.55, middle * 0.45];
    return `M${from} 0C${near} 0 ${to} ${turn} ${to} ${middle}C${to} ${bottom - turn} ${near} ${bottom} ${from} ${bottom}`;
  };
  const [falling, rising] = [`M${left} 0L${right} ${bottom}`, `M${left} ${bottom}L${right} 0`];
  return [
    [`M${left} 0L${right} ${middle}L${left} ${bottom}`, ""],
    [`M${right} 0L${left} ${middle}L${right} ${bottom}`, ""],
    [bulge(left, right), ""],
    [bulge(right, left), ""],
    [falling, `H${left}`],
    [rising, `V${bottom}`],
    [rising, `H${left}`],
    [falling, "V0"],
  ];
}

export function separatorMask(character: string, width: number, height: number): Mask {
  const index = character.charCodeAt(0) - FIRST;
  const [edge = "", corner = ""] = edges(width - 0.5, height)[index >> 1] ?? [];
  const layer = index % 2 ? { path: edge, stroke: height / 20 } : { path: `${edge}${corner}Z`, stroke: 1, fill: true };
  return rasterise([{ ...layer, stroke: Math.max(1, layer.stroke) }], width, height, 1);
}
