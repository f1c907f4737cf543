import { decodeBytes, decodeUtf8, sniffUtf16 } from "./decode.ts";

export const MAX_LINE_BYTES = 65536;
const NEWLINE = 10;
const RETURN = 13;
const SHORT_LINE_BYTES = 16;
const NOTHING: Uint8Array = new Uint8Array(0);

export interface SplitterOptions {
  /** Only this many of each chunk's last lines are wanted, so the others are never decoded. */
  keepLast?: number;
  maxBytes?: number;
  /** A lone carriage return ends a line too, as a progress meter writes its values. */
  returnEndsLine?: boolean;
  /** Called for a line that was cut at `maxBytes`. */
  onLongLine?: () => void;
}

function trimLine(line: string): string {
  const unmarked = line.charCodeAt(0) === 0xfeff ? line.slice(1) : line;
  return unmarked.endsWith("\r") ? unmarked.slice(0, -1) : unmarked;
}

/** A value mostly comes alone, as one short line of ASCII, and the runtime's decoder is slow to wake for that. */
function shortLine(chunk: Uint8Array): string | undefined {
  if (chunk.length > SHORT_LINE_BYTES || chunk[chunk.length - 1] !== NEWLINE) return undefined;
  let line = "";
  for (let at = 0; at < chunk.length - 1; at++) {
    const byte = chunk[at] ?? 0;
    if (byte < 32 || byte > 126) return undefined;
    line += String.fromCharCode(byte);
  }
  return line;
}

/** Drops the half character that a cut may leave at the end. */
function wholeCharacters(bytes: Uint8Array): Uint8Array {
  let lead = bytes.length - 1;
  while (lead > bytes.length - 4 && ((bytes[lead] ?? 0) & 0xc0) === 0x80) lead--;
  const broken = (bytes[lead] ?? 0) >= 0xc0 && decodeUtf8(bytes.subarray(lead)) === undefined;
  return broken ? bytes.subarray(0, lead) : bytes;
}

/** Turns chunks of bytes, cut anywhere and in any encoding that we read, into whole lines, in bounded memory. */
export class LineSplitter {
  private readonly options: SplitterOptions;
  private readonly maxBytes: number;
  private pending: Uint8Array = NOTHING;
  private skippingRest = false;
  private sniffed = false;
  private afterReturn = false;
  private hadNewline = false;
  private wide: TextDecoder | undefined;

  constructor(options: SplitterOptions = {}) {
    this.options = options;
    this.maxBytes = options.maxBytes ?? MAX_LINE_BYTES;
  }

  push(chunk: Uint8Array): string[] {
    const atRest = this.hadNewline && !this.wide && !this.afterReturn && !this.skippingRest && !this.pending.length;
    const line = atRest && chunk.length <= this.maxBytes && this.options.keepLast !== 0 ? shortLine(chunk) : undefined;
    if (line !== undefined) return [line];
    let bytes = this.sniffed ? this.narrow(chunk) : this.sniff(chunk);
    if (this.sniffed && this.options.returnEndsLine) bytes = this.returnsAsNewlines(bytes);
    if (this.skippingRest) {
      const newline = bytes.indexOf(NEWLINE);
      if (newline < 0) return [];
      this.skippingRest = false;
      bytes = bytes.subarray(newline + 1);
    }
    if (!this.sniffed) return [];
    if (this.pending.length) bytes = Buffer.concat([this.pending, bytes]);
    const end = bytes.lastIndexOf(NEWLINE);
    this.hadNewline ||= end >= 0;
    const lines = end < 0 ? [] : this.decodeLines(bytes.subarray(this.firstWanted(bytes, end), end));
    const rest = bytes.subarray(end + 1);
    this.skippingRest = rest.length > this.maxBytes;
    if (this.skippingRest) lines.push(this.decodeLine(rest));
    this.pending = this.skippingRest || rest.length === 0 ? NOTHING : new Uint8Array(rest);
    return lines;
  }

  /** The last line, if the input did not end in a newline. An input with none at all may end its lines in CR. */
  end(): string[] {
    const rest = this.pending;
    this.pending = NOTHING;
    if (!this.sniffed) {
      // Too short to be UTF-16, but what was held back may still be several lines.
      this.sniffed = true;
      return [...this.push(rest), ...this.end()];
    }
    const last = this.decodeLine(rest);
    if (!last) return [];
    return this.hadNewline ? [last] : last.split("\r");
  }

  /** Holds the first few bytes back until they show whether this is UTF-16. */
  private sniff(chunk: Uint8Array): Uint8Array {
    const start = this.pending.length ? Buffer.concat([this.pending, chunk]) : chunk;
    const encoding = sniffUtf16(start);
    this.sniffed =
      encoding !== undefined ||
      start.length >= 4 ||
      ((start.includes(NEWLINE) || start.includes(RETURN)) && !start.includes(0));
    this.pending = this.sniffed ? NOTHING : new Uint8Array(start);
    if (encoding) this.wide = new TextDecoder(encoding);
    return this.narrow(start);
  }

  private narrow(chunk: Uint8Array): Uint8Array {
    return this.wide ? Buffer.from(this.wide.decode(chunk, { stream: true })) : chunk;
  }

  private returnsAsNewlines(chunk: Uint8Array): Uint8Array {
    const bytes = this.afterReturn && chunk[0] === NEWLINE ? chunk.subarray(1) : chunk;
    if (chunk.length) this.afterReturn = chunk.at(-1) === RETURN;
    if (!bytes.includes(RETURN)) return bytes;
    return Buffer.from(Buffer.from(bytes).toString("latin1").replace(/\r\n?/g, "\n"), "latin1");
  }

  private firstWanted(bytes: Uint8Array, end: number): number {
    if (this.options.keepLast === undefined) return 0;
    let newline = end;
    for (let kept = 0; kept < this.options.keepLast; kept++) {
      newline = newline > 0 ? bytes.lastIndexOf(NEWLINE, newline - 1) : -1;
      if (newline < 0) break;
    }
    return newline + 1;
  }

  private decodeLines(block: Uint8Array): string[] {
    // Decoding the block at once is several times faster. No UTF-16 unit takes more than three bytes.
    const whole = decodeUtf8(block)?.split("\n");
    if (whole?.every((line) => line.length * 3 <= this.maxBytes)) return whole.map(trimLine);
    const lines: string[] = [];
    for (let start = 0; start <= block.length; ) {
      const newline = block.indexOf(NEWLINE, start);
      const end = newline < 0 ? block.length : newline;
      lines.push(this.decodeLine(block.subarray(start, end)));
      start = end + 1;
    }
    return lines;
  }

  private decodeLine(bytes: Uint8Array): string {
    if (bytes.length <= this.maxBytes) return trimLine(decodeBytes(bytes));
    this.options.onLongLine?.();
    return trimLine(decodeBytes(wholeCharacters(bytes.subarray(0, this.maxBytes))));
  }
}
