// Parses the strings that place a box: "80cx24l+30+30*top/left", "center/middle", "10 20".
import { cssSides, type Sides, type Size } from "./box.ts";

export type Horizontal = "left" | "center" | "right";
export type Vertical = "top" | "middle" | "bottom";

export interface Alignment {
  horizontal?: Horizontal;
  vertical?: Vertical;
}

export interface Extent {
  amount: number;
  /** Pixels, per cent of the screen, or characters (for a height, lines). */
  unit: "px" | "%" | "cell";
}

export interface Geometry extends Alignment {
  width?: Extent;
  height?: Extent;
  /** Rightward and downward from where the alignment puts the box. */
  x: number;
  y: number;
  /** The offsets were written out, so they count from the monitor's own edges. */
  exact?: boolean;
}

export const MAX_PIXELS = 32767;
export const MAX_SCREEN_SIDE = 16384;
/** Enough for an 8K monitor. */
const MAX_SCREEN_MEGAPIXELS = 34;
export const SCREEN_LIMITS: string = `at most ${MAX_SCREEN_SIDE} a side and ${MAX_SCREEN_MEGAPIXELS} megapixels`;
const GEOMETRY = /^=?(?:(\d+)([%c]?)x(\d+)([%l]?))?(?:([+-])(\d+)([+-])(\d+))?(?:\*(.+))?$/;

/** Up to one word for each axis, in any order. Of `center center`, the second is the vertical one. */
export function parseAlignment(text: string): Alignment | undefined {
  const words = text
    .toLowerCase()
    .trim()
    .split(/[\s/,-]+/);
  const alignment: Alignment = {};
  const centred: string[] = [];
  for (const word of words) {
    if ((word === "left" || word === "right") && !alignment.horizontal) alignment.horizontal = word;
    else if ((word === "top" || word === "bottom" || word === "middle") && !alignment.vertical)
      alignment.vertical = word;
    else if (word === "center" || word === "centre") centred.push(word);
    else if (word !== "none") return undefined;
  }
  if (!alignment.horizontal && centred.pop()) alignment.horizontal = "center";
  if (!alignment.vertical && centred.pop()) alignment.vertical = "middle";
  return centred.length ? undefined : alignment;
}

function extent(digits: string | undefined, suffix: string | undefined): Extent | undefined {
  return digits ? { amount: Number(digits), unit: suffix === "%" ? "%" : suffix ? "cell" : "px" } : undefined;
}

export function parseGeometry(text: string): Geometry | undefined {
  const match = GEOMETRY.exec(text.trim().toLowerCase());
  if (!match?.[0]) return undefined;
  const [, width, widthUnit, height, heightUnit, xSign = "", x = "0", ySign = "", y = "0", aligned] = match;
  const alignment = aligned === undefined ? {} : parseAlignment(aligned);
  const inRange = [width, height].every((size) => size === undefined || (+size > 0 && +size <= MAX_PIXELS));
  if (!alignment || !inRange || Math.max(+x, +y) > MAX_PIXELS) return undefined;
  // With no alignment the offsets are X's: a minus counts from the far edge.
  return {
    width: extent(width, widthUnit),
    height: extent(height, heightUnit),
    x: Number(xSign + x),
    y: Number(ySign + y),
    exact: xSign !== "",
    horizontal: alignment.horizontal ?? (xSign ? (xSign === "-" ? "right" : "left") : undefined),
    vertical: alignment.vertical ?? (ySign ? (ySign === "-" ? "bottom" : "top") : undefined),
  };
}

/** One to four pixel lengths, as CSS writes margins. */
export function parseSignedSides(text: string): Sides | undefined {
  const words = text.trim().split(/[\s,]+/);
  const values = words.map((word) => (/^[+-]?\d+(px)?$/i.test(word) ? Number.parseInt(word, 10) : Number.NaN));
  return values.length <= 4 && values.every((value) => Math.abs(value) <= MAX_PIXELS) ? cssSides(values) : undefined;
}

/** As `parseSignedSides`, but no length may be negative. */
export function parseSides(text: string): Sides | undefined {
  return text.includes("-") ? undefined : parseSignedSides(text);
}

/** Whether a picture may be drawn on a screen of this size. */
export function isScreenSize({ width, height }: Size): boolean {
  const inRange = (side: number): boolean => side >= 1 && side <= MAX_SCREEN_SIDE;
  return inRange(width) && inRange(height) && width * height <= MAX_SCREEN_MEGAPIXELS * 1e6;
}

/** The offset that aligns something, given `slack` spare pixels. */
export function aligned(slack: number, alignment: Horizontal | Vertical): number {
  if (alignment === "left" || alignment === "top") return 0;
  return alignment === "right" || alignment === "bottom" ? slack : Math.trunc(slack / 2);
}
