// Bitmap fonts that a display server holds, as the text engine sees them.
import type { Mask } from "./pixels.ts";

export interface Glyph {
  mask: Mask;
  /** The mask's top left corner, from the pen on the baseline. */
  x: number;
  y: number;
}

export interface Extent {
  ascent: number;
  descent: number;
}

export interface GlyphSet extends Extent {
  /** The full XLFD name in lower case, even if the font was opened by an alias such as `7x13euro`. */
  fullName(): string;
  /** How far the pen moves for a character; undefined if the font lacks it. */
  advance(code: number): number | undefined;
  /** The glyphs of characters that the font has, fetched together. */
  glyphs(codes: readonly number[]): ReadonlyMap<number, Glyph>;
}

export interface FontServer {
  /** For each pattern, the first font name that matches it. */
  find(patterns: readonly string[]): (string | undefined)[];
  /** The extents of those of the named fonts that can be opened. */
  extents(names: readonly string[]): Extent[];
  open(name: string): GlyphSet | undefined;
}
