// Over a surface that sets no cursor, the pointer keeps its previous image, or has none.
import { BLACK, WHITE } from "../../render/color.ts";
import { createBitmap, drawMask } from "../../render/pixels.ts";
import { rasterise } from "../../render/vector.ts";
import { SharedBuffer } from "./buffer.ts";
import { COMPOSITOR, SURFACE } from "./protocol.ts";
import type { Shell } from "./shell.ts";

const ARROW = "M3 3V18.5L7 15L9.6 21L11.8 20L9.2 14.2H14.2Z";
const SIZE = 24;
export const ARROW_TIP = 2;

/** A surface with an arrow on it, for a compositor that cannot be asked for the user's own. */
export function arrowSurface({ wayland, compositor, shm }: Shell, scale: number): number {
  const side = SIZE * scale;
  const bitmap = createBitmap(side, side);
  const arrow = (stroke: number, color: number): void =>
    drawMask(bitmap, rasterise([{ path: ARROW, stroke, fill: true }], side, side, scale), 0, 0, color);
  arrow(3, WHITE);
  arrow(0.5, BLACK);
  const buffer = new SharedBuffer(wayland, shm, bitmap, () => undefined);
  buffer.fill(bitmap.pixels);
  const surface = wayland.create(compositor, COMPOSITOR.createSurface);
  wayland.send(surface, SURFACE.setBufferScale, scale);
  wayland.send(surface, SURFACE.attach, buffer.id, 0, 0);
  wayland.send(surface, SURFACE.damage, 0, 0, SIZE, SIZE);
  wayland.send(surface, SURFACE.commit);
  return surface;
}
