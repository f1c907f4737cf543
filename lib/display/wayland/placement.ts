import type { Sides, Size } from "../../render/box.ts";
import type { Frame } from "../display.ts";
import { SCALE_PARTS } from "./output.ts";
import { ANCHOR } from "./protocol.ts";

/** A frame's place as layer shell takes it, in the compositor's units. */
export interface Placement extends Size {
  anchor: number;
  /** Top, right, bottom and left. */
  margins: number[];
  /** 0 keeps clear of panels; -1 measures from the output's true edges. */
  exclusiveZone: number;
  /** Where the frame's bitmap starts in the buffer, in device pixels. */
  padX: number;
  padY: number;
}

/** The fewest of the compositor's units that make a whole number of pixels: 2 at scale 1.5. */
function gridStep(scale: number): number {
  const parts = Math.round(scale * SCALE_PARTS);
  let step = 1;
  while ((step * parts) % SCALE_PARTS !== 0) step++;
  return step;
}

/** Puts the surface on a grid where buffer pixels meet screen pixels one to one, so nothing is resampled. */
export function placementOf({ monitor: { scale }, bitmap, x, y }: Frame): Placement {
  const step = gridStep(scale);
  const cell = Math.round(step * scale);
  const [padX, padY] = [x % cell, y % cell];
  const sides = ["top", "right", "bottom", "left"] as const;
  const edges: Partial<Sides> = { top: y - padY, left: x - padX };
  return {
    width: Math.ceil((bitmap.width + padX) / cell) * step,
    height: Math.ceil((bitmap.height + padY) / cell) * step,
    anchor: sides.reduce((all: number, side) => all | (edges[side] === undefined ? 0 : ANCHOR[side]), 0),
    margins: sides.map((side) => Math.round((edges[side] ?? 0) / scale)),
    exclusiveZone: -1,
    padX,
    padY,
  };
}
