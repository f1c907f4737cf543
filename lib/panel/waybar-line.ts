// One line of a program's output as a cell. The line is plain text, or the JSON object of Waybar's custom modules.
import { type Fields, fieldsOf, parseJson } from "../desktop/json.ts";
import { clamp } from "../render/box.ts";
import { themeColor } from "../render/color.ts";
import type { Warn } from "../system/error.ts";
import { type Cell, THEME } from "../widgets/status-style.ts";
import { textOf } from "./blocks.ts";
import { cellText } from "./cell-text.ts";
import type { Colors } from "./component.ts";
import { formatted, percentField } from "./format.ts";

export interface LineStyle {
  format?: string;
  markup: boolean;
  icon?: Cell["icon"];
  track: number;
  /** By the name of a class, in lower case. */
  classes: Record<string, Colors>;
}

export const LINE_FIELDS: readonly string[] = ["text", "percentage", "alt"];

const USUAL_CLASSES: Record<string, Colors> = {
  warning: { foreground: THEME.warning },
  urgent: { foreground: THEME.warning },
  critical: { foreground: themeColor("critical") },
  error: { foreground: themeColor("critical") },
};

/** Any other JSON is shown as it was printed. */
function parseLine(line: string): Fields {
  const fields = fieldsOf(line.startsWith("{") ? parseJson(Buffer.from(line)) : undefined);
  return "text" in fields || "percentage" in fields ? fields : { text: line };
}

/** Of several classes the later wins, and the user's colours win over the usual ones. */
function colorsOf(classes: unknown, own: LineStyle["classes"]): Colors {
  const names = [classes].flat().flatMap((each) => textOf(each).toLowerCase().split(" "));
  const from = (table: LineStyle["classes"]): Colors =>
    Object.assign({}, ...names.map((name) => (Object.hasOwn(table, name) ? table[name] : {})));
  const chosen = from(own);
  return Object.keys(chosen).length ? chosen : from(USUAL_CLASSES);
}

/** A line with no text takes no room. */
export function lineCells(line: string, style: LineStyle, warn: Warn): Cell[] {
  if (!line) return [];
  const fields = parseLine(line);
  const text = textOf(fields.text);
  const given = Number.parseFloat(textOf(fields.percentage));
  const percentage = Number.isNaN(given) ? undefined : clamp(given, 0, 1000);
  const format = style.format ?? ("text" in fields ? undefined : "{percentage}%");
  const values = {
    // A pair is not escaped, so the program's own markup stays markup.
    text: [text, text] as const,
    percentage: percentField(percentage ?? 0),
    alt: textOf(fields.alt),
  };
  const content =
    format === undefined ? cellText(text, style.markup, warn) : formatted(format, values, style.markup, warn);
  if (!content.text) return [];
  const { foreground, background } = colorsOf(fields.class, style.classes);
  const level =
    style.icon && percentage !== undefined
      ? { icon: { ...style.icon, level: percentage / 100 }, track: style.track }
      : {};
  return [{ ...content, ...level, color: foreground, pill: background, elastic: true }];
}
