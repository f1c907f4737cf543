// A bar along one edge of the screen, with items at its left, centre and right.
import { type Box, box } from "../render/box.ts";
import { type Color, faded, withAlpha } from "../render/color.ts";
import { CUT_CLEAR, type Scene, type Shape } from "../render/scene.ts";
import type { DrawContext } from "./context.ts";
import { measureCell } from "./status-cell.ts";
import { type Claim, shareWidth, total } from "./status-layout.ts";
import { CARD, type Cell, type Fill, type Item, type StatusStyle } from "./status-style.ts";

/** Where a cell is, with the room around it, so that every pixel of an item belongs to one of its cells. */
export interface Spot<C> {
  cell: C;
  box: Box;
}

export interface StatusScene<C> extends Scene {
  spots: Spot<C>[];
}

interface Slot<C> extends Claim {
  cell: C;
  /** `area` includes the room around the cell. */
  shapes(area: Box): Shape[];
}

const flat = (area: Box, color: Color, replace: boolean = false): Shape => ({
  kind: "rect",
  box: area,
  radius: 0,
  color,
  replace,
});

/** An image is made as high as the area, and repeated along it. */
function fillShapes(fill: Fill, area: Box, context: DrawContext): Shape[] {
  if (typeof fill === "number") return context.color(fill) >>> 24 ? [flat(area, fill)] : [];
  const bitmap = context.image(fill, { width: 4 * context.screen.width, height: area.height }, area.height);
  if (!bitmap) return [flat(area, CARD.background)];
  return Array.from({ length: Math.ceil(area.width / bitmap.width) }, (_, index) => ({
    kind: "bitmap",
    x: area.x + index * bitmap.width,
    y: area.y,
    bitmap,
    clip: area,
  }));
}

function slotsOf<C extends Cell>(item: Item<C>, height: number, context: DrawContext): Slot<C>[] {
  const px = (length: number): number => Math.round(length * context.scale);
  const { cells, style } = item;
  const measured = cells.map((cell) => ({ cell, ...measureCell(cell, item, height, context) }));
  const gaps = cells.slice(0, -1).map((cell) => px(cell.gap ?? 0));
  const content = total(measured.map(({ most }) => most)) + total(gaps);
  const around = Math.max(2 * px(style.padding), px(style.width) - content);
  return measured.map(({ cell, most, least, bare, shapes }, index) => {
    const [before, after] = [(gaps[index - 1] ?? around) >> 1, ((gaps[index] ?? around) + 1) >> 1];
    const room = before + after;
    const separator = (area: Box): Shape =>
      flat(box(area.x + area.width - px(1), area.y + (height >> 2), px(1), height >> 1), faded(style.foreground, 0.19));
    return {
      cell,
      most: most + room,
      least: least + room,
      bare: bare + room,
      shapes: (area) => [
        ...shapes(box(area.x + before, area.y, area.width - room, area.height)),
        ...(cell.separator && gaps[index] ? [separator(area)] : []),
      ],
    };
  });
}

export function statusScene<C extends Cell>(
  items: readonly Item<C>[],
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
  const solid = (color: Color): Color => (context.composited ? color : withAlpha(color, 255));
  const { background } = style;
  const shapes =
    typeof background === "number"
      ? [flat(whole, solid(background), true)]
      : [flat(whole, context.composited ? 0 : solid(CARD.background), true), ...fillShapes(background, body, context)];
  shapes.push(flat(rim(whole, edge), style.border.color, context.composited));

  const rows = items.map((item) => ({ item, slots: slotsOf(item, height, context) }));
  const on = (side: Item["side"]): typeof rows => rows.filter(({ item, slots }) => item.side === side && slots.length);
  const claims = (side: Item["side"]): Claim[] => on(side).flatMap(({ slots }) => slots);
  const places = shareWidth({ left: claims("left"), center: claims("center"), right: claims("right") }, width);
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
        spots.push({ cell: slot.cell, box: { ...cellArea, y: whole.y, height: whole.height } });
        x += cellArea.width;
      }
    }
  }
  return { box: whole, shapes, cutoff: CUT_CLEAR, spots };
}
