// Our bitmaps as images in a visual's format.
import type { Box } from "../../render/box.ts";
import type { Bitmap } from "../../render/pixels.ts";
import { padded } from "../../system/bytes.ts";
import type { Connection } from "./connection.ts";
import { Z_PIXMAP } from "./requests.ts";
import type { Setup, Visual } from "./setup.ts";

const [CHANGE_GC, POLY_FILL_RECTANGLE, PUT_IMAGE] = [56, 70, 72];
const FOREGROUND = 4;
const HEADER_BYTES = 24;
/** Up to this many pixels, a loop is quicker than a call to the runtime. */
const NARROW_ROW = 256;

interface Drawable {
  id: number;
  gc: number;
  visual: Visual;
  /** How far down and to the right the bitmap goes. */
  margin: number;
}

export const pair = (low: number, high: number): number => (low & 0xffff) | (high << 16);

/** The nearest to a channel's 8 bits within a visual's mask for it. */
function channelIn(mask: number, value: number): number {
  const unit = mask & -mask;
  return Math.round(((value & 255) * (mask / unit)) / 255) * unit;
}

/** For 16-bit and 30-bit screens, and big-endian servers. */
function convertRow(row: Uint32Array, into: Buffer, start: number, visual: Visual, bigEndian: boolean): void {
  const size = visual.bitsPerPixel >> 3;
  const [red, green, blue] = visual.masks;
  const alpha = visual.depth === 32 ? 0xff000000 : 0;
  for (let index = 0; index < row.length; index++) {
    const pixel = row[index] ?? 0;
    const value =
      pixel && (pixel & alpha) | channelIn(red, pixel >> 16) | channelIn(green, pixel >> 8) | channelIn(blue, pixel);
    for (let byte = 0; byte < size; byte++) {
      into[start + index * size + (bigEndian ? size - 1 - byte : byte)] = value >> (8 * byte);
    }
  }
}

/** Fills `into` with rows of `width` pixels, which start at pixel `first` of the bitmap. */
function copyRows(bitmap: Bitmap, first: number, width: number, into: Uint32Array): void {
  const from = bitmap.pixels;
  const count = width | 0;
  for (let at = 0, start = first | 0; at < into.length; at += count, start += bitmap.width | 0) {
    if (count > NARROW_ROW) into.set(from.subarray(start, start + count), at);
    else for (let column = 0; column < count; column++) into[at + column] = from[start + column] ?? 0;
  }
}

/** The pixel that fills an area, if only one does, as where a plain bar has grown. */
function onlyPixel({ width, pixels }: Bitmap, area: Box): number | undefined {
  const first = (pixels[area.y * width + area.x] ?? 0) | 0;
  for (let row = area.y; row < area.y + area.height; row++) {
    const start = (row * width + area.x) | 0;
    const end = (start + area.width) | 0;
    for (let at = start; at < end; at++) if (((pixels[at] ?? 0) | 0) !== first) return undefined;
  }
  return first;
}

export function putImage(x: Connection, setup: Setup, target: Drawable, bitmap: Bitmap, area: Box): void {
  const { id, gc, visual, margin } = target;
  const native = visual.bitsPerPixel === 32 && visual.masks[0] === 0xff0000 && !setup.bigEndianImages;
  const solid = native ? onlyPixel(bitmap, area) : undefined;
  if (solid !== undefined) {
    x.sendRaw(CHANGE_GC, 0, [gc, FOREGROUND, solid]);
    x.sendRaw(POLY_FILL_RECTANGLE, 0, [id, gc, pair(area.x + margin, area.y + margin), pair(area.width, area.height)]);
    return;
  }
  const rowBytes = padded((area.width * visual.bitsPerPixel) >> 3);
  const rowsPerRequest = Math.max(1, Math.floor((setup.maxRequestBytes - HEADER_BYTES) / rowBytes));
  for (let top = area.y; top < area.y + area.height; top += rowsPerRequest) {
    const rows = Math.min(rowsPerRequest, area.y + area.height - top);
    const words = [id, gc, pair(area.width, rows), pair(area.x + margin, top + margin), visual.depth << 8];
    const data = x.sendRaw(PUT_IMAGE, Z_PIXMAP, words, rows * rowBytes);
    const first = top * bitmap.width + area.x;
    if (native) {
      copyRows(bitmap, first, area.width, new Uint32Array(data.buffer, data.byteOffset, data.length >> 2));
      continue;
    }
    for (let row = 0, start = first; row < rows; row++, start += bitmap.width) {
      convertRow(
        bitmap.pixels.subarray(start, start + area.width),
        data,
        row * rowBytes,
        visual,
        setup.bigEndianImages,
      );
    }
  }
}
