// Laid-out text as widgets receive it, and its shadow and outline.
import { type Box, box, intersect, moved } from "./box.ts";
import type { Color } from "./color.ts";
import type { Horizontal } from "./geometry.ts";
import { LazyBitmap } from "./lazy-bitmap.ts";
import { roundOutline, squareOutline } from "./outline.ts";
import { type Bitmap, createBitmap, createMask, cropped, drawBitmap, drawMask } from "./pixels.ts";

export interface FontMetrics {
  ascent: number;
  height: number;
  /** The width of a digit, for sizes given in characters. */
  charWidth: number;
  /** An X core font, which gets a square outline. */
  core: boolean;
}

export interface TextLine {
  width: number;
  ascent: number;
  height: number;
  /** Usually a `LazyBitmap`, so that only the visible part is painted. */
  ink: Bitmap;
  /** The ink's top left corner, from the start of the baseline. */
  inkX: number;
  inkY: number;
  /** The box around the letters, from the same point, with no room for hinting. Only scalable fonts give it. */
  extent?: Box;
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

/** No screen can show more characters of one text than this. */
export const MAX_DRAWN_CHARACTERS = 4096;

/** Unicode's limit on the accents of one letter. They all overlap, yet each must be painted. */
const MAX_MARKS = 30;

export function drawnPart(text: string): string {
  const start = text.slice(0, MAX_DRAWN_CHARACTERS).toWellFormed();
  if (/^[ -\u02ff]*$/.test(start)) return start;
  const pile = start.search(new RegExp(`[\\p{M}\\p{Cf}]{${MAX_MARKS + 1}}`, "u"));
  return pile < 0 ? start : start.slice(0, pile + MAX_MARKS).toWellFormed();
}

/** `ink` with its shadow and outline, which starts `outline` above it and to its left. */
function withEffects(
  ink: Bitmap,
  { outline, outlineColor, shadow, shadowColor }: TextEffects,
  square: boolean,
): Bitmap {
  const margins = outline + Math.max(outline, shadow);
  const result = createBitmap(ink.width + margins, ink.height + margins);
  const shape = createMask(result.width, result.height);
  const [to, from] = [shape.alpha, ink.pixels];
  for (let y = 0; y < ink.height; y++) {
    const [source, target] = [(y * ink.width) | 0, ((y + outline) * shape.width + outline) | 0];
    for (let x = 0; x < ink.width; x++) to[target + x] = (from[source + x] ?? 0) >>> 24;
  }
  if (shadow) drawMask(result, shape, shadow, shadow, shadowColor);
  if (outline) drawMask(result, (square ? squareOutline : roundOutline)(shape, outline), 0, 0, outlineColor);
  drawBitmap(result, ink, outline, outline);
  return result;
}

export function decorate(line: TextLine, effects: TextEffects, square: boolean): TextLine {
  const { outline, shadow } = effects;
  if (outline === 0 && shadow === 0) return line;
  const margins = outline + Math.max(outline, shadow);
  const whole = box(0, 0, line.ink.width, line.ink.height);
  const ink = new LazyBitmap({ width: whole.width + margins, height: whole.height + margins }, (area) => {
    // The ink whose effects can reach the area.
    const near = intersect(whole, box(area.x - margins, area.y - margins, area.width + margins, area.height + margins));
    const result = withEffects(cropped(line.ink, near), effects, square);
    return cropped(result, moved(area, -near.x, -near.y)).pixels;
  });
  return { ...line, ink, inkX: line.inkX - outline, inkY: line.inkY - outline };
}
