import { type Size, sameSize } from "../render/box.ts";
import { type Bitmap, fromRgbRows } from "../render/pixels.ts";
import { fitted } from "../render/resize.ts";
import { OsdError } from "../system/error.ts";
import { cString, memoryAt, stringAt } from "../system/ffi.ts";
import { readFile, status } from "../system/files.ts";
import { optionalLibrary, takeError, withoutStderr } from "../system/glib.ts";
import { hasValidChecksums, isTruncated } from "./damage.ts";

const library = optionalLibrary("libgdk_pixbuf-2.0.so.0", {
  gdk_pixbuf_get_file_info: ["long", "buffer", "buffer", "buffer"],
  gdk_pixbuf_new_from_file_at_scale: ["long", "buffer", "int", "int", "int", "buffer"],
  gdk_pixbuf_get_option: ["long", "long", "buffer"],
  gdk_pixbuf_apply_embedded_orientation: ["long", "long"],
  gdk_pixbuf_get_width: ["int", "long"],
  gdk_pixbuf_get_height: ["int", "long"],
  gdk_pixbuf_get_rowstride: ["int", "long"],
  gdk_pixbuf_get_n_channels: ["int", "long"],
  gdk_pixbuf_get_pixels: ["long", "long"],
  g_object_unref: ["void", "long"],
});
type Pixbuf = NonNullable<ReturnType<typeof library>>;

export const PIXBUF_PACKAGES = "libgdk-pixbuf-2.0-0, and librsvg2-common for SVG, on Debian and Ubuntu";

export interface ImageLimits {
  megapixels: number;
  bytes: number;
}

const USER_LIMITS: ImageLimits = { megapixels: 64, bytes: 2 ** 26 };
/** The pixels of a 4K screen. */
const MAX_DRAWN_PIXELS = 3840 * 2160;
/** EXIF orientations from this one up rotate the picture by 90 degrees. */
const FIRST_ROTATED = 5;

export function canLoadImages(): boolean {
  return library() !== undefined;
}

function loader(path: string): Pixbuf {
  const pixbuf = library();
  if (!pixbuf) throw new OsdError("missing-library", `${path} needs gdk-pixbuf (${PIXBUF_PACKAGES})`);
  return pixbuf;
}

function contentOf(path: string, limit: number): Buffer {
  if ((status(path)?.kind ?? "file") !== "file") throw new OsdError("file", `${path} is not an image file`);
  return readFile(path, limit);
}

/** Reads an image's size from its header, and refuses a huge one before anything decodes it. */
function imageSize(path: string, content: Buffer, megapixels: number): Size {
  if (isTruncated(content)) throw new OsdError("file", `${path} is a damaged image: its end is missing`);
  const [widthSlot, heightSlot] = [new Int32Array(1), new Int32Array(1)];
  const format = withoutStderr(() => loader(path).gdk_pixbuf_get_file_info(cString(path), widthSlot, heightSlot));
  const [width = 0, height = 0] = [widthSlot[0], heightSlot[0]];
  if (!format || width <= 0 || height <= 0) {
    throw new OsdError("file", `${path} is not an image that can be read (PNG, JPEG, or SVG with librsvg)`);
  }
  if (width * height > megapixels * 1e6) {
    throw new OsdError(
      "file",
      `${path} is too large: ${width}x${height} is over the limit of ${megapixels} megapixels`,
    );
  }
  return { width, height };
}

function decode(path: string, { width, height }: Size): number {
  const error = new BigUint64Array(1);
  const image = withoutStderr(() =>
    loader(path).gdk_pixbuf_new_from_file_at_scale(cString(path), width, height, 0, error),
  );
  if (!image) throw new OsdError("file", `${path} is a damaged image: ${takeError(error)}`);
  return image;
}

function toBitmap(pixbuf: Pixbuf, image: number): Bitmap {
  const [width, height] = [pixbuf.gdk_pixbuf_get_width(image), pixbuf.gdk_pixbuf_get_height(image)];
  const [stride, channels] = [pixbuf.gdk_pixbuf_get_rowstride(image), pixbuf.gdk_pixbuf_get_n_channels(image)];
  const bytes = memoryAt(pixbuf.gdk_pixbuf_get_pixels(image), stride * (height - 1) + width * channels);
  return fromRgbRows(new Uint8Array(bytes), { width, height }, stride, channels);
}

/** Throws for a file that cannot be drawn. A huge PNG file is judged by its checksums, since decoding it takes seconds. */
export function checkImage(path: string): void {
  const content = contentOf(path, USER_LIMITS.bytes);
  const { width, height } = imageSize(path, content, USER_LIMITS.megapixels);
  if (width * height > MAX_DRAWN_PIXELS && hasValidChecksums(content)) return;
  loader(path).g_object_unref(decode(path, { width: 16, height: 16 }));
}

/** Decodes an image, upright, at up to `zoom` times its own size, made smaller if it would not fit in `room`. */
export function loadImage(path: string, room: Size, zoom: number, limits: ImageLimits = USER_LIMITS): Bitmap {
  const size = imageSize(path, contentOf(path, limits.bytes), limits.megapixels);
  const pixbuf = loader(path);
  const most = Math.min(zoom, Math.sqrt(MAX_DRAWN_PIXELS / (size.width * size.height)));
  const [asStored, asTurned] = [
    fitted(size, room, most),
    fitted(size, { width: room.height, height: room.width }, most),
  ];
  let decoded = decode(path, asStored);
  // The orientation is known only after decoding.
  const orientation = Number(stringAt(pixbuf.gdk_pixbuf_get_option(decoded, cString("orientation"))));
  if (orientation >= FIRST_ROTATED && !sameSize(asStored, asTurned)) {
    pixbuf.g_object_unref(decoded);
    decoded = decode(path, asTurned);
  }
  const upright = pixbuf.gdk_pixbuf_apply_embedded_orientation(decoded);
  pixbuf.g_object_unref(decoded);
  const bitmap = toBitmap(pixbuf, upright);
  pixbuf.g_object_unref(upright);
  return bitmap;
}
