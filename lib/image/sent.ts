// Pictures that other programs send. They get tighter limits than the user's own, and are kept small.
import { percentDecoded } from "../input/percent.ts";
import type { Size } from "../render/box.ts";
import type { Icon } from "../render/icons.ts";
import { type Bitmap, fromRgbRows } from "../render/pixels.ts";
import { fitted, resize } from "../render/resize.ts";
import { OsdError, quote } from "../system/error.ts";
import { type ImageLimits, loadImage } from "./load.ts";
import { findNamedIcon } from "./theme.ts";

/** Rows of red, green, blue and perhaps alpha, not premultiplied. The last row may lack its padding. */
export interface RawPixels extends Size {
  stride: number;
  bitsPerSample: number;
  channels: number;
  data: Uint8Array;
}

export const FILE_LIMITS: ImageLimits = { megapixels: 34, bytes: 2 ** 25 };
const MAX_RAW_SIDE = 2048;
export const KEPT_SIZE: Size = { width: 256, height: 256 };

/** Takes every nth pixel of a large picture, since averaging them all would hold up the loop. */
function sampled({ width, height, stride, channels, data }: RawPixels): Bitmap {
  const step = Math.ceil(Math.max(width, height) / (2 * KEPT_SIZE.width));
  if (step === 1) return fromRgbRows(data, { width, height }, stride, channels);
  const size = { width: Math.ceil(width / step), height: Math.ceil(height / step) };
  const bytes = new Uint8Array(size.width * size.height * channels);
  for (let y = 0, at = 0; y < height; y += step)
    for (let x = 0; x < width; x += step)
      for (let channel = 0; channel < channels; channel++) bytes[at++] = data[y * stride + x * channels + channel] ?? 0;
  return fromRgbRows(bytes, size, size.width * channels, channels);
}

function fromPixels({ width, height, stride, bitsPerSample, channels, data }: RawPixels): Icon {
  const refuse = (why: string): OsdError => new OsdError("argument", `a picture of ${width}x${height} pixels ${why}`);
  const inRange = (side: number): boolean => Number.isInteger(side) && side >= 1 && side <= MAX_RAW_SIDE;
  if (!inRange(width) || !inRange(height)) throw refuse(`is not from 1 to ${MAX_RAW_SIDE} a side`);
  if (bitsPerSample !== 8 || (channels !== 3 && channels !== 4)) throw refuse("is not RGB or RGBA of 8 bits");
  const row = width * channels;
  if (!(Number.isInteger(stride) && stride >= row && data.length >= stride * (height - 1) + row)) {
    throw refuse("has too few bytes");
  }
  const bitmap = sampled({ width, height, stride, bitsPerSample, channels, data });
  return resize(bitmap, fitted(bitmap, KEPT_SIZE, 1));
}

export function pathOf(source: string): string | undefined {
  const uri = /^file:\/\/(?:localhost)?(\/.*)/is.exec(source)?.[1];
  const path = uri === undefined ? source : percentDecoded(uri);
  return path.startsWith("/") && !path.includes("\0") ? path : undefined;
}

/**
 * From pixels, an absolute path, a `file://` URI or an icon's name. A file must be a regular one, and is decoded now,
 * since its sender may soon remove it.
 */
export function sentIcon(source: string | RawPixels): Icon {
  if (typeof source !== "string") return fromPixels(source);
  const path = pathOf(source);
  // An SVG file has no pixel size, so it may be scaled up.
  if (path) return loadImage(path, KEPT_SIZE, path.endsWith(".svg") ? Number.POSITIVE_INFINITY : 1, FILE_LIMITS);
  const name = findNamedIcon(source);
  if (name === undefined) throw new OsdError("file", `the icon theme has no ${quote(source)}`);
  return name;
}
