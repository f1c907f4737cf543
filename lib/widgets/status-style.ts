// What a status bar is made of: three groups of items, each a row of cells. Lengths are at scale 1.
import type { Color } from "../render/color.ts";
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
  underline?: Color;
  /** Pixels, or as wide as this text. */
  minWidth?: number | string;
  align?: Horizontal;
  /** The room between this cell and the next, and whether a line stands in it. */
  gap?: number;
  separator?: boolean;
  /** Its text is of any length, and is cut before any other is. */
  elastic?: boolean;
}

export interface Item<C extends Cell = Cell> {
  side: Horizontal;
  style: ItemStyle;
  /** Chooses a text's font, and may mark the text up to bring in others. */
  dress(text: string, markup: boolean): { text: string; font: string; markup: boolean };
  cells: readonly C[];
}

/** The card's own colours. */
export const CARD = {
  background: 0xe01c1c20,
  border: 0xe055555c,
  text: 0xffffffff,
  alert: 0xffff9f43,
} as const;
