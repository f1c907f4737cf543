// Cairo renders and keeps each glyph within ten ems of where it paints, and a huge glyph takes megabytes.
import { memoryAt, pointerAt } from "../system/ffi.ts";
import { PANGO_SCALE } from "./markup.ts";

const EMPTY_GLYPH = 0x0fffffff;
/** Offsets in Pango's public structures: a line's list of runs, a run's glyph string, and that string's glyphs. */
const [RUNS_AT, NEXT_AT, STRING_AT, GLYPHS_AT] = [16, 8, 8, 8];
/** A `PangoGlyphInfo` starts with its glyph and its width. */
const GLYPH_WORDS = 5;

/** Runs `paint` with the glyphs of a `PangoLayoutLine` outside `left` to `right`, in pixels, blanked out. */
export function withGlyphsBetween(line: number, left: number, right: number, paint: () => void): void {
  const saved: [Int32Array, Int32Array][] = [];
  let pen = 0;
  for (let link = pointerAt(line + RUNS_AT); link; link = pointerAt(link + NEXT_AT)) {
    const string = pointerAt(pointerAt(link) + STRING_AT);
    const [count = 0] = new Int32Array(memoryAt(string, 4));
    if (count === 0) continue;
    const glyphs = new Int32Array(memoryAt(pointerAt(string + GLYPHS_AT), count * GLYPH_WORDS * 4));
    saved.push([glyphs, glyphs.slice()]);
    for (let at = 0; at < glyphs.length; at += GLYPH_WORDS) {
      const start = pen;
      pen += (glyphs[at + 1] ?? 0) / PANGO_SCALE;
      if (pen < left || start > right) glyphs[at] = EMPTY_GLYPH;
    }
  }
  paint();
  for (const [glyphs, before] of saved) glyphs.set(before);
}
