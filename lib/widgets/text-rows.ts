// A block of equal rows as wide as the screen, with nothing behind it.
import { box, NO_BOX, union } from "../render/box.ts";
import { aligned } from "../render/geometry.ts";
import { boundsOf } from "../render/paint.ts";
import { CUT_EDGES, type Scene } from "../render/scene.ts";
import type { DrawContext } from "./context.ts";
import { type Block, blocksFor, settingFor, stacked, TICK_SPAN } from "./text-blocks.ts";
import type { Row, TextStyle } from "./text-style.ts";

const SIDE_MARGIN = 10;

export function rowsScene(rows: readonly Row[], style: TextStyle, context: DrawContext): Scene {
  const { screen, scale } = context;
  const setting = settingFor(style, context);
  const [margin, indent, offset] = [
    Math.round(SIDE_MARGIN * scale),
    Math.round(style.indent * scale),
    Math.round(style.offset * scale),
  ];
  const left = style.align === "right" ? -indent : indent;
  const top =
    aligned(screen.height - setting.rowHeight * style.lines, style.position) +
    (style.position === "top" ? offset : -offset);
  const text = style.longLines === "clip" ? screen.width : screen.width - 2 * margin - Math.abs(indent);
  const startOf = (block: Block): number => {
    if (style.align === "left") return margin;
    // Ticks are placed by the screen's width and not by their own, which users' layouts rely on.
    if (block.ticks && style.barLength === undefined) {
      return Math.trunc(screen.width * (style.align === "center" ? (1 - TICK_SPAN) / 2 : 1 - TICK_SPAN));
    }
    return aligned(screen.width - block.width, style.align) - (style.align === "right" ? margin : 0);
  };
  const room = { text, ticks: screen.width * TICK_SPAN, align: style.align };
  const shapes = stacked(blocksFor(rows, style, setting, room, context), top, setting, context, (block, y) => {
    // A core font's row is cut at its foot; fallback fonts of scalable text may hang lower.
    const clip = setting.font.core ? box(left, top, screen.width, y + block.height - top) : { x: 0, y: 0, ...screen };
    return block.shapes(left + startOf(block), y, clip);
  });
  return { box: shapes.reduce((all, shape) => union(all, boundsOf(shape)), NO_BOX), shapes, cutoff: CUT_EDGES };
}
