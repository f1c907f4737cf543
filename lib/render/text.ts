// Set text as widgets receive it, and the shadow and outline that go around it.
import type { Color } from "./color.ts";
import type { Horizontal } from "./geometry.ts";
import { type Bitmap, createBitmap, createMask, drawBitmap, drawMask, type Mask } from "./pixels.ts";

export interface FontMetrics {
  ascent: number;
  height: number;
  /** The width of a digit, for sizes given in characters. */
  charWidth: number;
  /** An X core font, which gets xosd's square outline. */
  core: boolean;
}

export interface TextLine {
  width: number;
  ascent: number;
  height: number;
  ink: Bitmap;
  /** The ink's top left corner, from the start of the baseline. */
  inkX: number;
  inkY: number;
}

export type LongLines = "clip" | "wrap" | "ellipsis";

export interface TextLayout {
  color: Color;
  maxWidth: number;
  maxLines: number;
  longLines: LongLines;
  /** Decides which end of a clipped line is painted. */
  align: Horizontal;
  markup: boolean;
}

export interface TextEffects {
  outline: number;
  outlineColor: Color;
  shadow: number;
  shadowColor: Color;
}

/** Keeps the larger coverage of `target` and of `source` moved along by `shift`. The ink must stay inside. */
function lighten(target: Uint8Array, source: Uint8Array, shift: number): void {
  const end = Math.min(target.length, target.length + shift) | 0;
  const back = shift | 0;
  for (let at = Math.max(0, back) | 0; at < end; at++) target[at] = Math.max(target[at] ?? 0, source[at - back] ?? 0);
}

/** xosd's outline: copies of the text pushed out in eight directions. */
function squareOutline({ width, height, alpha }: Mask, radius: number): Mask {
  const grown = createMask(width, height);
  for (let step = 1; step <= radius; step++) {
    for (const direction of [1, width - 1, width, width + 1]) {
      lighten(grown.alpha, alpha, direction * step);
      lighten(grown.alpha, alpha, -direction * step);
    }
  }
  return grown;
}

/** Grows the mask by a disc, one row of the disc at a time, so the time is linear in the radius. */
function roundOutline({ width, height, alpha }: Mask, radius: number): Mask {
  const grown = createMask(width, height);
  const widened = alpha.slice();
  let reach = 0;
  for (let dy = radius; dy >= 0; dy--) {
    for (const halfChord = Math.sqrt((radius + 0.4) ** 2 - dy * dy); reach + 1 <= halfChord; reach++) {
      lighten(widened, alpha, reach + 1);
      lighten(widened, alpha, -reach - 1);
    }
    lighten(grown.alpha, widened, dy * width);
    lighten(grown.alpha, widened, -dy * width);
  }
  return grown;
}

export function decorate(line: TextLine, effects: TextEffects, square: boolean): TextLine {
  const { outline, shadow } = effects;
  if (outline === 0 && shadow === 0) return line;
  const margins = outline + Math.max(outline, shadow);
  const { ink } = line;
  const result = createBitmap(ink.width + margins, ink.height + margins);
  const shape = createMask(result.width, result.height);
  const [to, from] = [shape.alpha, ink.pixels];
  for (let y = 0; y < ink.height; y++) {
    const [source, target] = [(y * ink.width) | 0, ((y + outline) * shape.width + outline) | 0];
    for (let x = 0; x < ink.width; x++) to[target + x] = (from[source + x] ?? 0) >>> 24;
  }
  if (shadow) drawMask(result, shape, shadow, shadow, effects.shadowColor);
  if (outline) drawMask(result, (square ? squareOutline : roundOutline)(shape, outline), 0, 0, effects.outlineColor);
  drawBitmap(result, ink, outline, outline);
  return { ...line, ink: result, inkX: line.inkX - outline, inkY: line.inkY - outline };
}
