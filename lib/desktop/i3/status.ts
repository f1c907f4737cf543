// The i3bar protocol: a header, then an endless JSON array of status lines, and clicks the other way.
import { decodeBytes } from "../../input/decode.ts";
import { type Fields, fieldsOf, listOfFields, parseJson } from "../json.ts";

const MAX_HEADER_BYTES = 1024;
export const MAX_STATUS_BYTES: number = 2 ** 18;
const [QUOTE, APOSTROPHE, BACKSLASH, NEWLINE, OPEN, CLOSE] = Buffer.from("\"'\\\n[]");

/** A string in either kind of quotes, a comment, a comma before a closing bracket, or a word. */
const LENIENT_TOKEN = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\/\*.*?(?:\*\/|$)|\/\/[^\n]*|,(?=\s*[\]}])|[a-z]+/gis;

function strictToken(token: string): string {
  if (token[0] === "/" || token === ",") return "";
  if (token[0] !== '"' && token[0] !== "'") return token.toLowerCase();
  const escaped = (part: string): string =>
    part === "\\'" ? "'" : part[0] === "\\" ? part : JSON.stringify(part).slice(1, -1);
  return `"${token.slice(1, -1).replace(/\\.|[^ !#-\uffff]/gs, escaped)}"`;
}

/** Also takes what swaybar's parser does: trailing commas, comments, single quotes, raw tabs, and `True`. */
function parseLeniently(bytes: Uint8Array): unknown {
  return parseJson(bytes) ?? parseJson(Buffer.from(decodeBytes(bytes).replace(LENIENT_TOKEN, strictToken)));
}

export type Opening = { clicks: boolean; length: number } | "plain" | "undecided";

/** What the first bytes of a program's output are. */
export function readOpening(bytes: Buffer): Opening {
  const start = bytes.toString("latin1", 0, MAX_HEADER_BYTES);
  const length = /^\s*\{[^{}]*\}/.exec(start)?.[0].length;
  if (length === undefined)
    return start.length < MAX_HEADER_BYTES && /^[ \t]*(\{\s*(["'][^{}]*)?)?$/.test(start) ? "undecided" : "plain";
  const header = fieldsOf(parseLeniently(bytes.subarray(0, length)));
  return typeof header.version === "number" ? { clicks: header.click_events === true, length } : "plain";
}

/** Finds status lines by the depth of brackets, since programs break lines and place commas as they like. */
export class StatusScanner {
  private depth = 0;
  /** The byte that will end the current string. */
  private quote: number | undefined;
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
      else if (this.quote !== undefined) {
        this.escaped = byte === BACKSLASH;
        if (byte === this.quote) this.quote = undefined;
        // No string spans lines, so a stray quote spoils one status line and not all that follow.
        if (byte === NEWLINE) {
          newest = this.depth > 1 ? chunk.subarray(at, at) : newest;
          [this.quote, this.depth] = [undefined, Math.min(1, this.depth)];
        }
      } else if (byte === QUOTE || byte === APOSTROPHE) this.quote = byte;
      else if (byte === OPEN && ++this.depth === 2) [start, this.held] = [at, Buffer.alloc(0)];
      else if (byte === CLOSE && this.depth > 1 && --this.depth === 1)
        newest = this.joined(chunk.subarray(start, at + 1)) ?? "too long";
    }
    if (this.depth > 1) this.held = this.joined(chunk.subarray(start));
    if (newest === undefined || newest === "too long") return newest;
    const line = parseLeniently(newest);
    return line === undefined ? "malformed" : listOfFields(line);
  }

  private joined(rest: Buffer): Buffer | undefined {
    return this.held && this.held.length + rest.length <= MAX_STATUS_BYTES
      ? Buffer.concat([this.held, rest])
      : undefined;
  }
}

/** swaybar's `event` for X11's buttons 1 to 9: Linux's code for a button, and sway's own for a turn of the wheel. */
const EVENT_CODES = [272, 274, 273, 768, 769, 770, 771, 275, 276];
/** By their bit in X11's mask. i3bar leaves Caps Lock out. */
const MODIFIERS = ["Shift", undefined, "Control", "Mod1", "Mod2", "Mod3", "Mod4", "Mod5"];

/** Clicks are an endless array too. `button` and `modifiers` are as X11 numbers them. */
export function encodeClick(click: Fields & { button: number; modifiers: number }, first: boolean): string {
  const modifiers = MODIFIERS.filter((name, bit) => name && click.modifiers & (1 << bit));
  return `${first ? "[\n" : ","}${JSON.stringify({ ...click, modifiers, event: EVENT_CODES[click.button - 1] })}\n`;
}
