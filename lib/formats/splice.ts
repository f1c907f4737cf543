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

/** Puts a line in at the start of a line or at the end of the text. */
export function insertLine(text: string, at: number, line: string): string {
  return splice(text, { start: at, end: at }, `${at > 0 && text[at - 1] !== "\n" ? "\n" : ""}${line}\n`);
}

/** Cuts a span out, with its line if nothing else stands there. */
export function cut(text: string, { start, end }: Span): string {
  const [from, to] = [lineStart(text, start), nextLine(text, end)];
  if (!text.slice(from, start).trim() && !text.slice(end, to).trim()) return splice(text, { start: from, end: to }, "");
  return splice(text, { start, end: end + (/^[ \t]*/.exec(text.slice(end, to))?.[0].length ?? 0) }, "");
}

/** Cuts an item out of a bracketed list, with the comma after it, or else the one before it. */
export function cutItem(text: string, { start, end }: Span): string {
  const after = /^\s*,/.exec(text.slice(end))?.[0].length;
  if (after) return cut(text, { start, end: end + after });
  const before = text.slice(0, start).trimEnd();
  return before.endsWith(",") && !before.slice(lineStart(before, before.length)).match(/#|\/\//)
    ? splice(text, { start: before.length - 1, end }, "")
    : cut(text, { start, end });
}
