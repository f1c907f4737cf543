import { aligned } from "../render/geometry.ts";
import type { FontMetrics, TextLayout, TextLine } from "../render/text.ts";

export interface Font extends FontMetrics {
  /** Sets text that holds no control characters but newlines. */
  layout(text: string, layout: TextLayout): TextLine[];
}

export const MAX_FONT_PIXELS = 1000;

export const PANGO_PACKAGES = "libpangocairo-1.0-0 on Debian and Ubuntu, pango elsewhere";

/** Room for letters that lean over the ends of the part that can be seen. */
const OVERHANG = 64;

/** The columns of a line's ink, from `left` to `right`, that are worth painting. */
export function visibleColumns(left: number, right: number, width: number, layout: TextLayout): [number, number] {
  const start = aligned(Math.max(0, width - layout.maxWidth), layout.align);
  const from = Math.max(left, start - OVERHANG);
  return [from, Math.max(from, Math.min(right, start + layout.maxWidth + OVERHANG))];
}
