// Grows a mask, whose ink must lie at least the radius away from its edges.
import { createMask, type Mask } from "./pixels.ts";

/** Up to this radius, shifting copies of the ink is faster than a distance transform. */
export const SMALL_RADIUS = 6;

/** Keeps the larger coverage of `target` and of `source` moved both ways by `shift`. */
function lighten(target: Uint8Array, source: Uint8Array, shift: number): void {
  const [by, end] = [shift | 0, target.length | 0];
  for (let at = by; at < end - by; at++) {
    const coverage = source[at] ?? 0;
    if (coverage === 0) continue;
    if (coverage > (target[at - by] ?? 0)) target[at - by] = coverage;
    if (coverage > (target[at + by] ?? 0)) target[at + by] = coverage;
  }
}

/** Merges copies of the ink shifted in eight directions. Each pass shifts the last result three times as far. */
export function squareOutline({ width, height, alpha }: Mask, radius: number): Mask {
  const grown = createMask(width, height);
  const [pushed, before] = [new Uint8Array(alpha.length), new Uint8Array(alpha.length)];
  for (const direction of [1, width - 1, width, width + 1]) {
    pushed.set(alpha);
    for (let reach = 0; reach < radius; ) {
      const step = Math.min(2 * reach + 1, radius - reach);
      before.set(pushed);
      lighten(pushed, before, direction * step);
      reach += step;
    }
    lighten(grown.alpha, pushed, 0);
  }
  return grown;
}

/** Dilates by a disc, one row of the disc at a time. */
function byCopies({ width, height, alpha }: Mask, radius: number): Mask {
  const grown = createMask(width, height);
  const widened = alpha.slice();
  let reach = 0;
  for (let dy = radius; dy >= 0; dy--) {
    for (const halfChord = Math.sqrt((radius + 0.4) ** 2 - dy * dy); reach + 1 <= halfChord; reach++) {
      lighten(widened, alpha, reach + 1);
    }
    lighten(grown.alpha, widened, dy * width);
  }
  return grown;
}

/** Distances are integers, in these fractions of a pixel. */
const SUBPIXELS = 64;

/** How far each pixel is from the ink of its own column, up to `far`. Partial coverage counts as part of a pixel. */
function measureColumns(distances: Uint16Array, alpha: Uint8Array, width: number, peak: number, far: number): void {
  const [stride, end, most] = [width | 0, alpha.length | 0, (far * SUBPIXELS) | 0];
  distances.fill(most, 0, stride);
  for (let at = stride; at < end; at++) {
    const coverage = alpha[at] ?? 0;
    const above = ((distances[at - stride] ?? 0) + SUBPIXELS) | 0;
    if (coverage === 0) distances[at] = Math.min(above, most);
    else if (coverage < peak) distances[at] = (SUBPIXELS - (coverage * SUBPIXELS) / peak) | 0;
  }
  for (let at = (end - stride - 1) | 0; at >= 0; at--) {
    const below = ((distances[at + stride] ?? 0) + SUBPIXELS) | 0;
    if (below < (distances[at] ?? 0)) distances[at] = below;
  }
}

/** Felzenszwalb and Huttenlocher's distance transform, whose time does not grow with the radius. */
function byDistance({ width, height, alpha }: Mask, radius: number): Mask {
  const grown = createMask(width, height);
  let peak = 0;
  for (let at = 0; at < alpha.length && peak < 255; at++) peak = Math.max(peak, alpha[at] ?? 0);
  const far = radius + 1;
  const distances = new Uint16Array(alpha.length);
  measureColumns(distances, alpha, width, peak, far);
  growRows(grown, distances, peak, far);
  return grown;
}

function growRows({ width, alpha }: Mask, distances: Uint16Array, peak: number, far: number): void {
  // The columns whose ink is nearest to some part of the row, where each part starts, and their squared distances.
  const [columns, starts, squares] = [new Int32Array(width), new Float64Array(width), new Float64Array(width)];
  for (let row = 0; row < alpha.length; row += width) {
    let count = 0;
    for (let x = 0; x < width; x++) {
      const distance = (distances[row + x] ?? 0) / SUBPIXELS;
      if (distance >= far) continue;
      let start = Number.NEGATIVE_INFINITY;
      for (; count > 0; count--) {
        const column = columns[count - 1] ?? 0;
        start = (distance * distance - (squares[count - 1] ?? 0)) / (2 * (x - column)) + (x + column) / 2;
        if (start > (starts[count - 1] ?? 0)) break;
      }
      columns[count] = x;
      starts[count] = start;
      squares[count++] = distance * distance;
    }
    for (let x = 0, part = 0; x < width && count > 0; x++) {
      while (part + 1 < count && (starts[part + 1] ?? 0) < x) part++;
      const across = x - (columns[part] ?? 0);
      const inside = far - Math.sqrt(across * across + (squares[part] ?? 0));
      if (inside > 0) alpha[row + x] = inside < 1 ? (inside * peak) | 0 : peak;
    }
  }
}

export function roundOutline(mask: Mask, radius: number): Mask {
  return (radius <= SMALL_RADIUS ? byCopies : byDistance)(mask, radius);
}
