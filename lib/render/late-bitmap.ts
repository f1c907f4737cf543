import { type Box, box, type Size } from "./box.ts";

/** Paints `area` of a picture, and gives its pixels row by row. */
export type PaintArea = (area: Box) => Uint32Array;

/** A bitmap that is painted only where it is drawn, so that the rest of it costs nothing. */
export class LateBitmap implements Size {
  readonly width: number;
  readonly height: number;
  readonly paint: PaintArea;

  constructor({ width, height }: Size, paint: PaintArea) {
    this.width = Math.max(0, width);
    this.height = Math.max(0, height);
    this.paint = paint;
  }

  get pixels(): Uint32Array {
    return this.paint(box(0, 0, this.width, this.height));
  }
}
