// Rows of text and of ticks as blocks, which a layout can then put anywhere.
import { type Box, box, inset, intersect, isEmpty, moved, type Size } from "../render/box.ts";
import type { Color } from "../render/color.ts";
import type { Horizontal } from "../render/geometry.ts";
import { SMALL_RADIUS } from "../render/outline.ts";
import { boundsOf } from "../render/paint.ts";
import type { Shape } from "../render/scene.ts";
import { type FontMetrics, MAX_DRAWN_CHARACTERS, type TextEffects, type TextLine } from "../render/text.ts";
import { type DrawContext, lineShape } from "./context.ts";
import { MAX_EFFECT, type Row, type TextStyle } from "./text-style.ts";

export interface Block extends Size {
  ticks: boolean;
  shapes(x: number, y: number, clip: Box): Shape[];
}

export interface Setting {
  font: FontMetrics;
  effects: TextEffects;
  rowHeight: number;
  /** How far down the text starts. A core font gets no room above it for the outline; scalable text does. */
  lead: number;
}

export interface Room {
  text: number;
  ticks: number;
  align: Horizontal;
}

const NO_FONT: FontMetrics = { ascent: 12, height: 16, charWidth: 8, core: false };
/** Rows of ticks span this much of the screen, and a short tick this much of its place. */
export const TICK_SPAN = 0.8;
const TALL_TICK_SPAN = 0.7;
/** In all the rows of one picture. */
const MAX_CHARACTERS = 2 ** 17;
const MAX_TEXT_PIXELS = 15e6;
/** A wide outline takes longer. */
const MAX_OUTLINED_PIXELS = 8.3e6;
/** What a character past Cyrillic counts for, since it may need a search through every font. */
const RARE_WEIGHT = 4;

/** As much of the start of `text` as `budget` characters allow, and what it counts for. */
function affordable(text: string, budget: number): { start: string; cost: number } {
  let [length, cost] = [0, 0];
  while (length < Math.min(text.length, MAX_DRAWN_CHARACTERS) && cost < budget)
    cost += text.charCodeAt(length++) < 0x530 ? 1 : RARE_WEIGHT;
  return { start: text.slice(0, length), cost };
}

export function settingFor(style: TextStyle, context: DrawContext): Setting {
  const font = context.font(style.font) ?? NO_FONT;
  const automatic = font.core || style.background >>> 24 ? 0 : Math.min(12, Math.max(1, Math.round(font.height / 16)));
  const px = (length: number): number => Math.min(MAX_EFFECT, Math.round(length * context.scale));
  const [outline, shadow] = [style.outline === undefined ? automatic : px(style.outline), px(style.shadow)];
  return {
    font,
    effects: { outline, outlineColor: style.outlineColor, shadow, shadowColor: style.shadowColor },
    rowHeight: Math.max(1, font.height + shadow + 2 * outline),
    lead: font.core ? 0 : outline,
  };
}

function tickBlock(row: Exclude<Row, string>, style: TextStyle, setting: Setting, room: number, screen: Size): Block {
  const { ascent } = setting.font;
  const { outline, outlineColor, shadow, shadowColor } = setting.effects;
  const pitch = Math.max(1, ascent >> 1);
  const { barLength } = style;
  const count =
    typeof barLength === "object"
      ? Math.max(1, Math.trunc((screen.width * barLength.percent) / 100 / pitch))
      : (barLength ?? Math.trunc(room / pitch));
  const slider = row.kind === "slider";
  const mark = Math.trunc(((count - (slider ? 1 : 0)) * row.value) / 100);
  const third = Math.trunc(ascent / 3);
  const tick = (index: number): Box =>
    (slider ? index === mark : index < mark)
      ? box(index * pitch, 0, Math.trunc(pitch * TALL_TICK_SPAN), ascent)
      : box(index * pitch, third, Math.trunc(pitch * TICK_SPAN), third);
  return {
    width: count * pitch,
    height: setting.rowHeight,
    ticks: true,
    shapes: (x, y, clip) => {
      const layer = (color: Color, grow: number, shift: number): Shape[] => {
        const areas: Box[] = [];
        for (let index = 0; index < count; index++) {
          const area = moved(inset(tick(index), -grow), x + shift, y + setting.lead + shift);
          if (isEmpty(intersect(area, clip))) continue;
          // Outlines that run into each other are painted as one.
          const last = areas.at(-1);
          if (last?.height === area.height && last.x + last.width >= area.x) last.width = area.x + area.width - last.x;
          else areas.push(area);
        }
        const within = { box: clip, radius: 0 };
        return areas.map((area) => ({ kind: "rect", box: area, radius: 0, color, replace: true, within }));
      };
      return [
        ...(outline ? layer(outlineColor, outline, 0) : []),
        ...(shadow ? layer(shadowColor, 0, shadow) : []),
        ...layer(style.color, 0, 0),
      ];
    },
  };
}

/** The last `style.lines` blocks of the rows, where a wrapped row makes several. */
export function blocksFor(
  rows: readonly Row[],
  style: TextStyle,
  setting: Setting,
  room: Room,
  context: DrawContext,
): Block[] {
  const { font, effects, rowHeight, lead } = setting;
  const { color, longLines, markup } = style;
  const layout = { color, longLines, markup, maxWidth: room.text, maxLines: style.lines, align: room.align };
  const shapesOf = (line: TextLine | undefined, x: number, y: number, clip: Box): Shape[] =>
    line ? [lineShape(line, x, y + lead + (markup ? line.ascent : font.ascent), clip)] : [];
  const share = Math.ceil(MAX_CHARACTERS / Math.min(rows.length, context.screen.height / rowHeight));
  /** A row that is sure to make one line is set only when it is measured or drawn. */
  const singleLine = (text: string): Block => {
    const line = (): TextLine | undefined =>
      context.typeset(affordable(text, share).start, style.font, layout, effects)[0];
    return {
      get width() {
        return line()?.width ?? 0;
      },
      height: rowHeight,
      ticks: false,
      shapes: (x, y, clip) => shapesOf(line(), x, y, clip),
    };
  };
  let spare = MAX_CHARACTERS;
  const blocksOf = (row: Row): Block[] => {
    if (typeof row !== "string") return [tickBlock(row, style, setting, room.ticks, context.screen)];
    if (row === "") return [{ width: 0, height: rowHeight, ticks: false, shapes: () => [] }];
    if (!markup && longLines !== "wrap" && !row.includes("\n")) return [singleLine(row)];
    spare -= affordable(row, spare).cost;
    return context.typeset(row, style.font, layout, effects).map((line) => ({
      width: line.width,
      height: markup ? rowHeight - font.height + line.height : rowHeight,
      ticks: false,
      shapes: (x, y, clip) => shapesOf(line, x, y, clip),
    }));
  };
  const blocks: Block[] = [];
  for (
    let index = rows.findLastIndex((row) => row !== "");
    index >= 0 && blocks.length < style.lines && spare > 0;
    index--
  ) {
    blocks.unshift(...blocksOf(rows[index] ?? ""));
  }
  return blocks.slice(-style.lines);
}

/** The blocks one under another from `top`, less those off the screen, and cut where there is too much text to draw. */
export function stacked(
  blocks: readonly Block[],
  top: number,
  { effects }: Setting,
  { screen }: DrawContext,
  shapesOf: (block: Block, y: number) => Shape[],
): Shape[] {
  const shapes: Shape[] = [];
  let [y, spare] = [top, effects.outline > SMALL_RADIUS ? MAX_OUTLINED_PIXELS : MAX_TEXT_PIXELS];
  const afforded = (shape: Shape): Shape => {
    if (shape.kind !== "bitmap") return shape;
    const seen = intersect(boundsOf(shape), { x: 0, y: 0, ...screen });
    const allowed = spare;
    spare -= seen.width * seen.height;
    return spare >= 0 ? shape : { ...shape, clip: { ...seen, height: Math.floor(allowed / seen.width) } };
  };
  for (const block of blocks) {
    // Ink may hang over by the block's own height.
    const near = y + 2 * block.height > 0 && y - block.height < screen.height;
    if (near && spare > 0) shapes.push(...shapesOf(block, y).map(afforded));
    y += block.height;
  }
  return shapes;
}
