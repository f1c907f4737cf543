// The panel around a bar or a message, and its place on the screen.
import { type Box, box, inset, insetSides, type Size, scaleSides } from "../render/box.ts";
import { type Color, opaque } from "../render/color.ts";
import { aligned } from "../render/geometry.ts";
import { CUT_CLEAR, CUT_EDGES, type Scene, type Shape } from "../render/scene.ts";
import type { BarStyle, Measure, Palette } from "./bar-style.ts";
import type { DrawContext, Part } from "./context.ts";

/** Centres on the relative point, pushes back inside, and only then adds the offset. */
function positionOf({ relative, offset }: Measure, size: number, side: number, scale: number): number {
  return Math.trunc(Math.min(Math.max(side * relative - (size >> 1), 0), side - size)) + Math.trunc(offset * scale);
}

function place(size: Size, style: BarStyle, context: DrawContext): Box {
  const { screen, scale } = context;
  const area = insetSides({ x: 0, y: 0, ...screen }, scaleSides(style.margin, scale));
  if (!style.anchor) {
    const x = area.x + positionOf(style.x, size.width, area.width, scale);
    return box(x, area.y + positionOf(style.y, size.height, area.height, scale), size.width, size.height);
  }
  // A margin counts only on an edge that the bar hangs on.
  const { horizontal = "center", vertical = "middle" } = style.anchor;
  const x =
    horizontal === "center"
      ? (screen.width >> 1) - (size.width >> 1)
      : area.x + aligned(area.width - size.width, horizontal);
  const y =
    vertical === "middle"
      ? (screen.height >> 1) - (size.height >> 1)
      : area.y + aligned(area.height - size.height, vertical);
  return box(x, y, size.width, size.height);
}

/** The insets run from the panel's edge to the content, in device pixels. */
export function framed(
  content: Part,
  insetX: number,
  insetY: number,
  style: BarStyle,
  palette: Palette,
  context: DrawContext,
): Scene {
  const px = (length: number): number => Math.round(length * context.scale);
  const [outline, border, radius] = [px(style.outline), px(style.border), px(style.radius)];
  const placed = place({ width: content.width + 2 * insetX, height: content.height + 2 * insetY }, style, context);
  // Where nothing blends, a round panel is solid and its corners are cut.
  const solid = !context.composited && radius > 0;
  const layer = (by: number, color: Color, replace: boolean): Shape => {
    const edges: Box = inset(placed, by);
    return { kind: "rect", box: edges, radius: Math.max(0, radius - by), color, replace };
  };
  const bg = solid ? opaque(context.color(palette.bg)) : palette.bg;
  const shapes = [
    ...(outline > 0 || solid ? [layer(0, bg, true)] : []),
    ...(border > 0 ? [layer(outline, palette.border, !solid)] : []),
    layer(outline + border, bg, true),
    ...content.shapes(placed.x + insetX, placed.y + insetY),
  ];
  return { box: placed, shapes, cutoff: solid ? CUT_EDGES : CUT_CLEAR };
}
