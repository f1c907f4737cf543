// The blocks of an i3bar status line as cells, laid out as i3bar does.
import { type Fields, stringOf } from "../desktop/json.ts";
import { clamp } from "../render/box.ts";
import { type Color, parseColor } from "../render/color.ts";
import { SEPARATOR } from "../render/powerline.ts";
import type { Warn } from "../system/error.ts";
import { type Block, type Cell, THEME } from "../widgets/status-style.ts";
import { cellText } from "./cell-text.ts";

const MAX_BLOCK_PIXELS = 4000;
const DEFAULT_GAP = 9;

/** A powerline separator, bare or alone in a span. The groups are the span's attributes and the two places it may be. */
const ARROW = `(?:<span\\b([^<>]*)>(${SEPARATOR})</span>|(${SEPARATOR}))`;
const ARROW_PATTERNS = {
  markup: [new RegExp(`^${ARROW}`), new RegExp(`${ARROW}$`)],
  plain: [new RegExp(`^()(${SEPARATOR})`), new RegExp(`()(${SEPARATOR})$`)],
} as const;

const colorOf = (value: unknown): Color | undefined => parseColor(stringOf(value) ?? "");
const pixelsOf = (value: unknown): number | undefined =>
  typeof value === "number" ? clamp(value, 0, MAX_BLOCK_PIXELS) : undefined;
/** swaybar shows a number that stands in place of a string. */
export const textOf = (value: unknown): string => (typeof value === "number" ? String(value) : (stringOf(value) ?? ""));

function blockStyle(fields: Fields): Block {
  const color = colorOf(fields.border);
  const width = (side: string): number => pixelsOf(fields[`border_${side}`]) ?? 1;
  const sides = { top: width("top"), right: width("right"), bottom: width("bottom"), left: width("left") };
  return {
    background: fields.urgent === true ? THEME.warning : colorOf(fields.background),
    border: color === undefined ? undefined : { color, ...sides },
  };
}

function arrowCell([, attributes = "", inSpan, bare]: RegExpExecArray, body: Cell): Cell {
  const attribute = (names: string): Color | undefined =>
    colorOf(new RegExp(`\\b(?:${names})\\s*=\\s*["']([^"']*)`).exec(attributes)?.[1]);
  return {
    text: inSpan ?? bare ?? "",
    powerline: true,
    color: attribute("foreground|fgcolor|color") ?? body.color,
    block: { background: attribute("background|bgcolor") ?? body.block?.background },
  };
}

/**
 * A font's separator is only as high as a line of text. One that is a whole block, or at an end of a block with a
 * background, becomes a cell of its own, which is as high as the background.
 */
function splitArrows(body: Cell): Cell[] {
  const [leading, trailing] = ARROW_PATTERNS[body.markup ? "markup" : "plain"];
  const first = leading.exec(body.text);
  if (first?.[0] === body.text) return [arrowCell(first, body)];
  if (body.block?.background === undefined) return [body];
  const last = trailing.exec(body.text);
  const strip = (text: string): string => text.replace(leading, "").replace(trailing, "");
  const middle = { ...body, text: strip(body.text), shortText: body.shortText && strip(body.shortText) };
  return [...(first ? [arrowCell(first, body)] : []), middle, ...(last ? [arrowCell(last, body)] : [])];
}

export function blockCells(fields: Fields, warn: Warn): Cell[] {
  const content = cellText(textOf(fields.full_text), fields.markup === "pango", warn);
  // The cell has one markup setting for all its texts, so a text that cannot share it is left out.
  const otherText = (value: unknown): string | undefined => {
    const other = cellText(stringOf(value) ?? "", content.markup);
    return other.text && other.markup === content.markup ? other.text : undefined;
  };
  const cells = splitArrows({
    ...content,
    shortText: otherText(fields.short_text),
    color: fields.urgent === true ? undefined : colorOf(fields.color),
    block: blockStyle(fields),
    minWidth: pixelsOf(fields.min_width) ?? otherText(fields.min_width),
    align: fields.align === "center" || fields.align === "right" ? fields.align : "left",
    elastic: true,
  });
  const end = { gap: pixelsOf(fields.separator_block_width) ?? DEFAULT_GAP, separator: fields.separator !== false };
  return cells.map((cell, index) => (index === cells.length - 1 ? { ...cell, ...end } : cell));
}
