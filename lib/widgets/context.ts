import type { Box, Size } from "../render/box.ts";
import type { Color } from "../render/color.ts";
import { findIcon, type IconState, iconMask } from "../render/icons.ts";
import type { Bitmap } from "../render/pixels.ts";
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
  /** Undefined where no text can be drawn; `typeset` then gives no lines. */
  font(name: string): FontMetrics | undefined;
  typeset(text: string, font: string, layout: TextLayout, effects?: TextEffects): TextLine[];
  /** Undefined for a file that cannot be drawn. */
  image(path: string, room: Size, zoom: number): Bitmap | undefined;
}

/** Something of a known size that can be drawn anywhere. */
export interface Part extends Size {
  shapes(x: number, y: number): Shape[];
}

export function lineShape(line: TextLine, x: number, baseline: number, clip?: Box): Shape {
  return { kind: "bitmap", x: x + line.inkX, y: baseline + line.inkY, bitmap: line.ink, clip };
}

function centred(bitmap: Bitmap, area: Box): Shape {
  return {
    kind: "bitmap",
    x: area.x + ((area.width - bitmap.width) >> 1),
    y: area.y + ((area.height - bitmap.height) >> 1),
    bitmap,
  };
}

/** One of our icons, or an image file, filling a square. */
export function iconShapes(icon: string, state: IconState, color: Color, area: Box, context: DrawContext): Shape[] {
  const name = findIcon(icon);
  if (name) return [{ kind: "mask", x: area.x, y: area.y, mask: iconMask(name, state, area.width), color }];
  const bitmap = context.image(icon, area, Number.POSITIVE_INFINITY);
  return bitmap ? [centred(bitmap, area)] : [];
}
