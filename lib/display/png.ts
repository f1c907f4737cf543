import { box, type Size } from "../render/box.ts";
import { copyBitmap, createBitmap, drawBitmap } from "../render/pixels.ts";
import { isTerminal, STDOUT, write } from "../system/descriptors.ts";
import { OsdError } from "../system/error.ts";
import { deflateRaw, systemError } from "../system/ffi.ts";
import { replaceFile } from "../system/files.ts";
import { crc32, partDeflater } from "../system/zlib.ts";
import type { Display, Frame, Monitor, Surface } from "./display.ts";

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const EIGHT_BIT_RGBA = [8, 6, 0, 0, 0];
const ZLIB_HEADER = [0x78, 0x5e];

const bigEndian = (value: number): Uint8Array => Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);

/** In parts, so that a large body is copied only once, into the file. */
function chunk(type: string, ...parts: Uint8Array[]): Uint8Array[] {
  const body = [Buffer.from(type), ...parts];
  return [bigEndian(parts.reduce((sum, part) => sum + part.length, 0)), ...body, bigEndian(crc32(...body))];
}

/** The sums of this many bytes stay within 31 bits. */
const ADLER_RUN = 3800;

/** Continues the checksum `before` over more bytes. */
function adler32(bytes: Uint8Array, before: number): number {
  const clear = new Uint8Array(ADLER_RUN);
  let low = before & 0xffff;
  let high = before >>> 16;
  for (let at = 0; at < bytes.length; ) {
    const end = Math.min(bytes.length, at + ADLER_RUN) | 0;
    // Most of a screen is clear.
    if (Buffer.compare(bytes.subarray(at, end), clear) === 0) high = (high + low * ADLER_RUN) | 0;
    else {
      for (; at < end; at++) {
        low = (low + (bytes[at] ?? 0)) | 0;
        high = (high + low) | 0;
      }
    }
    at = end;
    low %= 65521;
    high %= 65521;
  }
  return (high << 16) | low;
}

/** As 0xRRGGBBAA, not premultiplied. */
function straight(pixel: number): number {
  const alpha = pixel >>> 24;
  if (alpha === 255) return (pixel << 8) | alpha;
  if (alpha === 0) return 0;
  const red = Math.min(255, (((pixel >> 16) & 255) * 255) / alpha + 0.5);
  const green = Math.min(255, (((pixel >> 8) & 255) * 255) / alpha + 0.5);
  const blue = Math.min(255, ((pixel & 255) * 255) / alpha + 0.5);
  return (red << 24) | (green << 16) | (blue << 8) | alpha;
}

/** Turns the pixels, in place, into the bytes of a row. */
function straighten(pixels: Uint32Array): Uint8Array {
  let last = 0;
  let converted = 0;
  for (let at = 0; at < pixels.length; at++) {
    const pixel = (pixels[at] ?? 0) | 0;
    if (pixel !== last) converted = straight(pixel);
    last = pixel;
    pixels[at] = converted;
  }
  return Buffer.from(pixels.buffer).swap32();
}

/** A screen larger than this is compressed in bands, so that there is no second copy of it. */
const BAND_BYTES = 2 ** 24;

function encodePng({ width, height }: Size, frames: readonly Frame[]): Uint8Array {
  const stride = width * 4 + 1;
  const deflatePart = height * stride > BAND_BYTES ? partDeflater(BAND_BYTES) : undefined;
  const bandHeight = deflatePart ? Math.floor(BAND_BYTES / stride) : height;
  const [band, row] = [new Uint8Array(bandHeight * stride), createBitmap(width, 1)];
  const compressed: Uint8Array[] = [];
  let checksum = 1;
  for (let top = 0; top < height; top += bandHeight) {
    const bottom = Math.min(height, top + bandHeight);
    const rows = band.subarray(0, (bottom - top) * stride);
    if (top > 0) rows.fill(0);
    for (let y = top; y < bottom; y++) {
      const crossing = frames.filter((frame) => y >= frame.y && y < frame.y + frame.bitmap.height);
      if (crossing.length === 0) continue;
      row.pixels.fill(0);
      for (const [index, frame] of crossing.entries())
        (index ? drawBitmap : copyBitmap)(row, frame.bitmap, frame.x, frame.y - y);
      // Each row starts with a filter byte, left at 0.
      rows.set(straighten(row.pixels), (y - top) * stride + 1);
    }
    checksum = adler32(rows, checksum);
    compressed.push(deflatePart && bottom < height ? deflatePart(rows) : deflateRaw(rows));
  }
  return Buffer.concat([
    Uint8Array.from(SIGNATURE),
    ...chunk("IHDR", bigEndian(width), bigEndian(height), Uint8Array.from(EIGHT_BIT_RGBA)),
    ...chunk("IDAT", Uint8Array.from(ZLIB_HEADER), ...compressed, bigEndian(checksum)),
    ...chunk("IEND"),
  ]);
}

/** A file, `-` for standard output, or a function that takes the file's bytes. */
export type PngTarget = string | ((bytes: Uint8Array) => void);

/** A transparent screen that is saved with every frame. Hiding saves nothing, so the last picture stays. */
export class PngDisplay implements Display {
  readonly name: string = "a PNG file";
  readonly kind = "png";
  readonly locked: boolean = false;
  readonly live: boolean = false;
  readonly composited: boolean = true;
  readonly scalesClients: boolean = false;
  readonly fonts: undefined = undefined;
  nextFrameAt = 0;
  private readonly monitor: Monitor;
  private readonly frames = new Map<Surface, Frame>();
  private readonly target: PngTarget;
  private last: Uint8Array | undefined;

  constructor({ width, height }: Size, target: PngTarget) {
    if (target === "-" && isTerminal(STDOUT)) {
      throw new OsdError("argument", "a PNG file is not written to a terminal; redirect standard output");
    }
    this.monitor = { name: "png", description: "", box: box(0, 0, width, height), scale: 1, primary: true };
    this.target = target;
  }

  monitors(): readonly Monitor[] {
    return [this.monitor];
  }

  locate(): Monitor {
    return this.monitor;
  }

  createSurface(): Surface {
    const surface: Surface = {
      present: (frame) => {
        this.frames.set(surface, frame);
        this.saveScreen();
      },
      hide: () => {
        this.frames.delete(surface);
      },
    };
    return surface;
  }

  close(): void {
    const last = this.last ?? this.saveScreen();
    // What has gone down a pipe cannot be replaced, so a pipe gets only the last picture.
    if (this.target === "-" && !write(STDOUT, last)) throw systemError("file", "cannot write standard output");
  }

  private saveScreen(): Uint8Array {
    const start = performance.now();
    this.last = encodePng(this.monitor.box, [...this.frames.values()]);
    if (typeof this.target === "function") this.target(this.last);
    else if (this.target !== "-") replaceFile(this.target, this.last);
    // Pausing for as long as the file took leaves time to read a flood of input.
    this.nextFrameAt = 2 * performance.now() - start;
    return this.last;
  }
}
