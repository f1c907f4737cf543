import { aligned } from "../render/geometry.ts";
import type { FontMetrics, TextLayout, TextLine } from "../render/text.ts";

export interface Font extends FontMetrics {
  /** Lays out text. It must hold no control characters except newlines. */
  layout(text: string, layout: TextLayout): TextLine[];
}

export const MAX_FONT_PIXELS = 1000;

export const PANGO_PACKAGES = "libpangocairo-1.0-0 on Debian and Ubuntu, pango elsewhere";

/** Extra pixels for glyphs that overhang the visible part of a line. */
const OVERHANG = 64;

/** The columns of a line's ink, from `left` to `right`, that are worth painting. */
export function visibleColumns(left: number, right: number, width: number, layout: TextLayout): [number, number] {
  const start = aligned(Math.max(0, width - layout.maxWidth), layout.align);
  const from = Math.max(left, start - OVERHANG);
  return [from, Math.max(from, Math.min(right, start + layout.maxWidth + OVERHANG))];
}
