import { box, type Size } from "../render/box.ts";
import { type Bitmap, createBitmap, drawBitmap } from "../render/pixels.ts";
import { isTerminal, STDOUT, write } from "../system/descriptors.ts";
import { OsdError } from "../system/error.ts";
import { deflateRaw, lazy, systemError } from "../system/ffi.ts";
import { replaceFile } from "../system/files.ts";
import type { Display, Frame, Monitor, Surface } from "./display.ts";

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const EIGHT_BIT_RGBA = [8, 6, 0, 0, 0];
const ZLIB_HEADER = [0x78, 0x5e];

const crcTable = lazy(() =>
  Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
    return crc;
  }),
);

const bigEndian = (value: number): Uint8Array => Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);

function chunk(type: string, ...parts: Uint8Array[]): Uint8Array {
  const body = Buffer.concat([Buffer.from(type), ...parts]);
  const table = crcTable();
  const crc = body.reduce((sum: number, byte: number) => (table[(sum ^ byte) & 255] ?? 0) ^ (sum >>> 8), -1);
  return Buffer.concat([bigEndian(body.length - 4), body, bigEndian(~crc)]);
}

function adler32(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  for (let at = 0; at < bytes.length; at++) {
    low += bytes[at] ?? 0;
    if (low >= 65521) low -= 65521;
    high += low;
    if (high >= 65521) high -= 65521;
  }
  return (high << 16) | low;
}

function encodePng({ width, height, pixels }: Bitmap): Uint8Array {
  const rows = new Uint8Array(height * (width * 4 + 1));
  for (let index = 0; index < pixels.length; index++) {
    const pixel = pixels[index] ?? 0;
    const alpha = pixel >>> 24;
    if (alpha === 0) continue;
    // Each row starts with a filter byte, left at 0.
    const at = index * 4 + Math.floor(index / width) + 1;
    for (let channel = 0; channel < 3; channel++) {
      rows[at + channel] = Math.min(255, Math.round((((pixel >>> (16 - channel * 8)) & 255) * 255) / alpha));
    }
    rows[at + 3] = alpha;
  }
  return Buffer.concat([
    Uint8Array.from(SIGNATURE),
    chunk("IHDR", bigEndian(width), bigEndian(height), Uint8Array.from(EIGHT_BIT_RGBA)),
    chunk("IDAT", Uint8Array.from(ZLIB_HEADER), deflateRaw(rows), bigEndian(adler32(rows))),
    chunk("IEND"),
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
    const screen = createBitmap(this.monitor.box.width, this.monitor.box.height);
    for (const frame of this.frames.values()) drawBitmap(screen, frame.bitmap, frame.x, frame.y);
    this.last = encodePng(screen);
    if (typeof this.target === "function") this.target(this.last);
    else if (this.target !== "-") replaceFile(this.target, this.last);
    return this.last;
  }
}
