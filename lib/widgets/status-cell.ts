// One cell of a status bar: an icon, a track and text, on a pill.
import { type Box, box } from "../render/box.ts";
import { CLEAR, type Color, faded, withAlpha } from "../render/color.ts";
import { aligned } from "../render/geometry.ts";
import type { Shape } from "../render/scene.ts";
import type { TextLine } from "../render/text.ts";
import { type DrawContext, iconShapes, lineShape } from "./context.ts";
import type { Claim } from "./status-layout.ts";
import { CARD, type Cell, type Item } from "./status-style.ts";

/** Elastic text keeps about this many characters for as long as anything else can give way. */
const KEPT_CHARACTERS = 8;

export interface MeasuredCell extends Claim {
  /** `area` is as high as the bar, and no wider than `most`. */
  shapes(area: Box): Shape[];
}

function inkOn(pill: Color, usual: Color): Color {
  if (pill >>> 24 < 128) return usual;
  const lightness = 0.3 * ((pill >> 16) & 255) + 0.59 * ((pill >> 8) & 255) + 0.11 * (pill & 255);
  return lightness > 140 ? withAlpha(CARD.background, 255) : CARD.text;
}

export function measureCell(cell: Cell, item: Item, height: number, context: DrawContext): MeasuredCell {
  const px = (length: number): number => Math.round(length * context.scale);
  const color = cell.color ?? inkOn(context.color(cell.pill ?? CLEAR), item.style.foreground);
  const set = (words: string | undefined, maxWidth: number = context.screen.width): TextLine | undefined => {
    if (!words) return undefined;
    const { text, font, markup } = item.dress(words, cell.markup === true);
    return context.typeset(text, font, {
      color,
      maxWidth,
      maxLines: 1,
      longLines: "ellipsis",
      align: "left",
      markup,
    })[0];
  };
  const font = context.font(item.dress("", false).font) ?? { ascent: px(13), height: px(16), charWidth: px(8) };
  const iconSize = Math.min(height, font.height);
  const pillHeight = Math.min(height, Math.max(font.height, Math.min(height - px(8), font.height + px(4))));
  const inside = cell.pill === undefined ? 0 : Math.round(pillHeight * 0.5);
  const space = Math.round(iconSize * 0.45);
  const track = cell.icon ? px(cell.track ?? 0) : 0;
  const lead = cell.icon ? iconSize + (track && space + track) + (cell.text ? space : 0) : 0;
  const bare = 2 * inside + lead;
  const whole = set(cell.text);
  const minWidth = typeof cell.minWidth === "string" ? set(cell.minWidth)?.width : px(cell.minWidth ?? 0);
  const most = bare + Math.max(whole?.width ?? 0, minWidth ?? 0);

  const shapes = (area: Box): Shape[] => {
    const middle = (size: number): number => area.y + ((area.height - size) >> 1);
    const rect = (edges: Box, paint: Color): Shape => ({ kind: "rect", box: edges, radius: height, color: paint });
    const result: Shape[] = [];
    if (cell.pill !== undefined)
      result.push(rect(box(area.x, middle(pillHeight), area.width, cell.pill ? pillHeight : 0), cell.pill));
    if (cell.underline) result.push(rect(box(area.x, area.y + area.height - px(3), area.width, px(2)), cell.underline));
    const [x, down] = [area.x + inside + px(item.style.offsetX), px(item.style.offsetY)];
    if (cell.icon) {
      const square = box(x, middle(iconSize) + down, iconSize, iconSize);
      result.push(...iconShapes(cell.icon.name, cell.icon, color, square, context));
    }
    if (cell.icon && track) {
      const rail = box(x + iconSize + space, middle(px(4)) + down, track, px(4));
      const filled = { ...rail, width: track * Math.min(1, cell.icon.level) };
      result.push(rect(rail, faded(color, 0.19)), rect(filled, color));
    }
    const room = area.width - bare;
    const fits = whole && whole.width <= room;
    const line = fits || room < 2 * font.charWidth ? whole : set(cell.shortText ?? cell.text, room);
    if (line && line.width <= room) {
      const left = x + lead + aligned(room - line.width, cell.align ?? "left");
      result.push(lineShape(line, left, middle(font.height) + font.ascent + down));
    }
    return result;
  };
  const least = cell.elastic ? Math.min(most, bare + KEPT_CHARACTERS * font.charWidth) : most;
  return { most, least, bare, shapes };
}
