// A notification: a picture beside a summary, a body and a bar, with buttons below. It takes its look from a bar's style.
import { type Box, box, clamp } from "../render/box.ts";
import { type Color, faded } from "../render/color.ts";
import { findIcon, type Icon } from "../render/icons.ts";
import type { Scene, Shape } from "../render/scene.ts";
import type { TextLayout } from "../render/text.ts";
import { paletteFor } from "./bar.ts";
import { fillShapes } from "./bar-fill.ts";
import { LABEL_FONT, numberPart } from "./bar-parts.ts";
import type { BarState, BarStyle, Palette } from "./bar-style.ts";
import { type DrawContext, iconShapes, levelIn, lineShape, type Part } from "./context.ts";
import { framed } from "./frame.ts";
import { row } from "./row.ts";
import { buttonColor } from "./theme.ts";

export interface RichText {
  markup: string;
  plain: string;
}

export interface CardContent {
  /** A message's body has the font's full size, and a counter's is centred on a low card. */
  kind: "notification" | "message" | "counter";
  icon: Icon | undefined;
  summary: string;
  body: RichText;
  /** Per cent. */
  value: number | undefined;
  labels: readonly string[];
  /** How many identical ones it stands for. */
  count: number;
}

export interface NotificationState extends CardContent {
  fill: number;
  /** The button under the pointer, or -1. */
  hovered: number;
}

export const MAX_BODY_LINES = 12;
const SUMMARY_LINES = 2;
const BUTTONS_A_ROW = 3;
/** What the card has beside its track, so that both come out about as wide. */
const BESIDE_TRACK = 84;
/** Beside the style's icon size: the square for a picture, and our own icons, which are bolder, inside it. */
const [PICTURE_SHARE, OWN_ICON_SHARE] = [1.7, 1.25];
const RIGHT_TO_LEFT = /^\P{L}*[\p{Script=Arabic}\p{Script=Hebrew}]/u;

export const escapeMarkup = (text: string): string =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

export const plainText = (text: string): RichText => ({ plain: text, markup: escapeMarkup(text) });
const within = (attributes: string, text: RichText): RichText => ({
  ...text,
  markup: `<span ${attributes}>${text.markup}</span>`,
});
const small = (text: RichText): RichText => within('size="smaller"', text);

interface Tools {
  style: BarStyle;
  context: DrawContext;
  ink: Color;
  px(length: number): number;
}

function paragraph(
  text: RichText,
  { maxWidth, maxLines, color, centred }: Pick<TextLayout, "maxWidth" | "maxLines" | "color"> & { centred?: boolean },
  { style, context }: Tools,
): Part | undefined {
  if (!text.plain) return undefined;
  const font = style.font ?? LABEL_FONT;
  const markup = context.font(font)?.core === false;
  const layout: TextLayout = { maxWidth, maxLines, color, markup, longLines: "wrap", align: "left" };
  const share = centred ? 0.5 : RIGHT_TO_LEFT.test(text.plain) ? 1 : 0;
  const lines = context.typeset(markup ? text.markup : text.plain, font, layout).map(
    (line): Part => ({
      width: maxWidth,
      height: line.height,
      shapes: (x, y) => [lineShape(line, x + Math.round(Math.max(0, maxWidth - line.width) * share), y + line.ascent)],
    }),
  );
  return row(lines, false, 0);
}

function barPart(level: BarState, palette: Palette, width: number, { style, context, ink, px }: Tools): Part {
  const number = numberPart(level, style, ink, context);
  const gap = px(style.gap) >> 1;
  const size = { width: Math.max(0, width - (number ? number.width + gap : 0)), height: px(style.thickness) };
  const shape = { radius: px(style.radius) / 3, horizontal: true, fromStart: !style.reverse, gap: px(2) };
  const track: Part = {
    ...size,
    shapes: (x, y) => fillShapes({ ...shape, box: { x, y, ...size } }, level, style, palette),
  };
  return row([track, number], true, gap);
}

/** A pill with the number of identical notifications. */
function countPart(count: number, { style, context, ink, px }: Tools): Part | undefined {
  const font = style.font ?? LABEL_FONT;
  const markup = context.font(font)?.core === false;
  const layout: TextLayout = { maxWidth: px(80), maxLines: 1, color: ink, markup, longLines: "clip", align: "left" };
  const [line] = context.typeset(markup ? small(plainText(`×${count}`)).markup : `×${count}`, font, layout);
  if (!line) return undefined;
  const size = { width: line.width + 2 * px(7), height: line.height + 2 * px(1) };
  const radius = Math.min(px(style.radius), size.height / 2);
  return {
    ...size,
    shapes: (x, y) => [
      { kind: "rect", box: { x, y, ...size }, radius, color: buttonColor(ink, false) },
      lineShape(line, x + px(7), y + px(1) + line.ascent),
    ],
  };
}

/** The summary over the body. The count stands at the end of the first line. */
function wordsPart({ kind, summary, body, count }: NotificationState, width: number, tools: Tools): Part | undefined {
  const { ink, px } = tools;
  const pill = count > 1 ? countPart(count, tools) : undefined;
  const besidePill = Math.max(1, width - (pill ? pill.width + px(8) : 0));
  const title = within('weight="bold"', plainText(summary));
  const heading = paragraph(title, { maxWidth: besidePill, maxLines: SUMMARY_LINES, color: ink }, tools);
  const centred = kind === "counter";
  const color = heading || centred ? faded(ink, 0.85) : ink;
  const layout = { maxWidth: heading ? width : besidePill, maxLines: MAX_BODY_LINES, color, centred };
  const text = paragraph(kind === "message" ? body : small(body), layout, tools);
  const words = heading || text ? row([heading, text], false, px(1), false) : undefined;
  if (!pill) return words;
  return {
    width,
    height: Math.max(pill.height + px(1), words?.height ?? 0),
    shapes: (x, y) => [...(words?.shapes(x, y) ?? []), ...pill.shapes(x + width - pill.width, y + px(1))],
  };
}

/** As tall as the words, so that it can stand level with a few lines and at the top of many. */
function picturePart(state: NotificationState, icon: Icon, side: number, height: number, tools: Tools): Part {
  const { style, context, ink, px } = tools;
  const size = typeof icon === "string" && findIcon(icon) ? px(style.iconSize * OWN_ICON_SHARE) : side;
  const level = state.value === undefined ? levelIn(`${state.summary} ${state.body.plain}`, false) : state.value / 100;
  const drop = clamp((height - side) >> 1, 0, side >> 2);
  const indent = (side - size) >> 1;
  return {
    width: side,
    height: Math.max(side, height),
    shapes: (x, y) =>
      iconShapes(icon, { level, alternate: false }, ink, box(x + indent, y + drop + indent, size, size), context),
  };
}

/** Rows of equal buttons. Drawing them notes their places in `placed`. */
function buttonsPart({ labels, hovered }: NotificationState, width: number, placed: Box[], tools: Tools): Part {
  const { style, ink, px } = tools;
  const gap = px(style.gap) >> 1;
  const rows = Math.ceil(labels.length / BUTTONS_A_ROW);
  const perRow = Math.ceil(labels.length / rows);
  const button = (label: string, index: number): Part => {
    const count = Math.min(perRow, labels.length - index + (index % perRow));
    const across = Math.floor((width + gap) / count) - gap;
    const room = { maxWidth: across - 2 * gap, maxLines: 1, color: ink, centred: true };
    const words = paragraph(small(plainText(label)), room, tools);
    const size = { width: across, height: Math.max(px(32), (words?.height ?? 0) + gap) };
    const color = buttonColor(ink, index === hovered);
    const shapes = (x: number, y: number): Shape[] => {
      const area = { x, y, ...size };
      placed[index] = area;
      const face: Shape = { kind: "rect", box: area, radius: px(style.radius) / 2, color };
      return [face, ...(words?.shapes(x + gap, y + ((size.height - words.height) >> 1)) ?? [])];
    };
    return { ...size, shapes };
  };
  const buttons = labels.map(button);
  const lines = Array.from({ length: rows }, (_, line) => buttons.slice(line * perRow, (line + 1) * perRow));
  return row(
    lines.map((line) => row(line, true, gap)),
    false,
    gap,
  );
}

/** The buttons' places are measured from the scene's corner. */
export function notificationScene(
  state: NotificationState,
  style: BarStyle,
  context: DrawContext,
): { scene: Scene; buttons: Box[] } {
  const { icon, value, fill } = state;
  const px = (length: number): number => Math.round(length * context.scale);
  const level: BarState = { value, fill, max: 100, alternate: false, label: undefined, icon: undefined };
  const palette = paletteFor(level, style);
  const tools: Tools = { style, context, px, ink: palette.text ?? palette.fg };
  const edge = px(style.outline) + px(style.border) + px(style.padding);
  const [insetX, gap] = [edge + (px(style.radius) >> 3), px(style.gap)];
  const room = context.screen.width - px(style.margin.left + style.margin.right);
  const wanted = room * style.length.relative + px(style.length.offset + BESIDE_TRACK);
  const width = Math.max(1, Math.floor(Math.min(wanted, room - 2 * insetX)));
  const side = px(style.iconSize * PICTURE_SHARE);
  const maxWidth = Math.max(1, width - (icon ? side + gap : 0));

  const words = wordsPart(state, maxWidth, tools);
  const bar = value === undefined ? undefined : barPart(level, palette, maxWidth, tools);
  const column = { ...row([words, bar], false, gap >> 1), width: maxWidth };
  const head = row([icon ? picturePart(state, icon, side, column.height, tools) : undefined, column], true, gap);
  const placed: Box[] = [];
  const content = row([head, state.labels.length ? buttonsPart(state, width, placed, tools) : undefined], false, gap);
  const insetY = state.kind === "counter" ? edge - (px(style.padding) >> 1) : edge;
  const scene = framed(content, insetX, insetY, style, palette, context);
  return { scene, buttons: placed.map((each) => ({ ...each, x: each.x - scene.box.x, y: each.y - scene.box.y })) };
}
