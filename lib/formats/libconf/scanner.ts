import { asText } from "../../input/decode.ts";
import { fromBytes } from "../../system/bytes.ts";
import { type OsdError, quote } from "../../system/error.ts";
import { lineFinder, syntaxError } from "../source.ts";
import { faultAt, integerNode, type Position, type Scalar } from "../tree.ts";

const BLANK = /\s+|(?:#|\/\/)[^\n]*/y;
const FLOAT = /[-+]?(?:(?:\d+\.\d*|\.\d+)(?:e[-+]?\d+)?|\d+e[-+]?\d+)/iy;
const INTEGER = /([-+]?)(0x[0-9a-f]+|0b[01]+|0[oq][0-7]+|\d+)(L{0,2})/iy;
const BOOLEAN = /(?:true|false)(?![\w*-])/iy;
const STRING_STOP = /["\\]/g;
const ESCAPE = /(?:\\x[0-9a-f]{2})+|\\[\s\S]|\r\n/gi;
const MAX_DIGITS = 80;

export const NAME: RegExp = /[A-Za-z*][\w*-]*/y;
export const ESCAPES: Record<string, string> = {
  n: "\n",
  r: "\r",
  t: "\t",
  f: "\f",
  a: "\x07",
  b: "\b",
  v: "\v",
  "\\": "\\",
  '"': '"',
};

/** A backslash before any other character stays, so regexes need no doubling. */
function unescaped(sequence: string): string {
  if (sequence === "\r\n") return "\n";
  if (sequence.length > 2) return fromBytes(Buffer.from(sequence.replace(/\\x/gi, ""), "hex"));
  return ESCAPES[sequence.charAt(1)] ?? sequence;
}

/** Reads the tokens of one libconfig file. */
export class Scanner {
  at = 0;
  /** Where the last token ended, before any whitespace and comments. */
  lastEnd = 0;
  readonly file: string;
  private readonly text: string;
  private readonly lineOf: (offset: number) => number;

  constructor(text: string, file: string) {
    this.text = text;
    this.file = file;
    this.lineOf = lineFinder(text);
    this.advance(0);
  }

  /** The next character; empty at the end. */
  peek(): string {
    return this.text.charAt(this.at);
  }

  position(): Position {
    return { file: this.file, line: this.lineOf(this.at) };
  }

  fail(expected: string): OsdError {
    const found = this.peek()
      ? quote(/^(?:[\w.+-]+|.)/su.exec(this.text.slice(this.at, this.at + 40))?.[0] ?? "")
      : "the end of the file";
    return syntaxError(this.text, this.position(), `expected ${expected}, found ${found}`);
  }

  /** Takes the next character if it is one of `characters`. */
  take(characters: string): boolean {
    if (!this.peek() || !characters.includes(this.peek())) return false;
    this.advance(this.at + 1);
    return true;
  }

  match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found) this.advance(pattern.lastIndex);
    return found;
  }

  /** Escapes that are not valid UTF-8 stay raw bytes. */
  string(): string {
    if (this.peek() !== '"') throw this.fail("a string in double quotes");
    STRING_STOP.lastIndex = this.at + 1;
    for (let stop = STRING_STOP.exec(this.text); stop; stop = STRING_STOP.exec(this.text)) {
      if (stop[0] === '"') {
        const body = this.text.slice(this.at + 1, stop.index);
        this.advance(stop.index + 1);
        return body.replace(ESCAPE, unescaped);
      }
      STRING_STOP.lastIndex++;
    }
    throw syntaxError(this.text, this.position(), "this string is never closed");
  }

  scalar(): Scalar {
    const position = this.position();
    if (this.peek() === '"') {
      let value = "";
      while (this.peek() === '"') value += this.string();
      if (value.isWellFormed()) return { kind: "string", value, ...position };
      return { kind: "string", value: value.replace(/[\udc80-\udcff]+/gu, asText), bytes: value, ...position };
    }
    const boolean = this.match(BOOLEAN);
    if (boolean) return { kind: "boolean", value: boolean[0].length === 4, ...position };
    const float = this.match(FLOAT);
    if (float && !Number.isFinite(Number(float[0])))
      throw faultAt(position, `${quote(float[0])} is too large a number`);
    if (float) return { kind: "float", value: Number(float[0]), ...position };
    const [literal, sign, digits = "", suffix] = this.match(INTEGER) ?? [];
    if (literal === undefined) throw this.fail("a value");
    const magnitude = digits.length > MAX_DIGITS ? 2n ** 64n : BigInt(digits.replace(/q/i, "o"));
    const value = sign === "-" ? -magnitude : magnitude;
    // Only a bit pattern may use all 64 bits.
    if (value < -(2n ** 63n) || value >= 2n ** (/^\d+$/.test(digits) ? 63n : 64n)) {
      throw faultAt(position, `${quote(literal)} does not fit in 64 bits`);
    }
    return { ...integerNode(value, position, Boolean(suffix)), literal };
  }

  private advance(to: number): void {
    this.lastEnd = to;
    this.at = to;
    for (;;) {
      BLANK.lastIndex = this.at;
      if (BLANK.test(this.text)) this.at = BLANK.lastIndex;
      else if (this.text.startsWith("/*", this.at)) {
        const close = this.text.indexOf("*/", this.at + 2);
        if (close < 0) throw faultAt(this.position(), "syntax error: this comment is never closed");
        this.at = close + 2;
      } else return;
    }
  }
}
