// A component's `format`: text with fields such as {percent}.
import { didYouMean } from "../input/suggest.ts";
import { flag, key, type Reader, report, word } from "../settings/read.ts";
import { quote, type Warn } from "../system/error.ts";
import type { Cell } from "../widgets/status-style.ts";
import { cellText, escapeMarkup } from "./cell-text.ts";

/** A number comes with the widest that it can be, so that its cell can keep one width. Such a pair is not escaped. */
export type Field = string | readonly [now: string, widest: string];
export type FieldValues = Readonly<Record<string, Field | undefined>>;

const FIELD = /\{(\w*)\}/g;

/** The names of a format's fields, in lower case. */
export const fieldsIn = (format: string): string[] =>
  [...format.matchAll(FIELD)].map(([, name = ""]) => name.toLowerCase());

/** `{}` is the first field, as in Waybar. */
export function fieldNamed<T>(values: Readonly<Record<string, T>>, name: string): T | undefined {
  return Object.hasOwn(values, name) ? values[name] : name ? undefined : Object.values(values)[0];
}

export const MARKUP_KEY: typeof flag = key(flag, "Whether the text is Pango markup");

/** A field that is not in `fields` is reported, and stays in the text as it was written. */
export function formatKey(
  fields: readonly string[],
  help: string = "The text",
): Reader<string | undefined> & Reader<string> {
  const listed = fields.map((name) => `{${name}}`).join(", ");
  const read = (...[node, , problems]: Parameters<Reader<string | undefined>>): string => {
    const format = word(node);
    for (const [written, name = ""] of format.matchAll(FIELD)) {
      if (!name || fields.includes(name.toLowerCase())) continue;
      report(problems, "typo", node, `unknown field ${quote(written)}${didYouMean(name, fields) || `; use ${listed}`}`);
    }
    return format;
  };
  return key(read, `${help}, with the fields ${listed}`);
}

/** A string is plain text, even where the format is markup. */
export function formatted(
  format: string,
  values: FieldValues,
  markup: boolean,
  warn?: Warn,
): Pick<Cell, "text" | "markup" | "widest"> {
  const fill = (which: 0 | 1, asMarkup: boolean): string =>
    format.replace(FIELD, (written: string, name: string) => {
      const value = fieldNamed(values, name.toLowerCase());
      if (value === undefined) return written;
      if (typeof value !== "string") return value[which];
      const { text } = cellText(value);
      return asMarkup ? escapeMarkup(text) : text;
    });
  const now = cellText(fill(0, markup), markup, warn);
  const isMarkup = now.markup;
  return { ...now, widest: cellText(fill(1, isMarkup), isMarkup).text };
}

/** Zeros stand for any digit, since "1" is narrow in many fonts. */
export const asWideAs = (text: string): string => text.replace(/\d/g, "0");

export const percentField = (percent: number): Field => [String(Math.round(percent)), "100"];

/** Such as "7.6G". The unit follows `total`, so it stays the same while the value changes. */
export function sizeField(bytes: number, total: number): Field {
  const [unit, size] = total < 2 ** 30 ? ["M", 2 ** 20] : total < 10 * 2 ** 40 ? ["G", 2 ** 30] : ["T", 2 ** 40];
  const write = (value: number): string => `${(value / size).toFixed(total / size < 100 ? 1 : 0)}${unit}`;
  return [write(bytes), asWideAs(write(total))];
}
