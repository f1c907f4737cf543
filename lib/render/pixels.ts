import { type Box, box, intersect, isEmpty, moved, type Size, sameSize } from "./box.ts";
import { type Color, rgba } from "./color.ts";
import { LazyBitmap } from "./lazy-bitmap.ts";

/** Premultiplied 0xAARRGGBB, row by row. */
export interface Bitmap extends Size {
  pixels: Uint32Array;
}

/** Coverage from 0 to 255, row by row. */
export interface Mask extends Size {
  alpha: Uint8Array;
}

export function createBitmap(width: number, height: number): Bitmap {
  return { width, height, pixels: new Uint32Array(width * height) };
}

export function createMask(width: number, height: number): Mask {
  return { width, height, alpha: new Uint8Array(width * height) };
}

/** Multiplies all four channels by `factor`/255, two at a time. */
export function scalePixel(pixel: number, factor: number): number {
  const redBlue = (Math.imul(pixel & 0xff00ff, factor) + 0x800080) | 0;
  const alphaGreen = (Math.imul((pixel >>> 8) & 0xff00ff, factor) + 0x800080) | 0;
  return (
    (((redBlue + ((redBlue >>> 8) & 0xff00ff)) >>> 8) & 0xff00ff) |
    ((alphaGreen + ((alphaGreen >>> 8) & 0xff00ff)) & 0xff00ff00)
  );
}

export function premultiply(color: Color): number {
  return scalePixel(color | 0xff000000, color >>> 24);
}

/** From bytes of red, green, blue and perhaps alpha, not premultiplied, with rows that start `stride` apart. */
export function fromRgbRows(bytes: Uint8Array, { width, height }: Size, stride: number, channels: number): Bitmap {
  const bitmap = createBitmap(width, height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const at = y * stride + x * channels;
      const color = rgba(bytes[at] ?? 0, bytes[at + 1] ?? 0, bytes[at + 2] ?? 0, channels === 4 ? bytes[at + 3] : 255);
      bitmap.pixels[y * width + x] = premultiply(color);
    }
  }
  return bitmap;
}

/** A bitmap's coverage, with its colours left out. */
export function maskOf({ width, height, pixels }: Bitmap): Mask {
  const mask = createMask(width, height);
  for (let at = 0; at < pixels.length; at++) mask.alpha[at] = (pixels[at] ?? 0) >>> 24;
  return mask;
}

export function over(source: number, below: number): number {
  return (source + scalePixel(below | 0, 255 - (source >>> 24))) | 0;
}

function overlap(target: Size, source: Size, x: number, y: number, clip: Box | undefined): Box {
  const area = intersect(box(x, y, source.width, source.height), box(0, 0, target.width, target.height));
  return clip ? intersect(area, clip) : area;
}

/** Overwrites the pixels, with no blending. */
export function copyBitmap(target: Bitmap, source: Bitmap, x: number, y: number): void {
  const area = overlap(target, source, x, y, undefined);
  const { pixels } = source;
  for (let row = area.y; row < area.y + area.height; row++) {
    const start = (row - y) * source.width + area.x - x;
    target.pixels.set(pixels.subarray(start, start + area.width), row * target.width + area.x);
  }
}

/** The part of a bitmap inside `area`, which may be the bitmap itself. */
export function cropped(source: Bitmap, area: Box): Bitmap {
  const { x, y, width, height } = area;
  if (source instanceof LazyBitmap) return { width, height, pixels: source.paint(area) };
  if (x === 0 && y === 0 && sameSize(source, area)) return source;
  const result = createBitmap(width, height);
  copyBitmap(result, source, -x, -y);
  return result;
}

/** A lazy bitmap is painted in strips of about this many pixels, so that a huge one needs little memory. */
const STRIP_PIXELS = 2 ** 21;

export function drawBitmap(target: Bitmap, source: Bitmap, x: number, y: number, clip?: Box): void {
  const area = overlap(target, source, x, y, clip);
  if (isEmpty(area)) return;
  if (!(source instanceof LazyBitmap) || source.small) {
    blend(target, source, x, y, area);
    return;
  }
  const step = Math.ceil(STRIP_PIXELS / area.height);
  for (let left = area.x; left < area.x + area.width; left += step) {
    const strip = intersect(area, box(left, area.y, step, area.height));
    blend(target, cropped(source, moved(strip, -x, -y)), strip.x, strip.y, strip);
  }
}

function blend(target: Bitmap, source: Bitmap, x: number, y: number, area: Box): void {
  const [to, from] = [target.pixels, source.pixels];
  for (let row = area.y; row < area.y + area.height; row++) {
    const start = (row * target.width + area.x) | 0;
    const shift = ((row - y) * source.width + area.x - x - start) | 0;
    for (let at = start, end = (start + area.width) | 0; at < end; at++) {
      const pixel = (from[at + shift] ?? 0) | 0;
      if (pixel === 0) continue;
      const below = (to[at] ?? 0) | 0;
      to[at] = below === 0 || pixel >>> 24 === 255 ? pixel : over(pixel, below);
    }
  }
}

export function drawMask(target: Bitmap, mask: Mask, x: number, y: number, color: Color, clip?: Box): void {
  const area = overlap(target, mask, x, y, clip);
  const [to, from, paint] = [target.pixels, mask.alpha, premultiply(color)];
  for (let row = area.y; row < area.y + area.height; row++) {
    const start = (row * target.width + area.x) | 0;
    const shift = ((row - y) * mask.width + area.x - x - start) | 0;
    for (let at = start, end = (start + area.width) | 0; at < end; at++) {
      const coverage = from[at + shift] ?? 0;
      if (coverage === 0) continue;
      const pixel = coverage === 255 ? paint : scalePixel(paint, coverage);
      const below = (to[at] ?? 0) | 0;
      to[at] = below === 0 || pixel >>> 24 === 255 ? pixel : over(pixel, below);
    }
  }
}

export function fillBox(target: Bitmap, area: Box, pixel: number): void {
  if (isEmpty(area)) return;
  for (let row = area.y; row < area.y + area.height; row++) {
    const start = row * target.width + area.x;
    target.pixels.fill(pixel, start, start + area.width);
  }
}

/** Copies `source` into `target`, of the same size, at `opacity` from 0 to 255. */
export function fade(target: Bitmap, source: Bitmap, opacity: number): void {
  const [to, from, factor] = [target.pixels, source.pixels, opacity | 0];
  for (let at = 0; at < from.length; at++) to[at] = scalePixel((from[at] ?? 0) | 0, factor);
}
