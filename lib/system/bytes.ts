// File names, arguments and variables are bytes. In a string, each byte that is no part of valid UTF-8 stands as a lone
// surrogate from U+DC80 to U+DCFF, which no text holds, so the same bytes can be handed back to the system.

const RAW_BASE = 0xdc00;
export const RAW_BYTE: RegExp = /([\udc80-\udcff])/gu;
const NON_ASCII = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

export const rawByteOf = (char: string): number => char.charCodeAt(0) - RAW_BASE;

export function fromBytes(bytes: Buffer): string {
  const text = bytes.toString();
  if (!text.includes("\ufffd")) return text;
  return bytes.toString("latin1").replace(NON_ASCII, (sequence: string) => {
    const own = Buffer.from(sequence, "latin1");
    const character = own.toString();
    return Buffer.from(character).equals(own)
      ? character
      : String.fromCharCode(...[...own].map((byte) => RAW_BASE + byte));
  });
}

export function toBytes(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text);
  return Buffer.concat(
    text.split(RAW_BYTE).map((part, at) => (at % 2 ? Buffer.of(rawByteOf(part)) : Buffer.from(part))),
  );
}

/** A length rounded up to whole 32-bit words, as X11 and Wayland count them. */
export const padded = (length: number): number => (length + 3) & ~3;
