// The i3bar protocol: a header, then an endless JSON array of status lines, and clicks the other way.
import { type Fields, fieldsOf, listOfFields, parseJson } from "./json.ts";

const MAX_HEADER_BYTES = 1024;
export const MAX_STATUS_BYTES: number = 2 ** 18;
const [QUOTE, BACKSLASH, NEWLINE, OPEN, CLOSE] = Buffer.from('"\\\n[]');

export type Opening = { clicks: boolean; length: number } | "plain" | "undecided";

/** What the first bytes of a program's output are. */
export function readOpening(bytes: Buffer): Opening {
  const start = bytes.toString("latin1", 0, MAX_HEADER_BYTES);
  const length = /^\s*\{[^{}]*\}/.exec(start)?.[0].length;
  if (length === undefined)
    return start.length < MAX_HEADER_BYTES && /^[ \t]*(\{\s*("[^{}]*)?)?$/.test(start) ? "undecided" : "plain";
  const header = fieldsOf(parseJson(bytes.subarray(0, length)));
  return typeof header.version === "number" ? { clicks: header.click_events === true, length } : "plain";
}

/** Finds status lines by the depth of brackets, since programs break lines and place commas as they like. */
export class StatusScanner {
  private depth = 0;
  private inString = false;
  private escaped = false;
  /** The start of a line that is still open. Undefined once that is too long. */
  private held: Buffer | undefined = Buffer.alloc(0);

  /** The blocks of the last line that `chunk` completes, if it completes one. */
  push(chunk: Buffer): Fields[] | "malformed" | "too long" | undefined {
    let start = 0;
    let newest: Buffer | "too long" | undefined;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (this.escaped) this.escaped = false;
      else if (this.inString) {
        this.escaped = byte === BACKSLASH;
        this.inString = byte !== QUOTE;
        // No string spans lines, so a stray quote spoils one status line and not all that follow.
        if (byte === NEWLINE) {
          newest = this.depth > 1 ? chunk.subarray(at, at) : newest;
          [this.inString, this.depth] = [false, Math.min(1, this.depth)];
        }
      } else if (byte === QUOTE) this.inString = true;
      else if (byte === OPEN && ++this.depth === 2) [start, this.held] = [at, Buffer.alloc(0)];
      else if (byte === CLOSE && this.depth > 1 && --this.depth === 1)
        newest = this.joined(chunk.subarray(start, at + 1)) ?? "too long";
    }
    if (this.depth > 1) this.held = this.joined(chunk.subarray(start));
    if (newest === undefined || newest === "too long") return newest;
    const line = parseJson(newest);
    return line === undefined ? "malformed" : listOfFields(line);
  }

  private joined(rest: Buffer): Buffer | undefined {
    return this.held && this.held.length + rest.length <= MAX_STATUS_BYTES
      ? Buffer.concat([this.held, rest])
      : undefined;
  }
}

/** Clicks are an endless array too. */
export function encodeClick(click: Fields, first: boolean): string {
  return `${first ? "[\n" : ","}${JSON.stringify(click)}\n`;
}
