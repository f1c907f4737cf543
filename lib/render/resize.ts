import { type Size, sameSize } from "./box.ts";
import { type Bitmap, createBitmap } from "./pixels.ts";

/** `size` at up to `zoom` times, made smaller if it would not fit in `room`. */
export function fitted({ width, height }: Size, room: Size, zoom: number): Size {
  const factor = Math.min(zoom, room.width / width, room.height / height);
  return { width: Math.max(1, Math.round(width * factor)), height: Math.max(1, Math.round(height * factor)) };
}

/** Resamples each row and transposes the result, so calling it twice resizes in both directions. */
function stretchAndTurn(source: Bitmap, length: number): Bitmap {
  const result = createBitmap(source.height, length);
  const [from, to] = [new Uint8Array(source.pixels.buffer), new Uint8ClampedArray(result.pixels.buffer)];
  const step = source.width / length;
  // A triangle filter as wide as the step averages when shrinking and interpolates when growing.
  const reach = Math.max(1, step);
  for (let x = 0; x < length; x++) {
    const centre = (x + 0.5) * step - 0.5;
    const first = Math.max(0, Math.ceil(centre - reach));
    const count = Math.min(source.width - 1, Math.floor(centre + reach)) - first + 1;
    const weights = Float64Array.from({ length: count }, (_, index) => 1 - Math.abs(first + index - centre) / reach);
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    for (let y = 0; y < source.height; y++) {
      for (let channel = 0; channel < 4; channel++) {
        const start = (y * source.width + first) * 4 + channel;
        let sum = 0;
        for (let index = 0; index < count; index++) sum += (from[start + index * 4] ?? 0) * (weights[index] ?? 0);
        to[(x * source.height + y) * 4 + channel] = sum / total;
      }
    }
  }
  return result;
}

export function resize(bitmap: Bitmap, size: Size): Bitmap {
  return sameSize(bitmap, size) ? bitmap : stretchAndTurn(stretchAndTurn(bitmap, size.width), size.height);
}
