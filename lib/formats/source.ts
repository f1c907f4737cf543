import { decodeFile } from "../input/decode.ts";
import { lookalikeIn } from "../input/lookalikes.ts";
import { fromBytes } from "../system/bytes.ts";
import { type Charset, encodeExactly, WINDOWS_1252 } from "../system/charset.ts";
import type { OsdError } from "../system/error.ts";
import { readFile } from "../system/files.ts";
import { lineStart } from "./splice.ts";
import { faultAt, MAX_CONFIG_BYTES, type Position } from "./tree.ts";

/** The files that were last read in a legacy encoding. */
const charsets = new Map<string, Charset>();

/** Lines end in LF or CRLF, even where they were saved with CR. */
export const withNewlines = (text: string): string => (text.includes("\n") ? text : text.replaceAll("\r", "\n"));

/** Reads a config file in any encoding, with any line ends. */
export function readSource(path: string): { text: string } {
  const { text, encoding } = decodeFile(readFile(path, MAX_CONFIG_BYTES));
  if (typeof encoding === "string") charsets.delete(path);
  else charsets.set(path, encoding);
  return { text: withNewlines(text) };
}

/** Encodes an argument back to its file's legacy encoding, since the program that gets it runs in the same locale. */
export function asSaved(file: string, word: string): string {
  const charset = charsets.get(file);
  const bytes = charset && charset !== WINDOWS_1252 && encodeExactly(charset, word);
  return bytes ? fromBytes(bytes) : word;
}

/** Gives the line of each offset. It walks from the last one asked for, so a pass through the text takes linear time. */
export function lineFinder(text: string): (offset: number) => number {
  let line = 1;
  let start = 0;
  let nextNewline = text.indexOf("\n");
  return (offset) => {
    for (; offset < start; line--) [nextNewline, start] = [start - 1, lineStart(text, start - 1)];
    for (; nextNewline >= 0 && nextNewline < offset; line++) {
      start = nextNewline + 1;
      nextNewline = text.indexOf("\n", start);
    }
    return line;
  };
}

export const QUOTED: RegExp = /"(?:[^"\\\n]|\\.)*"|'[^'\n]*'/g;

/** For a line such as `anchor = top` or `accent = #ff8800`, the same line with quotes. */
function withQuotes(line: string): string | undefined {
  const bare = /^\s*([\w.-]{1,80})\s*([=:])\s*(#[\da-f]{3,12}\b|[\p{L}~/][^"'#;=[\]{}]{0,200})\s*(?:;|#|$)/iu;
  const [, name, mark, written = ""] = bare.exec(line.slice(0, 4096)) ?? [];
  const value = written.trim();
  if (!value || /^(true|false|inf|nan)\b|^\/[/*]/i.test(value)) return undefined;
  return `${name} ${mark} "${value}"`;
}

/** The message also names any lookalike of a syntax character on that line, outside strings and comments. */
export function syntaxError(text: string, at: Position, cause: string): OsdError {
  const line = text.split("\n", at.line)[at.line - 1] ?? "";
  const code = line
    .slice(0, 4096)
    .replace(QUOTED, "")
    .replace(/(?:^|[ \t;])(?:#|\/\/).*/s, "");
  if (line.startsWith("```")) return faultAt(at, "syntax error: ``` is Markdown's, and no part of the settings");
  // Half of a character of Shift JIS or Big5 can be a backslash.
  const charset = /\P{ASCII}/u.test(line) && charsets.get(at.file);
  const misread = charset ? `; the file is not UTF-8, and was read as ${charset.name}` : "";
  const quoted = lookalikeIn(code) || misread || !/\.(toml|cfg)$/i.test(at.file) ? undefined : withQuotes(line);
  if (quoted) return faultAt(at, `syntax error: text needs quotes, as in ${quoted}`);
  return faultAt(at, `syntax error: ${cause}${lookalikeIn(code) || misread}`);
}
