import type { Box, Size } from "../render/box.ts";
import type { Color } from "../render/color.ts";
import { findIcon, type Icon, type IconState, iconMask } from "../render/icons.ts";
import type { Bitmap, Mask } from "../render/pixels.ts";
import type { Shape } from "../render/scene.ts";
import type { FontMetrics, TextEffects, TextLayout, TextLine } from "../render/text.ts";

/** All that a widget may know of the world. Sizes are device pixels. */
export interface DrawContext {
  screen: Size;
  /** What a style's lengths are multiplied by. */
  scale: number;
  composited: boolean;
  /** The monitor's name and description. */
  monitor: readonly [name: string, description: string];
  /** The colour as it is now. Shapes and `typeset` ask by themselves; this is for arithmetic on one. */
  color(color: Color): Color;
  /** Undefined where no text can be drawn; `typeset` then gives no lines. */
  font(name: string): FontMetrics | undefined;
  typeset(text: string, font: string, layout: TextLayout, effects?: TextEffects): TextLine[];
  /** Undefined for a file that cannot be drawn. */
  image(path: string, room: Size, zoom: number): Bitmap | undefined;
  /** An icon that is not ours, fitted to a square. A symbolic one is a mask, which takes the colour of the text. */
  icon?(icon: Icon, size: number): Bitmap | Mask | undefined;
}

/** Something of a known size that can be drawn anywhere. */
export interface Part extends Size {
  shapes(x: number, y: number): Shape[];
}

export function lineShape(line: TextLine, x: number, baseline: number, clip?: Box): Shape {
  return { kind: "bitmap", x: x + line.inkX, y: baseline + line.inkY, bitmap: line.ink, clip };
}

export const MAX_ICON_SIZE = 1000;

/** No icon is drawn larger than the screen. */
export const largestIcon = ({ screen }: DrawContext): number => Math.min(MAX_ICON_SIZE, screen.width, screen.height);

/** An icon, filling a square. */
export function iconShapes(icon: Icon, state: IconState, color: Color, area: Box, context: DrawContext): Shape[] {
  const own = typeof icon === "string" ? findIcon(icon) : undefined;
  const picture = own
    ? iconMask(own, state, area.width)
    : context.icon
      ? context.icon(icon, area.width)
      : typeof icon === "string" && context.image(icon, area, Number.POSITIVE_INFINITY);
  if (!picture) return [];
  const [x, y] = [area.x + ((area.width - picture.width) >> 1), area.y + ((area.height - picture.height) >> 1)];
  return [
    "alpha" in picture ? { kind: "mask", x, y, mask: picture, color } : { kind: "bitmap", x, y, bitmap: picture },
  ];
}

/** With no value to follow, an icon follows the first percentage in the words beside it. */
export function levelIn(words: string, markup: boolean): number {
  const percent = /(?<![\d.,])(\d{1,3})(?:[.,]\d{1,9})?\s?%/.exec(markup ? words.replace(/<[^<>]*>/g, "") : words);
  return percent ? Number(percent[1]) / 100 : 1;
}
