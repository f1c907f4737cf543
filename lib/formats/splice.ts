// Small edits to a file's text that leave the rest of its layout alone.
import type { Span } from "./tree.ts";

export const lineStart = (text: string, at: number): number => (at === 0 ? 0 : text.lastIndexOf("\n", at - 1) + 1);

/** Just after the newline that ends the line, or the end of the text. */
export const nextLine = (text: string, at: number): number => text.indexOf("\n", at) + 1 || text.length;

export const indentAt = (text: string, at: number): string =>
  /^[ \t]*/.exec(text.slice(lineStart(text, at), at))?.[0] ?? "";

/** New lines get the file's own line ending. */
export function splice(text: string, { start, end }: Span, replacement: string): string {
  return (
    text.slice(0, start) +
    (text.includes("\r\n") ? replacement.replaceAll("\n", "\r\n") : replacement) +
    text.slice(end)
  );
}

/** Inserts a line. `at` is the start of a line or the end of the text. */
export function insertLine(text: string, at: number, line: string): string {
  return splice(text, { start: at, end: at }, `${at > 0 && text[at - 1] !== "\n" ? "\n" : ""}${line}\n`);
}

/** Removes a span, and its line if nothing else is on it. */
export function cut(text: string, { start, end }: Span): string {
  const [from, to] = [lineStart(text, start), nextLine(text, end)];
  if (!text.slice(from, start).trim() && !text.slice(end, to).trim()) return splice(text, { start: from, end: to }, "");
  return splice(text, { start, end: end + (/^[ \t]*/.exec(text.slice(end, to))?.[0].length ?? 0) }, "");
}

const BLANK_OR_COMMENT = /\s+|(?:#|\/\/)[^\n]*|\/\*.*?\*\//sy;

function commaAfter(text: string, at: number): Span | undefined {
  let start = at;
  for (BLANK_OR_COMMENT.lastIndex = at; BLANK_OR_COMMENT.test(text); ) start = BLANK_OR_COMMENT.lastIndex;
  return text[start] === "," ? { start, end: start + 1 } : undefined;
}

/** Removes an item of a bracketed list with the comma after it, or else the one before it. Comments stay. */
export function cutItem(text: string, item: Span, previous: Span | undefined): string {
  const comma = commaAfter(text, item.end) ?? (previous && commaAfter(text, previous.end));
  if (!comma) return cut(text, item);
  const [first, second] = comma.start < item.start ? [comma, item] : [item, comma];
  const both = { start: first.start, end: second.end };
  if (!text.slice(first.end, second.start).trim()) return first === item ? cut(text, both) : splice(text, both, "");
  return first === item ? cut(splice(text, comma, ""), item) : splice(cut(text, item), comma, "");
}

/**
 * Appends to a bracketed list. If its closing bracket is on a line of its own, each new item gets a line too, so that
 * comments stay beside their items.
 */
export function appendItem(text: string, list: Span, previous: Span | undefined, added: string | string[]): string {
  const items = [added].flat();
  const insert = (into: string, at: number, part: string): string => splice(into, { start: at, end: at }, part);
  if (!previous) return insert(text, list.start + 1, items.join(", "));
  const end = text.slice(0, list.end - 1).trimEnd().length;
  if (!text.slice(end, list.end).includes("\n")) return insert(text, previous.end, `, ${items.join(", ")}`);
  const line = items.map((item) => `\n${indentAt(text, previous.start)}${item}`).join(",");
  return commaAfter(text, previous.end)
    ? insert(text, end, `${line},`)
    : insert(insert(text, end, line), previous.end, ",");
}
