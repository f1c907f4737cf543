// A bar along one edge of the screen, with items at its left, centre and right.
import { type Box, box } from "../render/box.ts";
import { type Color, faded, withAlpha } from "../render/color.ts";
import { CUT_CLEAR, type Scene, type Shape } from "../render/scene.ts";
import type { DrawContext } from "./context.ts";
import { type BarShape, flat, measureCell } from "./status-cell.ts";
import { type Groups, shareWidth, total, type Widths } from "./status-layout.ts";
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

interface ItemLayout<C> {
  slots: Slot<C>[];
  /** The item as it was last drawn; `place` is its left edge and the widths of its cells. */
  drawn?: { place: string; shapes: Shape[]; spots: Spot<C>[] };
}

/**
 * Keeps each item's layout between scenes, so that one number that changes costs only its own item. It suits one
 * style, screen and set of colours, and an item that changes must be a new object.
 */
export type StatusCache<C extends Cell> = WeakMap<StatusItem<C>, ItemLayout<C>>;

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
  cache: StatusCache<C> = new WeakMap(),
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
  const drawItem = (item: StatusItem<C>, slots: Slot<C>[], left: number, widths: number[]) => {
    const area = box(left, body.y, total(widths), height);
    const { border } = item.style;
    const drawn = { shapes: fillShapes(item.style.background, area, context), spots: [] as Spot<C>[] };
    if (border.height) drawn.shapes.push(flat(rim(area, Math.min(height, px(border.height))), border.color));
    let x = left;
    for (const [index, slot] of slots.entries()) {
      const cellArea = box(x, body.y, widths[index] ?? 0, height);
      const clickable = box(x, whole.y, cellArea.width, whole.height);
      drawn.shapes.push(...slot.shapes(cellArea));
      drawn.spots.push({ cell: slot.cell, box: clickable, inner: slot.inner(clickable) });
      x += cellArea.width;
    }
    return drawn;
  };

  const slots: Groups<Slot<C>[]> = { left: [], center: [], right: [] };
  for (const item of items) {
    const layout = cache.get(item) ?? { slots: slotsOf(item, bar, context) };
    cache.set(item, layout);
    slots[item.side].push(...layout.slots);
  }
  const places = shareWidth(slots, width);
  const spots: Spot<C>[] = [];
  // The left changes most. Coming last, it leaves the others' shapes where they were, and they are not painted again.
  for (const side of ["right", "center", "left"] as const) {
    let { x, widths } = places[side];
    for (const item of items) {
      const layout = cache.get(item);
      if (item.side !== side || !layout?.slots.length) continue;
      const own = widths.splice(0, layout.slots.length);
      const place = `${x} ${own}`;
      if (layout.drawn?.place !== place) layout.drawn = { place, ...drawItem(item, layout.slots, x, own) };
      shapes.push(...layout.drawn.shapes);
      spots.push(...layout.drawn.spots);
      x += total(own);
    }
  }
  return { box: whole, shapes, cutoff: CUT_CLEAR, spots };
}
