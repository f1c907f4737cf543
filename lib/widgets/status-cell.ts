// One cell of a status bar: an icon, a track and text, on a pill or a block.
import { type Box, box } from "../render/box.ts";
import { CLEAR, type Color, faded, withAlpha } from "../render/color.ts";
import { isLight, readable } from "../render/contrast.ts";
import { aligned } from "../render/geometry.ts";
import { separatorMask } from "../render/powerline.ts";
import { referenceOf } from "../render/resource-color.ts";
import type { Shape } from "../render/scene.ts";
import type { TextLine } from "../render/text.ts";
import { type DrawContext, iconShapes, lineShape } from "./context.ts";
import type { Widths } from "./status-layout.ts";
import { accentFor, type Block, type Cell, type StatusItem, THEME } from "./status-style.ts";
import { asBackdrop } from "./theme.ts";

/** Elastic text keeps about this many characters for as long as anything else can give way. */
const KEPT_CHARACTERS = 8;

/** Device pixels. */
export interface BarShape {
  height: number;
  radius: number;
}

export interface MeasuredCell extends Widths {
  /** `area` is as high as the bar, and no wider than `most`. */
  shapes(area: Box): Shape[];
}

export const flat = (area: Box, color: Color, replace: boolean = false): Shape => ({
  kind: "rect",
  box: area,
  radius: 0,
  color,
  replace,
});

const lightness = (color: Color): number =>
  0.3 * ((color >> 16) & 255) + 0.59 * ((color >> 8) & 255) + 0.11 * (color & 255);

/** The warning colour suits a bar, and may be too weak for text on a light theme. */
const warningText = (resolve: (color: Color) => Color): Color =>
  readable(resolve(THEME.warning), asBackdrop(resolve(THEME.background)));

/** `resolve` gives a colour as it is now. */
export function textColor(cell: Cell, foreground: Color, resolve: (color: Color) => Color): Color {
  if (cell.color !== undefined) return cell.color === THEME.warning ? warningText(resolve) : cell.color;
  // Status scripts choose their backgrounds for light text, so only a dark foreground has to give way to them.
  const background = cell.block?.background;
  const keepsForeground = background !== THEME.warning && isLight(resolve(foreground));
  const behind = resolve(cell.pill ?? (keepsForeground ? undefined : background) ?? CLEAR);
  if (behind >>> 24 < 128) return foreground;
  const [back, front] = [withAlpha(resolve(THEME.background), 255), resolve(THEME.foreground)];
  const text = lightness(behind) > 140 === lightness(back) < lightness(front) ? back : front;
  return referenceOf(cell.pill ?? background ?? CLEAR)?.role ? readable(text, behind) : text;
}

/** i3bar leaves one pixel free above and below a block. */
function blockArea(area: Box, context: DrawContext): Box {
  const margin = area.height > 2 * context.scale ? Math.round(context.scale) : 0;
  return box(area.x, area.y + margin, area.width, area.height - 2 * margin);
}

function blockShapes({ background, border }: Block, area: Box, context: DrawContext): Shape[] {
  const { x, y, width, height } = blockArea(area, context);
  const shapes = background === undefined ? [] : [flat(box(x, y, width, height), background)];
  if (!border) return shapes;
  const px = (length: number, most: number): number => Math.min(most, Math.round(length * context.scale));
  const [top, left] = [px(border.top, height), px(border.left, width)];
  const [bottom, right] = [px(border.bottom, height - top), px(border.right, width - left)];
  const sides = [
    box(x, y, width, top),
    box(x, y + height - bottom, width, bottom),
    box(x, y + top, left, height - top - bottom),
    box(x + width - right, y + top, right, height - top - bottom),
  ];
  return [...shapes, ...sides.map((side) => flat(side, border.color))];
}

function measureSeparator(cell: Cell, color: Color, width: number, context: DrawContext): MeasuredCell {
  const shapes = (area: Box): Shape[] => {
    const { x, y, height } = blockArea(area, context);
    const mask = separatorMask(cell.text, width, height);
    return [...blockShapes(cell.block ?? {}, area, context), { kind: "mask", x, y, mask, color }];
  };
  return { most: width, least: width, bare: width, shapes };
}

export function measureCell(cell: Cell, item: StatusItem, bar: BarShape, context: DrawContext): MeasuredCell {
  const px = (length: number): number => Math.round(length * context.scale);
  const { height, radius } = bar;
  const color = textColor(cell, item.style.foreground, context.color);
  const typeset = (source: string | undefined, maxWidth: number = context.screen.width): TextLine | undefined => {
    if (!source) return undefined;
    const { text, font, markup } = item.applyFonts(source, cell.markup === true);
    const layout = { color, maxWidth, maxLines: 1, longLines: "ellipsis", align: "left", markup } as const;
    return context.typeset(text, font, layout)[0];
  };
  const font = context.font(item.applyFonts("", false).font) ?? { ascent: px(13), height: px(16), charWidth: px(8) };
  if (cell.powerline) {
    // In a bar as low as i3bar's it is as wide as a character, and in a higher one it keeps that slope, within reason.
    const stretch = Math.min(3, height / (font.height + px(6)));
    return measureSeparator(cell, color, Math.max(1, Math.round(font.charWidth * stretch)), context);
  }
  const iconSize = Math.min(height, font.height);
  const pillHeight = Math.min(height, Math.max(font.height, Math.min(height - px(8), font.height + px(4))));
  const pillEnd = cell.pill === undefined ? 0 : Math.round(pillHeight * 0.5);
  const [before, after] = [pillEnd + px(cell.block?.border?.left ?? 0), pillEnd + px(cell.block?.border?.right ?? 0)];
  const space = Math.round(iconSize * 0.45);
  const track = cell.icon ? px(cell.track ?? 0) : 0;
  const lead = cell.icon ? iconSize + (track && space + track) + (cell.text ? space : 0) : 0;
  const bare = before + lead + after;
  const whole = typeset(cell.text);
  const reserved = typeset(cell.widest)?.width ?? 0;
  const excess = (whole?.width ?? 0) - reserved;
  // A digit that is wider than those of `widest` reaches a little way into the padding.
  const overhang = reserved && excess > 0 && excess < font.charWidth / 2 ? excess : 0;
  const minWidth = typeof cell.minWidth === "string" ? (typeset(cell.minWidth)?.width ?? 0) : px(cell.minWidth ?? 0);
  // A block's border counts as part of its least width.
  const forText = minWidth - (cell.block ? before + after : 0);
  const most = bare + Math.max((whole?.width ?? 0) - overhang, reserved, forText);

  const shapes = (area: Box): Shape[] => {
    const middle = (size: number): number => area.y + ((area.height - size) >> 1);
    const rounded = (edges: Box, paint: Color): Shape => ({ kind: "rect", box: edges, radius, color: paint });
    const result = cell.block ? blockShapes(cell.block, area, context) : [];
    if (cell.pill !== undefined)
      result.push(rounded(box(area.x, middle(pillHeight), area.width, cell.pill ? pillHeight : 0), cell.pill));
    const [x, down] = [area.x + before + px(item.style.offsetX), px(item.style.offsetY)];
    if (cell.icon) {
      const square = box(x, middle(iconSize) + down, iconSize, iconSize);
      result.push(...iconShapes(cell.icon.name, cell.icon, color, square, context));
    }
    if (cell.icon && track) {
      const rail = box(x + iconSize + space, middle(px(4)) + down, track, px(4));
      const filled = { ...rail, width: track * Math.min(1, cell.icon.level) };
      result.push(rounded(rail, faded(color, 0.19)), rounded(filled, accentFor(color)));
    }
    const room = area.width - bare + overhang;
    const fits = whole && whole.width <= room;
    const line = fits || room < 2 * font.charWidth ? whole : typeset(cell.shortText ?? cell.text, room);
    if (line && line.width <= room) {
      const left = x + lead + aligned(room - line.width, cell.align ?? "left");
      result.push(lineShape(line, left, middle(font.height) + font.ascent + down));
    }
    return result;
  };
  const least = cell.elastic ? Math.min(most, bare + KEPT_CHARACTERS * font.charWidth) : most;
  return { most, least, bare, shapes };
}
