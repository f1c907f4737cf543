// The encoding of text that is not Unicode: the locale's, or Windows-1252 where the locale is UTF-8 or C.
import { addressOf, cString, libc, stringAt } from "./ffi.ts";
import { lazy } from "./lazy.ts";

export interface Charset {
  name: string;
  /** An unmapped byte becomes U+FFFD. */
  decode(bytes: Uint8Array): string;
  /** A character that the charset lacks is encoded wrongly. `encodeExactly` detects that. */
  encode(text: string): Buffer;
}

const c = lazy(() =>
  libc({
    newlocale: ["long", "int", "buffer", "long"],
    nl_langinfo_l: ["long", "int", "long"],
    iconv_open: ["long", "buffer", "buffer"],
    iconv: ["long", "long", "long", "long", "long", "long"],
  }),
);

const LC_CTYPE_MASK = 1;
const CODESET = 14;
const WINDOWS_HIGH = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Our own table, because iconv rejects five of its bytes and its module may not be installed. */
export const WINDOWS_1252: Charset = {
  name: "Windows-1252",
  decode: (bytes) =>
    Buffer.from(bytes)
      .toString("latin1")
      .replace(/[\x80-\x9f]/g, (char: string) => WINDOWS_HIGH.charAt(char.charCodeAt(0) - 0x80)),
  encode: (text) =>
    Buffer.from(
      [...text].map((char) => (WINDOWS_HIGH.includes(char) ? 0x80 + WINDOWS_HIGH.indexOf(char) : char.charCodeAt(0))),
    ),
};

/** `replacement` takes the place of each byte that cannot be converted. */
function convert(converter: number, input: Uint8Array, replacement: Buffer): Buffer {
  // One block holds iconv's four cursors, the input and the output.
  const [READ, READ_LEFT, WRITE, WRITE_LEFT, INPUT] = [0, 8, 16, 24, 32];
  const output = INPUT + input.length;
  const block = Buffer.from(new ArrayBuffer(output + 4 * input.length + 16));
  const base = addressOf(block);
  const cursors = new BigInt64Array(block.buffer, 0, 4);
  const offsetOf = (cursor: number): number => Number(block.readBigInt64LE(cursor)) - base;
  block.set(input, INPUT);
  let [read, written] = [INPUT, output];
  while (read < output) {
    cursors.set([base + read, output - read, base + written, block.length - written].map(BigInt));
    c().iconv(converter, base + READ, base + READ_LEFT, base + WRITE, base + WRITE_LEFT);
    // Flush: some converters buffer a letter until they know that no accent follows.
    c().iconv(converter, 0, 0, base + WRITE, base + WRITE_LEFT);
    [read, written] = [offsetOf(READ), offsetOf(WRITE)];
    if (read++ < output) written += replacement.copy(block, written);
  }
  return block.subarray(output, written);
}

/** A locale that is not installed may still name its encoding, as `ru_RU.KOI8-R` does. */
function localeEncoding(): string | undefined {
  const locale = c().newlocale(LC_CTYPE_MASK, cString(""), 0);
  if (locale) return stringAt(c().nl_langinfo_l(CODESET, locale));
  const { LC_ALL, LC_CTYPE, LANG } = process.env;
  return /\.([\w-]+)/.exec(LC_ALL || LC_CTYPE || LANG || "")?.[1];
}

/** Undefined if iconv does not know the name. Its converters stay open, so keep the result. */
export function openCharset(name: string): Charset | undefined {
  const decoder = c().iconv_open(cString("UTF-8"), cString(name));
  const encoder = c().iconv_open(cString(name), cString("UTF-8"));
  if (decoder === -1 || encoder === -1) return undefined;
  return {
    name,
    decode: (bytes) => convert(decoder, bytes, Buffer.from("\ufffd")).toString(),
    encode: (text) => convert(encoder, Buffer.from(text), Buffer.from("?")),
  };
}

/** Found without `setlocale`, which would change a program that uses us as a library. */
export const legacyCharset: () => Charset = lazy(() => {
  const name = localeEncoding();
  if (name === undefined || /^(utf-?8|ANSI_X3\.4-1968|(us-)?ascii)$/i.test(name)) return WINDOWS_1252;
  return openCharset(name) ?? WINDOWS_1252;
});

export function encodeExactly(charset: Charset, text: string): Buffer | undefined {
  const bytes = charset.encode(text);
  return charset.decode(bytes) === text ? bytes : undefined;
}
