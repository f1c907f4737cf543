// X's COMPOUND_TEXT, a form of ISO 2022. Escape sequences choose one charset for the bytes below 128 and one for the rest.
import { type Charset, openCharset } from "../../system/charset.ts";

const ESCAPE = "\x1b";
/** A title is cut far sooner, and a longer one only costs time. */
const MAX_BYTES = 16384;
const LATIN_1 = "ISO-8859-1";

/** By the last letter of the escape sequence: the part of ISO 8859 whose upper half follows. */
const ISO_8859: Partial<Record<string, number>> = {
  ...{ A: 1, B: 2, C: 3, D: 4, L: 5, G: 6, F: 7, H: 8, M: 9 },
  ...{ V: 10, T: 11, Y: 13, _: 14, b: 15, f: 16 },
};
/** Charsets of two bytes a character. With the top bits set, they read as these encodings. */
const WIDE: Partial<Record<string, string>> = { A: "GB2312", B: "EUC-JP", C: "EUC-KR" };
/** The names that an extended segment may carry, where iconv knows them by another. */
const ALIASES: Partial<Record<string, string>> = { "big5-0": "BIG5", "gbk-0": "GBK", "big5hkscs-0": "BIG5-HKSCS" };
const SEGMENT_NAME = /^(koi8-[ru]|iso8859-\d\d?|cp125\d)$/;

const charsets = new Map<string, Charset | undefined>();

/** `text` holds one byte in each character. */
function decodeAs(encoding: string | undefined, text: string): string {
  if (encoding === LATIN_1) return text;
  if (encoding === "UTF-8") return Buffer.from(text, "latin1").toString();
  if (encoding && !charsets.has(encoding)) charsets.set(encoding, openCharset(encoding));
  return charsets.get(encoding ?? "")?.decode(Buffer.from(text, "latin1")) ?? "\ufffd";
}

const withTopBit = (text: string): string =>
  Buffer.from(Buffer.from(text, "latin1").map((byte) => byte | 0x80)).toString("latin1");

/** A segment is a charset's name, the byte 2, and text. */
function decodeSegment(segment: string): string {
  const end = segment.indexOf("\x02");
  const name = segment.slice(0, Math.max(0, end)).toLowerCase().replace("microsoft-", "");
  return decodeAs(
    SEGMENT_NAME.test(name) ? name : Object.hasOwn(ALIASES, name) ? ALIASES[name] : undefined,
    segment.slice(end + 1),
  );
}

/** A charset that is not known gives U+FFFD. */
export function decodeCompoundText(bytes: Buffer): string {
  let rest = bytes.toString("latin1", 0, MAX_BYTES);
  let result = "";
  let lower: string | undefined = LATIN_1;
  let upper: string | undefined = LATIN_1;
  const take = (length: number): string => {
    const taken = rest.slice(0, length);
    rest = rest.slice(length);
    return taken;
  };
  const takeUntilEscape = (): string => take(rest.includes(ESCAPE) ? rest.indexOf(ESCAPE) : rest.length);
  const decodeRun = (run: string): string => {
    if (run >= "\xa0") return decodeAs(upper, run);
    return lower === LATIN_1 ? run : decodeAs(lower, withTopBit(run));
  };
  while (rest) {
    // The byte 0x9b starts a mark of writing direction, which the text itself implies.
    result += takeUntilEscape()
      .replace(/\x9b\d?\]/g, "")
      .replace(/[!-~]+|[\xa0-\xff]+/g, decodeRun);
    take(1);
    const [sequence = "", kind, letter = ""] = /^([ -/]*)([0-~]?)/.exec(rest) ?? [];
    take(sequence.length);
    if (kind === "(") lower = "BJ".includes(letter) ? LATIN_1 : undefined;
    else if (kind === "$(") lower = WIDE[letter];
    else if (kind === "$)") upper = WIDE[letter];
    else if (kind === ")") upper = letter === "I" ? "SHIFT_JIS" : undefined;
    else if (kind === "-") upper = ISO_8859[letter] ? `ISO-8859-${ISO_8859[letter]}` : undefined;
    else if (sequence === "%G") result += decodeAs("UTF-8", takeUntilEscape());
    else if (kind === "%/") {
      const [high = 0, low = 0] = Buffer.from(take(2), "latin1");
      result += decodeSegment(take((high & 0x7f) * 128 + (low & 0x7f)));
    }
  }
  return result;
}
