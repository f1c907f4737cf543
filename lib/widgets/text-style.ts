import { cssSides, type Sides } from "../render/box.ts";
import { BLACK, CLEAR, type Color, themeColor } from "../render/color.ts";
import type { Alignment, Geometry, Horizontal, Vertical } from "../render/geometry.ts";
import type { LongLines } from "../render/text.ts";

/** A line of text, or a row of ticks for a value from 0 to 100. */
export type Row = string | { kind: "percentage" | "slider"; value: number };

export interface TextStyle {
  font: string;
  color: Color;
  /** Without it, scalable text with no background gets one in step with its size. */
  outline: number | undefined;
  outlineColor: Color;
  shadow: number;
  shadowColor: Color;
  position: Vertical;
  align: Horizontal;
  /** Inward from the edge; a middle block moves up. */
  offset: number;
  indent: number;
  lines: number;
  longLines: LongLines;
  markup: boolean;
  /** Ticks in a bar, or its share of the screen's width. Without it, they span 80 % of the screen. */
  barLength: number | { percent: number } | undefined;
  // Any of the following puts the text in a panel.
  geometry: Geometry | undefined;
  textAlign: Alignment | undefined;
  padding: Sides | undefined;
  background: Color;
  radius: number;
  icon: string | undefined;
  image: string | undefined;
  /** Which of `font` and `radius` the user left unset, so that the theme may set them. */
  fromTheme?: { font?: boolean; radius?: boolean };
}

export const MAX_LINES = 1000;
export const MAX_EFFECT = 100;

/** Reads across a room, on light and dark wallpaper. */
export const LARGE_TEXT: TextStyle = {
  font: "Sans Bold 28",
  color: themeColor("foreground"),
  outline: undefined,
  outlineColor: themeColor("outline"),
  shadow: 0,
  shadowColor: BLACK,
  position: "top",
  align: "left",
  offset: 0,
  indent: 0,
  lines: 5,
  longLines: "clip",
  markup: false,
  barLength: undefined,
  geometry: undefined,
  textAlign: undefined,
  padding: undefined,
  background: CLEAR,
  radius: 0,
  icon: undefined,
  image: undefined,
};

export const MESSAGE_TEXT: TextStyle = {
  ...LARGE_TEXT,
  font: "Sans 20",
  position: "middle",
  align: "center",
  lines: 20,
  longLines: "wrap",
  padding: cssSides([20, 30]),
  background: themeColor("message_background"),
  radius: 20,
};

/** How many rows to keep so that a panel of this geometry can be full. */
export function linesToFill(geometry: Geometry | undefined): number {
  const height = geometry?.height;
  if (height === undefined) return LARGE_TEXT.lines;
  return height.unit === "cell" ? Math.min(MAX_LINES, height.amount) : MAX_LINES;
}

/** A message in a panel of a fixed width stands in its middle. */
export const messageAlignment = (geometry: Geometry | undefined): Alignment | undefined =>
  geometry?.width && { horizontal: "center", vertical: "middle" };
