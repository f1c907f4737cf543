// Our bitmaps as X wants them: as images in the visual's format, and as rectangles for a shape.
import type { Box } from "../../render/box.ts";
import type { Bitmap } from "../../render/pixels.ts";
import { padded } from "../channel.ts";
import type { Connection } from "./connection.ts";
import { Z_PIXMAP } from "./requests.ts";
import type { Setup } from "./setup.ts";

const PUT_IMAGE = 72;
const SHAPE_RECTANGLES = 1;
const [SET, UNION] = [0, 1];
const HEADER_BYTES = 24;

export const BOUNDING_SHAPE = 0;
export const INPUT_SHAPE = 2;

const pair = (low: number, high: number): number => (low & 0xffff) | (high << 16);

/** For 16-bit and 30-bit screens, and big-endian servers. */
function convertRow(row: Uint32Array, into: Buffer, start: number, { visual, bigEndianImages }: Setup): void {
  const size = visual.bitsPerPixel >> 3;
  row.forEach((pixel, index) => {
    let value = visual.depth === 32 ? pixel & 0xff000000 : 0;
    visual.masks.forEach((mask, channel) => {
      const unit = mask & -mask;
      value |= Math.round((((pixel >>> (16 - channel * 8)) & 255) * (mask / unit)) / 255) * unit;
    });
    if (bigEndianImages) into.writeUIntBE(value >>> 0, start + index * size, size);
    else into.writeUIntLE(value >>> 0, start + index * size, size);
  });
}

export function putImage(x: Connection, setup: Setup, drawable: number, gc: number, bitmap: Bitmap, area: Box): void {
  const { visual } = setup;
  const native = visual.bitsPerPixel === 32 && visual.masks[0] === 0xff0000 && !setup.bigEndianImages;
  const rowBytes = padded((area.width * visual.bitsPerPixel) >> 3);
  const rowsPerRequest = Math.max(1, Math.floor((setup.maxRequestBytes - HEADER_BYTES) / rowBytes));
  const source = Buffer.from(bitmap.pixels.buffer);
  for (let top = area.y; top < area.y + area.height; top += rowsPerRequest) {
    const rows = Math.min(rowsPerRequest, area.y + area.height - top);
    const words = [drawable, gc, pair(area.width, rows), pair(area.x, top), visual.depth << 8];
    const data = x.sendRaw(PUT_IMAGE, Z_PIXMAP, words, rows * rowBytes);
    for (let row = 0; row < rows; row++) {
      const first = (top + row) * bitmap.width + area.x;
      if (native) source.copy(data, row * rowBytes, first * 4, first * 4 + rowBytes);
      else convertRow(bitmap.pixels.subarray(first, first + area.width), data, row * rowBytes, setup);
    }
  }
}

/** The pixels with at least `cutoff` alpha, as x, y, width and height of rectangles. Equal rows share theirs. */
export function outlineOf({ width, height, pixels }: Bitmap, cutoff: number): number[] {
  const rectangles: number[] = [];
  const least = cutoff | 0;
  let above = 0;
  for (let y = 0; y < height; y++) {
    const first = rectangles.length;
    const row = (y * width) | 0;
    for (let x = 0; x < width; x++) {
      const start = x;
      while (x < width && (pixels[row + x] ?? 0) >>> 24 >= least) x++;
      if (x > start) rectangles.push(start, y, x - start, 1);
    }
    const count = rectangles.length - first;
    let repeats = count === first - above;
    for (let at = 0; repeats && at < count; at += 2) repeats = rectangles[above + at] === rectangles[first + at];
    if (repeats) {
      rectangles.length = first;
      for (let at = above + 3; at < first; at += 4) rectangles[at] = (rectangles[at] ?? 0) + 1;
    } else above = first;
  }
  return rectangles;
}

export function setShape(
  x: Connection,
  setup: Setup,
  opcode: number,
  window: number,
  kind: number,
  rectangles: number[],
): void {
  const perRequest = ((setup.maxRequestBytes - HEADER_BYTES) >> 3) * 4;
  for (let start = 0; start === 0 || start < rectangles.length; start += perRequest) {
    const part = Uint16Array.from(rectangles.slice(start, start + perRequest));
    const words = [(start ? UNION : SET) | (kind << 8), window, 0];
    x.sendRaw(opcode, SHAPE_RECTANGLES, words, part.byteLength).set(new Uint8Array(part.buffer));
  }
}
