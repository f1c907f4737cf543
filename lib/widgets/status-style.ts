// What a status bar is made of: three groups of items, each a row of cells. Lengths are at scale 1.
import { type Color, themeColor } from "../render/color.ts";
import type { Horizontal } from "../render/geometry.ts";
import type { IconState } from "../render/icons.ts";

/** A colour, or the path of an image. */
export type Fill = Color | string;

/** A line on the side of the windows. */
export interface Border {
  height: number;
  color: Color;
}

export interface StatusStyle {
  height: number;
  position: "top" | "bottom";
  background: Fill;
  border: Border;
  /** The largest radius of a pill or a track. Without it their ends are half circles. */
  radius?: number;
}

export interface ItemStyle {
  foreground: Color;
  background: Fill;
  /** A minimum. */
  width: number;
  padding: number;
  offsetX: number;
  offsetY: number;
  border: Border;
}

/** A square background as i3bar draws it, which joins those of its neighbours. */
export interface Block {
  background?: Color;
  border?: { color: Color; top: number; right: number; bottom: number; left: number };
}

export interface Cell {
  text: string;
  /** Stands in for `text` when there is too little room. */
  shortText?: string;
  markup?: boolean;
  icon?: IconState & { name: string };
  /** The length of a track that shows the icon's level. */
  track?: number;
  /** Without one: dark or light on a strong `pill`, else the item's foreground. */
  color?: Color;
  /** A rounded background. A clear one takes the same room. */
  pill?: Color;
  block?: Block;
  /** The text is one powerline separator, which is drawn as high as a block. */
  powerline?: boolean;
  /** Pixels, or as wide as this text. */
  minWidth?: number | string;
  /** The text with its largest numbers. The cell keeps this width, even in a font whose digits differ in width. */
  widest?: string;
  align?: Horizontal;
  /** The room between this cell and the next, and whether a line stands in it. */
  gap?: number;
  separator?: boolean;
  /** Its text is of any length, and is cut before any other is. */
  elastic?: boolean;
}

/** Chooses a text's font, and may mark the text up to bring in others. */
export type ApplyFonts = (text: string, markup: boolean) => { text: string; font: string; markup: boolean };

export interface StatusItem<C extends Cell = Cell> {
  side: Horizontal;
  style: ItemStyle;
  applyFonts: ApplyFonts;
  cells: readonly C[];
}

export const THEME: Record<"background" | "border" | "foreground" | "warning", Color> = {
  background: themeColor("background"),
  border: themeColor("border"),
  foreground: themeColor("foreground"),
  warning: themeColor("warning"),
};

/** The theme's accent, unless the user has chosen a foreground of their own. */
export const accentFor = (foreground: Color): Color =>
  foreground === THEME.foreground ? themeColor("accent") : foreground;
