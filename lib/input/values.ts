// The grammar of a bar's input: VALUE[%][!] [STYLE] [ICON] [@MONITOR] [-- LABEL]
import { MAX_VALUE } from "./ranges.ts";

export interface Reading {
  /** Absent on a line of words alone, and on a lone `!`. */
  value: number | undefined;
  alternate: boolean;
  /** A style, an icon, or one of each. */
  names: readonly string[];
  label: string | undefined;
  monitor?: string;
  /** The URI of a song's cover. A line cannot carry it. */
  cover?: string;
}

const MAX_NAMES = 2;
const NO_NAMES: readonly string[] = [];
const NUMBER = /^([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+))%?(!?)$/;
const NAME = /^[\p{L}*_][\p{L}\p{N}*_.-]*$/u;
const LABEL_MARK = /(?:^|\s)--(?:\s|$)/;

/** Most lines are a few bare digits; a million of them should not meet a regex. */
function shortInteger(line: string): number {
  let value = line.length > 0 && line.length < 10 ? 0 : -1;
  for (let at = 0; at < line.length && value >= 0; at++) {
    const digit = line.charCodeAt(at) - 48;
    value = digit >= 0 && digit <= 9 ? value * 10 + digit : -1;
  }
  return value;
}

export function parseReading(line: string): Reading | "blank" | "end" | "junk" {
  const integer = shortInteger(line);
  if (integer >= 0) return { value: integer, alternate: false, names: NO_NAMES, label: undefined };
  const mark = LABEL_MARK.exec(line);
  const label = mark ? line.slice(mark.index + mark[0].length).trim() || undefined : undefined;
  const head = (mark ? line.slice(0, mark.index) : line).trim();
  if (!head && !mark) return "blank";
  if (!mark && /^(end|quit)$/i.test(head)) return "end";
  let value: number | undefined;
  let alternate = false;
  let names: string[] = [];
  let monitor: string | undefined;
  for (const word of head ? head.split(/\s+/) : []) {
    const number = NUMBER.exec(word);
    if (number && (names.length === 0 || value !== undefined)) {
      value = Math.min(MAX_VALUE, Math.max(0, Number(number[1]?.replace(",", "."))));
      alternate = number[2] === "!";
      names = [];
    } else if (word === "!" || word === "%!") alternate = true;
    else if (NAME.test(word) && names.length < MAX_NAMES) names.push(word);
    else if (/^@./.test(word)) monitor = word.slice(1);
    else if (word !== "%") return "junk";
  }
  return value === undefined && !alternate && !label ? "junk" : { value, alternate, names, label, monitor };
}

/** The line that `parseReading` reads back as `reading`. */
export function formatReading({ value, alternate, names, label, monitor }: Reading): string {
  const number = `${value === undefined ? "" : Number(value.toFixed(6))}${alternate ? "!" : ""}`;
  return [number, ...names, monitor && `@${monitor}`, label ? `-- ${label.replace(/\s+/g, " ")}` : ""]
    .filter(Boolean)
    .join(" ");
}
