// A bar along one edge of the screen, with items at its left, centre and right.
import { type Box, box } from "../render/box.ts";
import { type Color, faded, withAlpha } from "../render/color.ts";
import { CUT_CLEAR, type Scene, type Shape } from "../render/scene.ts";
import type { DrawContext } from "./context.ts";
import { type BarShape, flat, measureCell } from "./status-cell.ts";
import { shareWidth, total, type Widths } from "./status-layout.ts";
import { type Cell, type Fill, type StatusItem, type StatusStyle, THEME } from "./status-style.ts";

/** Where a cell is. */
export interface Spot<C> {
  cell: C;
  /** With the room around the cell, so that every pixel of an item belongs to one of its cells. */
  box: Box;
  /** Without that room. */
  inner: Box;
}

export interface StatusScene<C> extends Scene {
  spots: Spot<C>[];
}

interface Slot<C> extends Widths {
  cell: C;
  inner(area: Box): Box;
  /** `area` includes the room around the cell. */
  shapes(area: Box): Shape[];
}

/** An image is made as high as the area, and repeated along it. */
function fillShapes(fill: Fill, area: Box, context: DrawContext): Shape[] {
  if (typeof fill === "number") return context.color(fill) >>> 24 ? [flat(area, fill)] : [];
  const bitmap = context.image(fill, { width: 4 * context.screen.width, height: area.height }, area.height);
  if (!bitmap) return [flat(area, THEME.background)];
  return Array.from({ length: Math.ceil(area.width / bitmap.width) }, (_, index) => ({
    kind: "bitmap",
    x: area.x + index * bitmap.width,
    y: area.y,
    bitmap,
    clip: area,
  }));
}

function slotsOf<C extends Cell>(item: StatusItem<C>, bar: BarShape, context: DrawContext): Slot<C>[] {
  const px = (length: number): number => Math.round(length * context.scale);
  const { cells, style } = item;
  const measured = cells.map((cell) => ({ cell, ...measureCell(cell, item, bar, context) }));
  const gaps = cells.slice(0, -1).map((cell) => px(cell.gap ?? 0));
  const content = total(measured.map(({ most }) => most)) + total(gaps);
  const around = Math.max(2 * px(style.padding), px(style.width) - content);
  return measured.map(({ cell, most, least, bare, shapes }, index) => {
    const [before, after] = [(gaps[index - 1] ?? around) >> 1, ((gaps[index] ?? around) + 1) >> 1];
    const room = before + after;
    const inner = (area: Box): Box => box(area.x + before, area.y, area.width - room, area.height);
    // As in i3bar: in the middle of the gap, and about as high as the text.
    const inset = Math.max(px(4), (bar.height - px(16)) >> 1);
    const separator = ({ x, y, width, height }: Box): Shape =>
      flat(
        box(x + width - after + ((gaps[index] ?? 0) >> 1), y + inset, px(1), Math.max(0, height - 2 * inset)),
        faded(style.foreground, 0.4),
      );
    return {
      cell,
      inner,
      most: most + room,
      least: least + room,
      bare: bare + room,
      shapes: (area) => [...shapes(inner(area)), ...(cell.separator && gaps[index] ? [separator(area)] : [])],
    };
  });
}

export function statusScene<C extends Cell>(
  items: readonly StatusItem<C>[],
  style: StatusStyle,
  context: DrawContext,
): StatusScene<C> {
  const px = (length: number): number => Math.round(length * context.scale);
  const { width } = context.screen;
  const atTop = style.position === "top";
  const [height, edge] = [px(style.height), px(style.border.height)];
  const whole = box(0, atTop ? 0 : context.screen.height - height - edge, width, height + edge);
  const body = box(0, atTop ? 0 : whole.y + edge, width, height);
  const rim = (area: Box, size: number): Box =>
    box(area.x, atTop ? area.y + area.height - size : area.y, area.width, size);

  // Where nothing blends the bar is solid: no hole is cut in it, and colours keep their strength.
  const solid = (color: Color): Color => (context.composited ? color : withAlpha(context.color(color), 255));
  const { background } = style;
  const shapes =
    typeof background === "number"
      ? [flat(whole, solid(background), true)]
      : [flat(whole, context.composited ? 0 : solid(THEME.background), true), ...fillShapes(background, body, context)];
  shapes.push(flat(rim(whole, edge), style.border.color, context.composited));

  const bar = { height, radius: style.radius === undefined ? height : px(style.radius) };
  const rows = items.map((item) => ({ item, slots: slotsOf(item, bar, context) }));
  const on = (side: StatusItem["side"]): typeof rows =>
    rows.filter(({ item, slots }) => item.side === side && slots.length);
  const widthsOn = (side: StatusItem["side"]): Widths[] => on(side).flatMap(({ slots }) => slots);
  const places = shareWidth({ left: widthsOn("left"), center: widthsOn("center"), right: widthsOn("right") }, width);
  const spots: Spot<C>[] = [];
  // The left changes most. Coming last, it leaves the others' shapes where they were, and they are not painted again.
  for (const side of ["right", "center", "left"] as const) {
    let { x, widths } = places[side];
    for (const { item, slots } of on(side)) {
      const area = box(x, body.y, total(widths.slice(0, slots.length)), height);
      const { border } = item.style;
      shapes.push(...fillShapes(item.style.background, area, context));
      if (border.height) shapes.push(flat(rim(area, Math.min(height, px(border.height))), border.color));
      for (const slot of slots) {
        const cellArea = box(x, body.y, widths.shift() ?? 0, height);
        shapes.push(...slot.shapes(cellArea));
        const clickable = { ...cellArea, y: whole.y, height: whole.height };
        spots.push({ cell: slot.cell, box: clickable, inner: slot.inner(clickable) });
        x += cellArea.width;
      }
    }
  }
  return { box: whole, shapes, cutoff: CUT_CLEAR, spots };
}
