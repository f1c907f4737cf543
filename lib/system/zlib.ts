// The runtime's own deflate makes only a whole stream, and `node:zlib` would add 3 MB to the executable.
import { addressOf } from "./ffi.ts";
import { optionalLibrary } from "./glib.ts";
import { lazy } from "./lazy.ts";

const library = optionalLibrary("libz.so.1", {
  zlibVersion: ["long"],
  deflateInit2_: ["int", "buffer", "int", "int", "int", "int", "int", "long", "int"],
  deflate: ["int", "buffer", "int"],
  deflateEnd: ["int", "buffer"],
});

const [FASTEST, DEFLATED, RAW_WINDOW, MEMORY_LEVEL, SYNC_FLUSH] = [1, 8, -15, 8, 2];
/** The fields of a `z_stream`, in machine words. */
const [NEXT_IN, AVAILABLE_IN, NEXT_OUT, AVAILABLE_OUT, STREAM_WORDS] = [0, 1, 3, 4, 14];

/** Returns a function that deflates up to `maxBytes` into blocks that can be concatenated. Undefined without zlib. */
export function partDeflater(maxBytes: number): ((bytes: Uint8Array) => Uint8Array) | undefined {
  const zlib = library();
  if (!zlib) return undefined;
  const out = new Uint8Array(maxBytes + (maxBytes >> 3) + 1024);
  return (bytes) => {
    const stream = new BigUint64Array(new ArrayBuffer(STREAM_WORDS * 8));
    zlib.deflateInit2_(stream, FASTEST, DEFLATED, RAW_WINDOW, MEMORY_LEVEL, 0, zlib.zlibVersion(), stream.byteLength);
    stream[NEXT_IN] = BigInt(addressOf(bytes));
    stream[AVAILABLE_IN] = BigInt(bytes.length);
    stream[NEXT_OUT] = BigInt(addressOf(out));
    stream[AVAILABLE_OUT] = BigInt(out.length);
    const status = zlib.deflate(stream, SYNC_FLUSH);
    zlib.deflateEnd(stream);
    if (status !== 0) throw new Error(`zlib failed with ${status}`);
    return out.slice(0, out.length - Number(stream[AVAILABLE_OUT]));
  };
}

const crcTable = lazy(() =>
  Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
    return crc;
  }),
);

/** The CRC-32 of the parts joined. It is our own code, so that a PNG file can be written without zlib. */
export function crc32(...parts: Uint8Array[]): number {
  const table = crcTable();
  let crc = -1;
  for (const part of parts) {
    for (let at = 0; at < part.length; at++) crc = (table[(crc ^ (part[at] ?? 0)) & 255] ?? 0) ^ (crc >>> 8);
  }
  return ~crc >>> 0;
}
