// Reads one string from a dconf database, where GNOME's settings are kept: a hash table of variants, little-endian.

const ROOT_POINTER = 16;
const ITEM_BYTES = 24;
const BLOOM_WORDS_MASK = 2 ** 27 - 1;

const hashOf = (key: string): number => Buffer.from(key).reduce((hash, byte) => (hash * 33 + byte) >>> 0, 5381);

/** Undefined if the key is not set, holds no string, or the file is damaged. */
export function dconfString(file: Buffer, key: string): string | undefined {
  const word = (at: number): number => (at + 4 <= file.length ? file.readUInt32LE(at) : 0);
  if (file.toString("latin1", 0, 8) !== "GVariant") return undefined;
  const [table, end, hash] = [word(ROOT_POINTER), Math.min(file.length, word(ROOT_POINTER + 4)), hashOf(key)];
  const items = table + 8 + 4 * ((word(table) & BLOOM_WORDS_MASK) + word(table + 4));
  for (let item = items; item + ITEM_BYTES <= end; item += ITEM_BYTES) {
    if (word(item) !== hash) continue;
    // An item holds only the last part of its key.
    const tail = file.toString("utf8", word(item + 8), word(item + 8) + (word(item + 12) & 0xffff));
    const variant = file.toString("utf8", word(item + 16), word(item + 20));
    if (key.endsWith(tail) && variant.endsWith("\0\0s")) return variant.slice(0, -3);
  }
  return undefined;
}
