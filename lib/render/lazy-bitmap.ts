import { type Box, box, type Size } from "./box.ts";

/** Paints `area` of a picture, and gives its pixels row by row. */
export type PaintArea = (area: Box) => Uint32Array;

/** Enough pixels for a line of large text across a 4K screen. */
const MAX_KEPT_PIXELS = 2 ** 19;

/** A bitmap that is painted only where it is drawn, so that the rest of it costs nothing. */
export class LazyBitmap implements Size {
  readonly width: number;
  readonly height: number;
  readonly paint: PaintArea;
  private kept: Uint32Array | undefined;

  constructor({ width, height }: Size, paint: PaintArea) {
    this.width = Math.max(0, width);
    this.height = Math.max(0, height);
    this.paint = paint;
  }

  /** A small bitmap is painted whole and cached, since a scrolling line is drawn many times. */
  get small(): boolean {
    return this.width * this.height <= MAX_KEPT_PIXELS;
  }

  get pixels(): Uint32Array {
    this.kept ??= this.paint(box(0, 0, this.width, this.height));
    return this.kept;
  }
}
