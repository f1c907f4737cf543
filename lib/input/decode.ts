// The one place where users' bytes become text.

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";

export interface Decoded {
  text: string;
  encoding: Encoding;
  byteOrderMark: boolean;
}

const WINDOWS_HIGH = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const NON_ASCII = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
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

const fromWindows = (latin1: string): string =>
  latin1.replace(/[\x80-\x9f]/g, (char: string) => WINDOWS_HIGH.charAt(char.charCodeAt(0) - 0x80));

/** Bytes that are not valid UTF-8 are Windows-1252, unless they are UTF-8 with a few stray ones. */
function decodeDamaged(bytes: Uint8Array): Omit<Decoded, "byteOrderMark"> {
  const latin1 = Buffer.from(bytes).toString("latin1");
  let wholeOverStray = 0;
  const text = latin1.replace(NON_ASCII, (sequence: string) => {
    const character = sequence.length > 1 ? decodeUtf8(Buffer.from(sequence, "latin1")) : undefined;
    wholeOverStray += character === undefined ? -1 : 1;
    return character ?? fromWindows(sequence);
  });
  return wholeOverStray > 0 ? { text, encoding: "utf-8" } : { text: fromWindows(latin1), encoding: "windows-1252" };
}

export function decodeBytes(bytes: Uint8Array): string {
  return decodeUtf8(bytes) ?? decodeDamaged(bytes).text;
}

export function decodeFile(bytes: Uint8Array): Decoded {
  const wide = sniffUtf16(bytes);
  const marked = !wide && bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const unicode = wide ? new TextDecoder(wide, { ignoreBOM: true }).decode(bytes) : decodeUtf8(bytes);
  if (unicode === undefined) return { ...decodeDamaged(bytes.subarray(marked ? 3 : 0)), byteOrderMark: false };
  const byteOrderMark = unicode.startsWith("\ufeff");
  return { text: byteOrderMark ? unicode.slice(1) : unicode, encoding: wide ?? "utf-8", byteOrderMark };
}

/** Writes text back as its file was saved. What Windows-1252 cannot hold turns the file into UTF-8. */
export function encodeFile({ text, encoding, byteOrderMark }: Decoded): Uint8Array {
  const whole = byteOrderMark ? `\ufeff${text}` : text;
  if (encoding === "utf-16le") return Buffer.from(whole, "utf16le");
  if (encoding === "utf-16be") return Buffer.from(whole, "utf16le").swap16();
  if (encoding === "windows-1252") {
    const bytes = Uint8Array.from(text, (char: string) =>
      WINDOWS_HIGH.includes(char) ? 0x80 + WINDOWS_HIGH.indexOf(char) : char.charCodeAt(0),
    );
    if (decodeBytes(bytes) === text) return bytes;
  }
  return Buffer.from(whole);
}
