// From device pixels to the compositor's units, such that buffer pixels meet screen pixels one to one.
import { clamp, type Sides, type Size } from "../../render/box.ts";
import type { Frame, Monitor, Role } from "../display.ts";
import { SCALE_PARTS } from "./output.ts";
import { ANCHOR } from "./protocol.ts";

/** What layer shell is asked for, in the compositor's units. A size of 0 spans the space between two anchors. */
export interface LayerRequest extends Size {
  /** The edges that it is anchored to, each with its margin. */
  edges: Partial<Sides>;
  /** 0 keeps clear of panels, -1 measures from the output's true edges, and more is space to reserve. */
  exclusiveZone: number;
}

export interface Placement extends LayerRequest {
  /** Where the frame's bitmap starts in the buffer, in device pixels. */
  padX: number;
  padY: number;
}

export const SIDES = ["top", "right", "bottom", "left"] as const;

export function anchorOf({ edges }: LayerRequest): number {
  return SIDES.reduce((all: number, side) => all | (edges[side] === undefined ? 0 : ANCHOR[side]), 0);
}

/** The fewest of the compositor's units that make a whole number of pixels: 2 at scale 1.5, and 40 at 1.175. */
function gridStep(scale: number): number {
  let step = 1;
  while (step < SCALE_PARTS && Math.abs(step * scale - Math.round(step * scale)) > 1e-6) step++;
  return step;
}

/** Compositors round an output's size down to whole units, which must not cost a free side its last pixels. */
export function inPixels(free: Size, { box, scale }: Monitor): Size {
  const side = (units: number, whole: number): number =>
    (units + 1) * scale > whole - 0.01 && scale !== 1 ? whole : Math.min(whole, Math.round(units * scale));
  return { width: side(free.width, box.width), height: side(free.height, box.height) };
}

/**
 * Covers `length` pixels from `start`, within `units`. The size is on the grid, so it is the same number of
 * pixels wherever panels have put the origin; so is the place, unless the clear padding would then stick out.
 */
function span(start: number, length: number, units: number, scale: number): { at: number; size: number; pad: number } {
  const step = gridStep(scale);
  const cell = Math.round(step * scale);
  const size = Math.min(units, Math.ceil(((start % cell) + length) / cell) * step);
  const at = clamp(Math.floor(start / cell) * step, 0, units - size);
  return { at, size, pad: start - Math.round(at * scale) };
}

/** `free` is the space that panels leave, in the compositor's units. */
export function placementOf(frame: Frame, free: Size, panel: Role["panel"]): Placement {
  const { monitor, workArea, bitmap } = frame;
  const { scale } = monitor;
  const room = workArea ?? monitor.box;
  const units = (side: keyof Size): number =>
    Math.round(free[side] * scale) === room[side] ? free[side] : Math.ceil(room[side] / scale - 1e-6);
  if (panel) {
    const gap = panel.edge === "top" ? frame.y : room.height - frame.y - bitmap.height;
    const { size } = span(0, bitmap.height, units("height"), scale);
    return {
      width: 0,
      height: size,
      edges: { [panel.edge]: Math.round(gap / scale), left: 0, right: 0 },
      exclusiveZone: Math.round(bitmap.height / scale),
      padX: frame.x,
      padY: panel.edge === "top" ? 0 : Math.round(size * scale) - bitmap.height,
    };
  }
  const x = span(frame.x, bitmap.width, units("width"), scale);
  const y = span(frame.y, bitmap.height, units("height"), scale);
  // Anchoring to the nearer edges makes it move aside for a panel that appears after the space was measured.
  const [right, bottom] = [free.width - x.at - x.size, free.height - y.at - y.size];
  const edges = {
    ...(workArea && right < x.at ? { right } : { left: x.at }),
    ...(workArea && bottom < y.at ? { bottom } : { top: y.at }),
  };
  return { width: x.size, height: y.size, edges, exclusiveZone: workArea ? 0 : -1, padX: x.pad, padY: y.pad };
}
