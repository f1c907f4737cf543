import { must, run } from "./process.ts";

export const WALLPAPER = 0x204060;

const channels = (pixel) => [pixel >> 16, (pixel >> 8) & 255, pixel & 255];
export const near = (a, b, tolerance) =>
  a === b || channels(a).every((value, index) => Math.abs(value - channels(b)[index]) <= tolerance);

/** A screenshot: 0xRRGGBB pixels. */
export class Picture {
  constructor(width, height, pixels) {
    Object.assign(this, { width, height, pixels });
  }

  static fromPpm(bytes) {
    const [header, width, height] = /^P6\s+(\d+)\s+(\d+)\s+255\s/.exec(bytes.toString("latin1", 0, 40));
    const pixels = new Uint32Array(width * height);
    for (let index = 0, at = header.length; index < pixels.length; index++, at += 3) {
      pixels[index] = (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
    }
    return new Picture(Number(width), Number(height), pixels);
  }

  /** ImageMagick reads the file, over the wallpaper. */
  static async load(path) {
    const { bytes, stderr } = await run([
      "convert",
      path,
      "-background",
      "#204060",
      "-flatten",
      "-depth",
      "8",
      "-strip",
      "ppm:-",
    ]);
    if (stderr) throw new Error(stderr);
    return Picture.fromPpm(bytes);
  }

  async save(path) {
    const input = Buffer.from(this.pixels.buffer);
    await must(
      ["convert", "-size", `${this.width}x${this.height}`, "-depth", "8", "bgra:-", "-alpha", "off", "-strip", path],
      { input },
    );
  }

  at(x, y) {
    return this.pixels[Math.floor(y) * this.width + Math.floor(x)];
  }

  crop({ x, y, width, height }) {
    const pixels = new Uint32Array(width * height);
    for (let row = 0; row < height; row++)
      pixels.set(this.pixels.subarray((y + row) * this.width + x, (y + row) * this.width + x + width), row * width);
    return new Picture(width, height, pixels);
  }

  /** The box around the pixels of one colour, or with none given, around all that is not the wallpaper. */
  bounds(color) {
    let [left, top, right, bottom] = [this.width, this.height, -1, -1];
    for (let y = 0, at = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++, at++) {
        if (color === undefined ? this.pixels[at] === WALLPAPER : this.pixels[at] !== color) continue;
        left = Math.min(left, x);
        right = Math.max(right, x);
        top = Math.min(top, y);
        bottom = y;
      }
    }
    return right < 0 ? undefined : { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
  }

  count(color) {
    let count = 0;
    for (const pixel of this.pixels) if (pixel === color) count++;
    return count;
  }

  colors() {
    return new Set(this.pixels);
  }

  /** How many pixels differ by more than `tolerance` in some channel. */
  differences(other, tolerance = 0) {
    if (other.width !== this.width || other.height !== this.height) return Number.POSITIVE_INFINITY;
    let count = 0;
    for (let at = 0; at < this.pixels.length; at++) if (!near(this.pixels[at], other.pixels[at], tolerance)) count++;
    return count;
  }

  /** The things on screen that stand one above another with wallpaper between them. */
  bands() {
    const bands = [];
    for (let y = 0; y < this.height; y++) {
      if (this.pixels.subarray(y * this.width, (y + 1) * this.width).every((pixel) => pixel === WALLPAPER)) continue;
      if (bands.at(-1)?.y + bands.at(-1)?.height === y) bands.at(-1).height++;
      else bands.push({ x: 0, y, width: this.width, height: 1 });
    }
    return bands.map((band) => ({ ...this.crop(band).bounds(), y: band.y }));
  }
}
