import { clamp, insetSides, scaleSides } from "../render/box.ts";
import type { Scene } from "../render/scene.ts";
import { fillShapes } from "./bar-fill.ts";
import { coverPart, iconPart, labelPart, numberPart } from "./bar-parts.ts";
import type { BarState, BarStyle, Palette } from "./bar-style.ts";
import type { DrawContext, Part } from "./context.ts";
import { framed } from "./frame.ts";
import { centredIn, row } from "./row.ts";

const WORDS_WIDTH = 460;
const WORDS_LINES = 6;
/** Under a large icon. */
const CAPTION_LINES = 2;

export function paletteFor({ value = 0, max, alternate }: BarState, { color, ranges }: BarStyle): Palette {
  if (value > max) return alternate ? color.altoverflow : color.overflow;
  if (alternate) return color.alt;
  const range = ranges.find(({ from, to }) => Math.round(value) >= from && Math.round(value) <= to);
  return range ? { ...color.normal, ...range } : color.normal;
}

/** The icon over the words, over the track, in a square as wide as the track is long. */
function stack(
  icon: Part | undefined,
  words: Part | undefined,
  track: Part | undefined,
  side: number,
  gap: number,
): Part {
  const foot = track && row([words, track], false, gap);
  const head = row(track ? [icon] : [icon, words], false, gap);
  if (!foot) return centredIn(head, { width: side, height: side });
  return icon ? row([centredIn(head, { width: side, height: side - foot.height - gap }), foot], false, gap) : foot;
}

export function barScene(state: BarState, style: BarStyle, context: DrawContext): Scene {
  const px = (length: number): number => Math.round(length * context.scale);
  const [padding, radius, gap, thickness] = [px(style.padding), px(style.radius), px(style.gap), px(style.thickness)];
  const frame = px(style.outline) + px(style.border) + padding;
  const area = insetSides({ x: 0, y: 0, ...context.screen }, scaleSides(style.margin, context.scale));
  const palette = paletteFor(state, style);
  const ink = palette.text ?? palette.fg;
  const stacked = style.layout === "stack";
  const horizontal = stacked || style.orientation === "horizontal" || state.value === undefined;
  const icon = iconPart(state, style, ink, context);
  const cover = coverPart(state, style, context);
  const number = numberPart(state, style, ink, context);
  const plain = !icon && !number && !state.label && !style.label;
  // Round ends need more room than square ones.
  const shoulder = plain || stacked ? 0 : radius >> 2;
  const beside = stacked || !(icon || number) ? undefined : row([icon, number], horizontal, gap);
  const besideLength = beside ? gap + (horizontal ? beside.width : beside.height) : 0;
  const side = horizontal ? area.width : area.height;
  const room = side - 2 * (frame + shoulder) - besideLength;
  const length = Math.trunc(clamp(side * style.length.relative + style.length.offset * context.scale, 0, room));

  const size = horizontal ? { width: length, height: thickness } : { width: thickness, height: length };
  const shape = {
    radius: Math.max(radius - frame, radius / 3),
    horizontal,
    fromStart: horizontal !== style.reverse,
    gap: padding,
  };
  const track: Part | undefined =
    state.value === undefined
      ? undefined
      : { ...size, shapes: (x, y) => fillShapes({ ...shape, box: { x, y, ...size } }, state, style, palette) };
  const label = (maxWidth: number, maxLines: number): Part | undefined =>
    labelPart(state, style, ink, { maxWidth, maxLines, align: stacked ? "center" : "left" }, context);

  const content = (): Part => {
    if (stacked) {
      const words = label(length, track ? 1 : icon ? CAPTION_LINES : WORDS_LINES);
      return stack(cover ?? icon, (words ?? number) && row([words, number], false, gap >> 1), track, length, gap);
    }
    if (track && plain) return track;
    const wordsWidth = Math.min(px(WORDS_WIDTH), room - (cover ? cover.width + gap : 0));
    if (!track) return row([cover, icon, label(wordsWidth, WORDS_LINES)], true, gap);
    if (!horizontal) return row([label(px(WORDS_WIDTH / 2), 1), number, track, icon], false, gap);
    return row([icon, row([label(length, 1), track], false, gap >> 1, false), number], true, gap);
  };
  const [insetX, insetY] = horizontal ? [frame + shoulder, frame] : [frame, frame + shoulder];
  return framed(content(), insetX, insetY, style, palette, context);
}
