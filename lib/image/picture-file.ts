// Decodes a sender's picture file. A few lines of SVG can take minutes, so most files are decoded by a child process.

import { type Bitmap, createBitmap } from "../render/pixels.ts";
import { attempt, attemptAsync, OsdError } from "../system/error.ts";
import { run } from "../system/run.ts";
import { peek } from "../system/runtime.ts";
import { selfCommand } from "../system/startup.ts";
import { type ImageLimits, loadImage } from "./load.ts";
import { FILE_LIMITS, KEPT_SIZE } from "./sent.ts";

const CHILD_TIMEOUT_MS = 5000;
/** A PNG or JPEG file within these takes a few milliseconds. */
const SMALL: ImageLimits = { megapixels: 0.27, bytes: 2 ** 19 };
const HEADER_BYTES = 4;

/** `peek` gives bytes that are not UTF-8 as lone surrogates. */
const isPngOrJpeg = (path: string): boolean => /^(\udc89PNG|\udcff\udcd8\udcff)/.test(peek(path) ?? "");

/** Undefined for a file that may take long, or is damaged. */
export function decodeIfSmall(path: string): Bitmap | undefined {
  const bitmap = isPngOrJpeg(path) ? attempt(() => loadImage(path, KEPT_SIZE, 1, SMALL)) : undefined;
  return bitmap instanceof OsdError ? undefined : bitmap;
}

/** What the child writes: the width and height in two bytes each, and then the pixels. */
export function encodeFirstPicture(paths: readonly string[]): Buffer {
  let failure = new OsdError("argument", "give a FILE; try --help");
  for (const path of paths) {
    // A drawing has no size of its own to keep to.
    const bitmap = attempt(() =>
      loadImage(path, KEPT_SIZE, isPngOrJpeg(path) ? 1 : Number.POSITIVE_INFINITY, FILE_LIMITS),
    );
    if (bitmap instanceof OsdError) failure = bitmap;
    else {
      const size = Uint16Array.of(bitmap.width, bitmap.height);
      return Buffer.concat([new Uint8Array(size.buffer), new Uint8Array(bitmap.pixels.buffer)]);
    }
  }
  throw failure;
}

/** The child reads the file through `fd`, since its sender may have removed it. Only `path` tells some formats apart. */
export async function decodeInChild(fd: number, path: string): Promise<Bitmap | undefined> {
  const words = ["notices", "check-icon", "--pixels", `/proc/${process.pid}/fd/${fd}`, path];
  const outcome = await attemptAsync(() => run([...selfCommand(), ...words], CHILD_TIMEOUT_MS));
  if (outcome instanceof OsdError || outcome.status !== 0 || outcome.stdout.length < HEADER_BYTES) return undefined;
  const { stdout } = outcome;
  const [width, height] = [stdout.readUInt16LE(0), stdout.readUInt16LE(2)];
  if (stdout.length !== HEADER_BYTES + 4 * width * height) return undefined;
  const bitmap = createBitmap(width, height);
  stdout.copy(new Uint8Array(bitmap.pixels.buffer), 0, HEADER_BYTES);
  return bitmap;
}
