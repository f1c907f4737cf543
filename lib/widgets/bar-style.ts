import { cssSides, type Sides } from "../render/box.ts";
import { type Color, WHITE } from "../render/color.ts";
import type { Alignment } from "../render/geometry.ts";
import type { Icon } from "../render/icons.ts";
import type { Bitmap } from "../render/pixels.ts";

export interface Measure {
  relative: number;
  offset: number;
}

export interface Palette {
  fg: Color;
  bg: Color;
  border: Color;
  /** The empty part of the bar. Without it, `bg` shows. */
  track?: Color;
  /** Icon, number and label. Without it, `fg`. */
  text?: Color;
}

/** Colours for ordinary values from `from` to `to`, both included. */
export interface ColorRange extends Partial<Palette> {
  from: number;
  to: number;
}

/** The settings of our one bar: every style, from the plainest to the card, is a value of this. */
export interface BarStyle {
  x: Measure;
  y: Measure;
  /** Takes the place of `x` and `y`. */
  anchor: Alignment | undefined;
  margin: Sides;
  /** The margins stand for an exact position, so they count from the screen's edges and not from panels. */
  exact?: boolean;
  length: Measure;
  thickness: number;
  outline: number;
  border: number;
  padding: number;
  orientation: "horizontal" | "vertical";
  overflow: "proportional" | "hidden" | "wrap";
  color: Record<"normal" | "alt" | "overflow" | "altoverflow", Palette>;
  ranges: ColorRange[];
  radius: number;
  reverse: boolean;
  ticks: number;
  blocks: number;
  /** `stack` puts the icon above a horizontal track, and not beside it. */
  layout: "row" | "stack";
  /** `none`, `auto`, an icon's name or an image file. */
  icon: string;
  iconSize: number;
  number: boolean;
  label: string;
  /** Without it the number uses our own digits. */
  font: string | undefined;
  gap: number;
  monitor: string | undefined;
  timeout: number;
  animate: boolean;
  glide: number;
  fadeIn: number;
  fadeOut: number;
}

const palette = (color: Color): Palette => ({ fg: color, bg: 0x90000000, border: color });

/** The defaults that every style starts from. */
export const PLAIN_STYLE: BarStyle = {
  x: { relative: 1, offset: -48 },
  y: { relative: 0.5, offset: 0 },
  anchor: undefined,
  margin: cssSides([0]),
  length: { relative: 0.3, offset: 0 },
  thickness: 24,
  outline: 3,
  border: 4,
  padding: 3,
  orientation: "vertical",
  overflow: "proportional",
  color: {
    normal: palette(WHITE),
    alt: palette(0xff555555),
    overflow: palette(0xffff0000),
    altoverflow: palette(0xff550000),
  },
  ranges: [],
  radius: 0,
  reverse: false,
  ticks: 0,
  blocks: 0,
  layout: "row",
  icon: "none",
  iconSize: 26,
  number: false,
  label: "",
  font: undefined,
  gap: 14,
  monitor: undefined,
  timeout: 1000,
  animate: false,
  glide: 130,
  fadeIn: 90,
  fadeOut: 220,
};

export interface BarState {
  /** Undefined shows the label alone. */
  value: number | undefined;
  /** Where the fill is, which trails the value while it glides. */
  fill: number;
  max: number;
  alternate: boolean;
  label: string | undefined;
  markup?: boolean;
  /** What the value is about, for styles whose icon is `auto`. */
  icon: Icon | undefined;
  /** A song's cover. It shows beside words, and never with a value. */
  cover?: Bitmap;
}
