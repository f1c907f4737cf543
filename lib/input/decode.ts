// The one place where users' bytes become text.
import { fromBytes, RAW_BYTE, rawByteOf, toBytes } from "../system/bytes.ts";
import { type Charset, legacyCharset, WINDOWS_1252 } from "../system/charset.ts";

export interface Decoded {
  text: string;
  encoding: "utf-8" | "utf-16le" | "utf-16be" | Charset;
  byteOrderMark: boolean;
}

const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** Finds UTF-16 by its byte-order mark, or by a zero in every other byte. */
export function sniffUtf16(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const pairs = Math.min(bytes.length, 256) >> 1;
  let little = 0;
  let big = 0;
  for (let pair = 0; pair < pairs; pair++) {
    const [first, second] = [bytes[pair * 2] ?? 0, bytes[pair * 2 + 1] ?? 0];
    if (first >= 9 && second === 0) little++;
    if (second >= 9 && first === 0) big++;
  }
  if (pairs < 2 || Math.max(little, big) < pairs * 0.7) return undefined;
  return little > big ? "utf-16le" : "utf-16be";
}

export function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return undefined;
  }
}

const strayAsWindows = (text: string): string =>
  text.replace(RAW_BYTE, (stray: string) => WINDOWS_1252.decode(Uint8Array.of(rawByteOf(stray))));

/** Reads what is not valid UTF-8. Where the locale names no other encoding, it may be UTF-8 with a few stray bytes. */
function decodeLegacy(bytes: Uint8Array): Omit<Decoded, "byteOrderMark"> {
  const encoding = legacyCharset();
  if (encoding === WINDOWS_1252) {
    const text = fromBytes(Buffer.from(bytes));
    const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
    if (count(/\P{ASCII}/gu) > 2 * count(RAW_BYTE)) return { text: strayAsWindows(text), encoding: "utf-8" };
  }
  return { text: encoding.decode(bytes), encoding };
}

export function decodeBytes(bytes: Uint8Array): string {
  return decodeUtf8(bytes) ?? decodeLegacy(bytes).text;
}

/** An argument, a variable or a file's name, taken as text. */
export function asText(word: string): string {
  return word.isWellFormed() ? word : decodeBytes(toBytes(word));
}

export function decodeFile(bytes: Uint8Array): Decoded {
  const wide = sniffUtf16(bytes);
  const unicode = wide ? new TextDecoder(wide, { ignoreBOM: true }).decode(bytes) : decodeUtf8(bytes);
  if (unicode === undefined) {
    const byteOrderMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return { ...decodeLegacy(bytes.subarray(byteOrderMark ? 3 : 0)), byteOrderMark };
  }
  const byteOrderMark = unicode.startsWith("\ufeff");
  return { text: byteOrderMark ? unicode.slice(1) : unicode, encoding: wide ?? "utf-8", byteOrderMark };
}
