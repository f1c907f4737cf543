import { type Box, box, clamp, inset, insetSides, type Sides, type Size, scaleSides } from "../render/box.ts";
import { type Color, opaque } from "../render/color.ts";
import { aligned } from "../render/geometry.ts";
import { CUT_CLEAR, CUT_EDGES, type Scene, type Shape } from "../render/scene.ts";
import { fillShapes } from "./bar-fill.ts";
import { iconPart, labelPart, numberPart } from "./bar-parts.ts";
import type { BarState, BarStyle, Measure, Palette } from "./bar-style.ts";
import type { DrawContext, Part } from "./context.ts";

const WORDS_WIDTH = 460;
const WORDS_LINES = 6;

function paletteFor({ value = 0, max, alternate }: BarState, { color, ranges }: BarStyle): Palette {
  if (value > max) return alternate ? color.altoverflow : color.overflow;
  if (alternate) return color.alt;
  return {
    ...color.normal,
    ...ranges.find((range) => Math.round(value) >= range.from && Math.round(value) <= range.to),
  };
}

/** Parts side by side or one under another, each centred across the row. */
function row(
  candidates: readonly (Part | undefined)[],
  horizontal: boolean,
  gap: number,
  centre: boolean = true,
): Part {
  const parts = candidates.filter((part) => part !== undefined);
  const along = (size: Size): number => (horizontal ? size.width : size.height);
  const across = (size: Size): number => (horizontal ? size.height : size.width);
  const length = Math.max(
    0,
    parts.reduce((sum, part) => sum + along(part) + gap, -gap),
  );
  const breadth = Math.max(0, ...parts.map(across));
  return {
    width: horizontal ? length : breadth,
    height: horizontal ? breadth : length,
    shapes: (x, y) => {
      let start = 0;
      return parts.flatMap((part) => {
        const [ahead, aside] = [start, centre ? (breadth - across(part)) >> 1 : 0];
        start += along(part) + gap;
        return horizontal ? part.shapes(x + ahead, y + aside) : part.shapes(x + aside, y + ahead);
      });
    },
  };
}

/** Centres on the relative point, pushes back inside, and only then adds the offset. */
function positionOf({ relative, offset }: Measure, size: number, side: number, scale: number): number {
  return Math.trunc(Math.min(Math.max(side * relative - (size >> 1), 0), side - size)) + Math.trunc(offset * scale);
}

function place(size: Size, style: BarStyle, margin: Sides, context: DrawContext): Box {
  const { screen, scale } = context;
  const area = insetSides({ x: 0, y: 0, ...screen }, margin);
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

export function barScene(state: BarState, style: BarStyle, context: DrawContext): Scene {
  const px = (length: number): number => Math.round(length * context.scale);
  const [outline, border, padding, radius, gap] = [
    px(style.outline),
    px(style.border),
    px(style.padding),
    px(style.radius),
    px(style.gap),
  ];
  const frame = outline + border + padding;
  const margin = scaleSides(style.margin, context.scale);
  const area = insetSides({ x: 0, y: 0, ...context.screen }, margin);
  const palette = paletteFor(state, style);
  const ink = palette.text ?? palette.fg;
  const horizontal = style.orientation === "horizontal" || state.value === undefined;
  const icon = iconPart(state, style, ink, context);
  const number = numberPart(state, style, ink, context);
  const plain = !icon && !number && !state.label && !style.label;
  // Round ends need more room than square ones.
  const shoulder = plain ? 0 : radius >> 2;
  const beside = row([icon, number], horizontal, gap);
  const taken = 2 * (frame + shoulder) + (icon || number ? gap + (horizontal ? beside.width : beside.height) : 0);
  const side = horizontal ? area.width : area.height;

  let content: Part;
  if (state.value === undefined) {
    const room = { maxWidth: Math.min(px(WORDS_WIDTH), side - taken), maxLines: WORDS_LINES };
    content = row([icon, labelPart(state, style, ink, room, context)], true, gap);
  } else {
    const length = Math.trunc(
      clamp(side * style.length.relative + style.length.offset * context.scale, 0, side - taken),
    );
    const thickness = px(style.thickness);
    const size = horizontal ? { width: length, height: thickness } : { width: thickness, height: length };
    const shape = {
      radius: Math.max(radius - frame, radius / 3),
      horizontal,
      fromStart: horizontal !== style.reverse,
      gap: padding,
    };
    const track: Part = {
      ...size,
      shapes: (x, y) => fillShapes({ ...shape, box: { x, y, ...size } }, state, style, palette),
    };
    const label = labelPart(
      state,
      style,
      ink,
      { maxWidth: horizontal ? length : px(WORDS_WIDTH / 2), maxLines: 1 },
      context,
    );
    content = horizontal
      ? row([icon, row([label, track], false, gap >> 1, false), number], true, gap)
      : row([label, number, track, icon], false, gap);
  }

  const [insetX, insetY] = horizontal ? [frame + shoulder, frame] : [frame, frame + shoulder];
  const placed = place(
    { width: content.width + 2 * insetX, height: content.height + 2 * insetY },
    style,
    margin,
    context,
  );
  // Where nothing blends, a round panel is solid and its corners are cut.
  const solid = !context.composited && radius > 0;
  const layer = (by: number, color: Color, replace: boolean): Shape => {
    const edges: Box = inset(placed, by);
    return { kind: "rect", box: edges, radius: Math.max(0, radius - by), color, replace };
  };
  const bg = solid ? opaque(palette.bg) : palette.bg;
  const shapes = [
    ...(outline > 0 || solid ? [layer(0, bg, true)] : []),
    ...(border > 0 ? [layer(outline, palette.border, !solid)] : []),
    layer(outline + border, bg, true),
    ...content.shapes(placed.x + insetX, placed.y + insetY),
  ];
  return { box: placed, shapes, cutoff: solid ? CUT_EDGES : CUT_CLEAR };
}
