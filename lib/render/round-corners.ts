import { clamp } from "./box.ts";
import { type Bitmap, scalePixel } from "./pixels.ts";

/** The painter finds what has changed by comparing bitmaps, so each frame must get the same one. */
const cache = new WeakMap<Bitmap, { radius: number; rounded: Bitmap }>();

export function withRoundCorners(bitmap: Bitmap, wanted: number): Bitmap {
  const { width, height } = bitmap;
  const radius = Math.floor(Math.min(wanted, width / 2, height / 2));
  const known = cache.get(bitmap);
  if (known?.radius === radius) return known.rounded;
  const pixels = bitmap.pixels.slice();
  for (let y = 0; y < radius; y++) {
    for (let x = 0; x < radius; x++) {
      const coverage = clamp(radius + 0.5 - Math.hypot(radius - x - 0.5, radius - y - 0.5), 0, 1);
      for (const row of [y, height - 1 - y])
        for (const at of [row * width + x, row * width + width - 1 - x])
          pixels[at] = scalePixel(pixels[at] ?? 0, Math.round(255 * coverage));
    }
  }
  const rounded = { width, height, pixels };
  cache.set(bitmap, { radius, rounded });
  return rounded;
}
