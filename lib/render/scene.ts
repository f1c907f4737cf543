// The shapes that widgets produce and the renderer paints. All lengths are device pixels.
import { type Box, moved } from "./box.ts";
import type { Color } from "./color.ts";
import type { Bitmap, Mask } from "./pixels.ts";

export interface Rounded {
  box: Box;
  radius: number;
}

export interface RectShape extends Rounded {
  kind: "rect";
  color: Color;
  /** Overwrites the pixels under it, with no blending. */
  replace?: boolean;
  /** Only the part inside this is painted. */
  within?: Rounded;
}

export interface MaskShape {
  kind: "mask";
  x: number;
  y: number;
  mask: Mask;
  color: Color;
}

export interface BitmapShape {
  kind: "bitmap";
  x: number;
  y: number;
  bitmap: Bitmap;
  clip?: Box;
}

export type Shape = RectShape | MaskShape | BitmapShape;

export interface Scene {
  /** What the scene covers, from the monitor's top left corner. */
  box: Box;
  /** In painting order, and in the same coordinates. */
  shapes: Shape[];
  /** Where the screen cannot blend, pixels with less alpha than this are cut away. */
  cutoff: number;
}

/** Keeps every pixel that has any colour. */
export const CUT_CLEAR = 1;
/** Cuts smoothed edges at half coverage. */
export const CUT_EDGES = 112;

export function moveDown(scene: Scene, by: number): Scene {
  const down = (area: Box): Box => moved(area, 0, by);
  const shapes = scene.shapes.map((shape): Shape => {
    if (shape.kind === "mask") return { ...shape, y: shape.y + by };
    if (shape.kind === "bitmap") return { ...shape, y: shape.y + by, clip: shape.clip && down(shape.clip) };
    return { ...shape, box: down(shape.box), within: shape.within && { ...shape.within, box: down(shape.within.box) } };
  });
  return { ...scene, box: down(scene.box), shapes };
}
