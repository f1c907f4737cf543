// What stands beside a bar's track: icon, number and label.
import { box } from "../render/box.ts";
import type { Color } from "../render/color.ts";
import { digitMask, digitWidth } from "../render/digits.ts";
import { withRoundCorners } from "../render/round-corners.ts";
import type { TextLayout, TextLine } from "../render/text.ts";
import type { BarState, BarStyle } from "./bar-style.ts";
import { type DrawContext, iconShapes, largestIcon, levelIn, lineShape, type Part } from "./context.ts";
import { centredIn, row } from "./row.ts";

export const LABEL_FONT = "Sans 12";
/** The number's height beside an icon of size 1. */
const DIGIT_SHARE = 0.54;

const COVER_SIZE = 64;

const iconSize = (style: BarStyle, context: DrawContext): number =>
  Math.min(style.iconSize * context.scale, largestIcon(context));

/** Lines one under another. */
function linesPart(lines: readonly TextLine[], centred: boolean): Part | undefined {
  const parts = lines.map(
    (line): Part => ({
      width: line.width,
      height: line.height,
      shapes: (x, y) => [lineShape(line, x, y + line.ascent)],
    }),
  );
  return parts.length ? row(parts, false, 0, centred) : undefined;
}

export function iconPart(state: BarState, style: BarStyle, color: Color, context: DrawContext): Part | undefined {
  const icon = style.icon === "auto" ? (state.icon ?? (state.value === undefined ? "none" : "volume")) : style.icon;
  if (icon === "none") return undefined;
  const size = Math.round(iconSize(style, context));
  const level = state.value === undefined ? levelIn(state.label ?? "", state.markup === true) : state.value / state.max;
  const look = { level, alternate: state.alternate };
  return { width: size, height: size, shapes: (x, y) => iconShapes(icon, look, color, box(x, y, size, size), context) };
}

/** A style with no icon has no cover either. */
export function coverPart({ cover, value }: BarState, style: BarStyle, context: DrawContext): Part | undefined {
  if (!cover || value !== undefined || style.icon === "none") return undefined;
  const side = Math.min(Math.max(COVER_SIZE * context.scale, iconSize(style, context)), largestIcon(context));
  const picture = context.icon?.(cover, Math.round(side));
  if (!picture || !("pixels" in picture)) return undefined;
  const bitmap = withRoundCorners(picture, (style.radius * context.scale) / 3);
  return { width: bitmap.width, height: bitmap.height, shapes: (x, y) => [{ kind: "bitmap", x, y, bitmap }] };
}

/** As wide as the largest ordinary value, so that the panel keeps its size. */
export function numberPart(state: BarState, style: BarStyle, color: Color, context: DrawContext): Part | undefined {
  if (!style.number || state.value === undefined) return undefined;
  const digits = String(Math.round(state.value));
  const places = Math.max(digits.length, String(Math.round(state.max)).length);
  const font = style.font === undefined ? undefined : context.font(style.font);
  if (font && style.font !== undefined) {
    const layout = {
      color,
      maxWidth: context.screen.width,
      maxLines: 1,
      longLines: "clip",
      align: "left",
      markup: false,
    } as const;
    const line = linesPart(context.typeset(digits, style.font, layout), false);
    return line && centredIn(line, { width: (font.charWidth + 1) * places, height: 0 });
  }
  const height = Math.max(4, Math.round(iconSize(style, context) * DIGIT_SHARE));
  const pitch = digitWidth(height);
  const indent = ((places - digits.length) * pitch) >> 1;
  return {
    width: places * pitch,
    height,
    shapes: (x, y) =>
      [...digits].map((digit, index) => ({
        kind: "mask",
        x: x + indent + index * pitch,
        y,
        mask: digitMask(Number(digit), height),
        color,
      })),
  };
}

export function labelPart(
  state: BarState,
  style: BarStyle,
  color: Color,
  room: Pick<TextLayout, "maxWidth" | "maxLines" | "align">,
  context: DrawContext,
): Part | undefined {
  const value = state.value ?? 0;
  const numbers: Record<string, number> = { value, max: state.max, percent: (value * 100) / state.max };
  const text =
    state.label ??
    style.label.replace(/\{(value|max|percent)\}/g, (_: string, key: string) => `${Math.round(numbers[key] ?? 0)}`);
  if (!text) return undefined;
  const layout = { ...room, color, longLines: "wrap", markup: state.markup === true } as const;
  return linesPart(context.typeset(text, style.font ?? LABEL_FONT, layout), room.align === "center");
}
