// Reads other programs' settings files. A missing or damaged one reads as empty, since it is not ours to report.
import { decodeFile } from "../input/decode.ts";
import { attempt, OsdError } from "../system/error.ts";
import { readFile, status } from "../system/files.ts";

const MAX_BYTES = 2 ** 22;

export function bytesOf(path: string): Buffer {
  const bytes = status(path)?.kind === "file" ? attempt(() => readFile(path, MAX_BYTES)) : undefined;
  return bytes === undefined || bytes instanceof OsdError ? Buffer.alloc(0) : bytes;
}

export function textOf(path: string): string {
  const decoded = attempt(() => decodeFile(bytesOf(path)));
  return decoded instanceof OsdError ? "" : decoded.text;
}

/** The text under each `[header]`. What stands before the first is under "". */
export function sectionsOf(text: string): Map<string, string> {
  const [start = "", ...parts] = text.split(/^[ \t]*\[(.*)\][ \t]*$/m);
  const sections = new Map([["", start]]);
  for (let at = 0; at < parts.length; at += 2) {
    const [header = "", body = ""] = [parts[at], parts[at + 1]];
    sections.set(header, (sections.get(header) ?? "") + body);
  }
  return sections;
}

/** The last value of `key`, without its quotes or a comment after it. */
export function valueIn(section: string | undefined, key: string): string | undefined {
  const line = section?.match(new RegExp(`^[ \\t]*${key}[ \\t=].*`, "gim"))?.at(-1);
  const value = line
    ?.trim()
    .slice(key.length)
    .replace("=", "")
    .replace(/\s[#;].*/, "")
    .trim();
  return value?.replace(/^(["'])(.*)\1.*/, "$2") || undefined;
}
