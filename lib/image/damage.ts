// Detects damaged image files without decoding them.
import { crc32 } from "../system/zlib.ts";

const isPng = (bytes: Buffer): boolean => bytes.toString("latin1", 1, 4) === "PNG";

/** gdk-pixbuf would silently show the first part of a truncated PNG or JPEG file. */
export function isTruncated(bytes: Buffer): boolean {
  if (isPng(bytes)) return bytes.lastIndexOf("IEND") < 0;
  if (bytes[0] !== 0xff || bytes[1] !== 0xd8) return false;
  const [START_OF_SCAN, END_OF_IMAGE] = [0xda, 0xd9];
  let at = 2;
  while (at + 4 <= bytes.length && bytes[at] === 0xff && bytes[at + 1] !== START_OF_SCAN) {
    at += bytes[at + 1] === 0xff ? 1 : 2 + bytes.readUInt16BE(at + 2);
  }
  return !bytes.includes(Uint8Array.of(0xff, END_OF_IMAGE), at);
}

/** Whether every chunk, up to the last, has the checksum that it states. */
export function hasValidChecksums(bytes: Buffer): boolean {
  for (let at = 8; isPng(bytes) && at + 12 <= bytes.length; ) {
    const sumAt = at + 8 + bytes.readUInt32BE(at);
    if (sumAt + 4 > bytes.length || crc32(bytes.subarray(at + 4, sumAt)) !== bytes.readUInt32BE(sumAt)) return false;
    if (bytes.toString("latin1", at + 4, at + 8) === "IEND") return true;
    at = sumAt + 4;
  }
  return false;
}
