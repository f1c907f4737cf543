import { box, NO_BOX, union } from "../render/box.ts";
import type { Extent, GlyphSet } from "../render/glyphs.ts";
import { boundsOf, Canvas } from "../render/paint.ts";
import type { Shape } from "../render/scene.ts";
import type { TextLayout, TextLine } from "../render/text.ts";
import { type Font, visibleColumns } from "./font.ts";

/** The fonts for characters that this font lacks. Each is opened on first use. */
export interface Fallbacks {
  /** The same face in its Unicode encoding. */
  unicode(): GlyphSet | undefined;
  scalable(): Font | undefined;
}

/** One character from a glyph set, or a run of text that a scalable font has set. */
type Piece = { width: number; code: number; set: GlyphSet } | { width: number; line: TextLine };

/** Scripts that run left to right and need no shaping, so a bitmap font can draw them. */
const SIMPLE_SCRIPT = /^[\u0100-\u02ff\u0370-\u052f\u1e00-\u1fff\u2010-\u2027\u2030-\u205e\u20a0-\u20bf\u2100-\u25ff]$/;
/** Spaces stay inside a run, which keeps right-to-left words in order. */
const RUNS = /[^ -\xff]+(?:[ ,.]+[^ -\xff]+)*|./gu;
const SPACE = 32;

const widthOf = (pieces: readonly Piece[]): number => pieces.reduce((sum, piece) => sum + piece.width, 0);

function glyphPiece(set: GlyphSet | undefined, char: string): Piece | undefined {
  const code = char.codePointAt(0) ?? 0;
  const width = set?.advance(code);
  return set && width !== undefined ? { width, code, set } : undefined;
}

/** How many pieces fit in `room`; at least one. */
function fitting(pieces: readonly Piece[], room: number): number {
  let used = 0;
  const first = pieces.findIndex((piece) => {
    used += piece.width;
    return used > room;
  });
  return first < 0 ? pieces.length : Math.max(1, first);
}

/** Text in an X core font. */
export class CoreFont implements Font {
  readonly core: boolean = true;
  readonly ascent: number;
  readonly height: number;
  readonly charWidth: number;
  private readonly set: GlyphSet;
  private readonly fallbacks: Fallbacks;

  constructor(set: GlyphSet, row: Extent, fallbacks: Fallbacks) {
    this.set = set;
    this.fallbacks = fallbacks;
    this.ascent = row.ascent;
    this.height = row.ascent + row.descent;
    this.charWidth = set.advance(48) ?? this.height >> 1;
  }

  layout(text: string, layout: TextLayout): TextLine[] {
    const scalable = layout.markup ? this.fallbacks.scalable() : undefined;
    if (scalable) return scalable.layout(text, layout);
    return (layout.markup ? text.replace(/<[^<>]*>/g, "") : text)
      .split("\n")
      .flatMap((paragraph) => this.breakLines(this.pieces(paragraph, layout), layout))
      .slice(0, layout.maxLines)
      .map((pieces) => this.setLine(pieces, layout));
  }

  private pieces(text: string, layout: TextLayout): Piece[] {
    const composed = /[\u0300-\u036f]/.test(text) ? text.normalize("NFC") : text;
    return (composed.match(RUNS) ?? []).flatMap((run): Piece[] => {
      const chars = [...run];
      const bitmapped = (char: string): Piece | undefined =>
        glyphPiece(this.set, char) ?? glyphPiece(this.fallbacks.unicode(), char);
      const simple = chars.map((char) => (char <= "\xff" || SIMPLE_SCRIPT.test(char) ? bitmapped(char) : undefined));
      if (simple.every((piece) => piece !== undefined)) return simple;
      const longLines = layout.longLines === "clip" ? "clip" : "wrap";
      const lines = this.fallbacks.scalable()?.layout(run, { ...layout, longLines, markup: false });
      if (lines) return lines.map((line) => ({ width: line.width, line }));
      return chars.flatMap((char) => bitmapped(char) ?? glyphPiece(this.set, "?") ?? []);
    });
  }

  private breakLines(pieces: Piece[], layout: TextLayout): Piece[][] {
    const lines: Piece[][] = [];
    let rest = pieces;
    while (layout.longLines !== "clip" && widthOf(rest) > layout.maxWidth && rest.length > 1) {
      if (layout.longLines === "ellipsis" || lines.length + 1 >= layout.maxLines) {
        const dots = this.pieces("...", layout);
        return [...lines, [...rest.slice(0, fitting(rest, layout.maxWidth - widthOf(dots))), ...dots]];
      }
      const count = fitting(rest, layout.maxWidth);
      const space = rest.slice(0, count + 1).findLastIndex((piece) => "code" in piece && piece.code === SPACE);
      lines.push(rest.slice(0, space > 0 ? space : count));
      rest = rest.slice(space > 0 ? space + 1 : count);
    }
    return [...lines, rest];
  }

  private setLine(pieces: readonly Piece[], layout: TextLayout): TextLine {
    const codes = new Map<GlyphSet, Set<number>>();
    for (const piece of pieces) {
      if ("set" in piece) codes.set(piece.set, (codes.get(piece.set) ?? new Set<number>()).add(piece.code));
    }
    const fetched = new Map([...codes].map(([set, wanted]) => [set, set.glyphs([...wanted])]));
    const shapes: Shape[] = [];
    let pen = 0;
    for (const piece of pieces) {
      if ("line" in piece) {
        shapes.push({ kind: "bitmap", x: pen + piece.line.inkX, y: piece.line.inkY, bitmap: piece.line.ink });
      } else {
        const glyph = fetched.get(piece.set)?.get(piece.code);
        if (glyph) shapes.push({ kind: "mask", x: pen + glyph.x, y: glyph.y, mask: glyph.mask, color: layout.color });
      }
      pen += piece.width;
    }
    const bounds = shapes.reduce((all, shape) => union(all, boundsOf(shape)), NO_BOX);
    const [left, right] = visibleColumns(bounds.x, bounds.x + bounds.width, pen, layout);
    const canvas = new Canvas();
    canvas.paint(shapes, box(left, bounds.y, right - left, bounds.height));
    return { width: pen, ascent: this.ascent, height: this.height, ink: canvas.bitmap, inkX: left, inkY: bounds.y };
  }
}
