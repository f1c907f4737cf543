// Bitmap fonts that a display server holds, as the text engine sees them.
import type { Mask } from "./pixels.ts";

export interface Glyph {
  mask: Mask;
  /** The mask's top left corner, from the pen on the baseline. */
  x: number;
  y: number;
}

export interface GlyphSet {
  ascent: number;
  descent: number;
  /** How far the pen moves for a character; undefined if the font lacks it. */
  advance(code: number): number | undefined;
  /** The glyphs of characters that the font has, fetched together. */
  glyphs(codes: readonly number[]): ReadonlyMap<number, Glyph>;
}

export interface FontServer {
  /** The first font name that matches a pattern. */
  find(pattern: string): string | undefined;
  open(name: string): GlyphSet | undefined;
}
