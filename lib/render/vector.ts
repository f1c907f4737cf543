// A small rasteriser for our own icons and digits: SVG path data in, a smooth mask out.
import { createMask, type Mask } from "./pixels.ts";

export interface Layer {
  /** SVG path data with absolute M, L, H, V, C, A and Z. Arcs are circular: `A r large sweep x y`. */
  path: string;
  /** The width of a round-ended stroke. */
  stroke: number;
  fill?: boolean;
  /** From 0 to 1. A layer covers those before it, so 0 erases. */
  opacity?: number;
}

type Point = [x: number, y: number];
type Segment = [x0: number, y0: number, x1: number, y1: number];

const CURVE_STEPS = 12;

function sample(steps: number, at: (t: number) => Point): Point[] {
  return Array.from({ length: steps }, (_, index) => at((index + 1) / steps));
}

function cubic([x0, y0]: Point, [x1 = 0, y1 = 0, x2 = 0, y2 = 0, x3 = 0, y3 = 0]: number[]): Point[] {
  const mix = (t: number, a: number, b: number, c: number, d: number): number =>
    (1 - t) ** 3 * a + 3 * (1 - t) ** 2 * t * b + 3 * (1 - t) * t * t * c + t ** 3 * d;
  return sample(CURVE_STEPS, (t) => [mix(t, x0, x1, x2, x3), mix(t, y0, y1, y2, y3)]);
}

function arc([x0, y0]: Point, [wanted = 0, large = 0, sweep = 0, x1 = 0, y1 = 0]: number[]): Point[] {
  const chord = Math.hypot(x1 - x0, y1 - y0);
  const radius = Math.max(wanted, chord / 2);
  const away = (Math.sqrt(radius ** 2 - (chord / 2) ** 2) / chord) * (large === sweep ? -1 : 1);
  const [cx, cy] = [(x0 + x1) / 2 - (y1 - y0) * away, (y0 + y1) / 2 + (x1 - x0) * away];
  const short = 2 * Math.asin(chord / 2 / radius);
  const turn = (large ? 2 * Math.PI - short : short) * (sweep ? 1 : -1);
  const start = Math.atan2(y0 - cy, x0 - cx);
  // The end is given exactly: a rounding error would leave a gap for the fill to run through.
  return sample(Math.ceil(Math.abs(turn) * 6), (t) =>
    t === 1 ? [x1, y1] : [cx + radius * Math.cos(start + turn * t), cy + radius * Math.sin(start + turn * t)],
  );
}

function flatten(path: string, scale: number): Segment[] {
  const segments: Segment[] = [];
  let pen: Point = [0, 0];
  let start = pen;
  for (const part of path.match(/[A-Z][^A-Z]*/g) ?? []) {
    const command = part.charAt(0);
    const numbers = part.slice(1).trim().split(" ").map(Number);
    const [a = 0, b = 0] = numbers;
    let points: Point[] = [];
    if (command === "M") pen = start = [a, b];
    else if (command === "L") points = [[a, b]];
    else if (command === "H") points = [[a, pen[1]]];
    else if (command === "V") points = [[pen[0], a]];
    else if (command === "C") points = cubic(pen, numbers);
    else if (command === "A") points = arc(pen, numbers);
    else points = [start];
    for (const point of points) {
      segments.push([pen[0] * scale, pen[1] * scale, point[0] * scale, point[1] * scale]);
      pen = point;
    }
  }
  return segments;
}

function stroke({ width, height, alpha }: Mask, [x0, y0, x1, y1]: Segment, radius: number): void {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const squaredLength = dx * dx + dy * dy || 1;
  const right = Math.min(width, Math.max(x0, x1) + radius + 1);
  const bottom = Math.min(height, Math.max(y0, y1) + radius + 1);
  for (let y = Math.max(0, Math.min(y0, y1) - radius - 1) | 0; y < bottom; y++) {
    for (let x = Math.max(0, Math.min(x0, x1) - radius - 1) | 0; x < right; x++) {
      const [px, py] = [x + 0.5 - x0, y + 0.5 - y0];
      const along = Math.max(0, Math.min(1, (px * dx + py * dy) / squaredLength));
      const [ex, ey] = [px - along * dx, py - along * dy];
      const covered = Math.min(1, radius + 0.5 - Math.sqrt(ex * ex + ey * ey));
      alpha[y * width + x] = Math.max(alpha[y * width + x] ?? 0, covered * 255);
    }
  }
}

/** The fill is not anti-aliased, because every layer's stroke covers its edge. */
function fill({ width, height, alpha }: Mask, segments: readonly Segment[]): void {
  for (let row = 0; row < height; row++) {
    const y = row + 0.5;
    const crossings = segments
      .filter(([, y0, , y1]) => y0 <= y !== y1 <= y)
      .map(([x0, y0, x1, y1]) => row * width + Math.round(x0 + ((y - y0) * (x1 - x0)) / (y1 - y0)))
      .sort((a, b) => a - b);
    for (let index = 0; index < crossings.length; index += 2) alpha.fill(255, crossings[index], crossings[index + 1]);
  }
}

function draw(layers: readonly Layer[], width: number, height: number, scale: number): Mask {
  const result = createMask(width, height);
  for (const layer of layers) {
    const shape = createMask(width, height);
    const segments = flatten(layer.path, scale);
    if (layer.fill) fill(shape, segments);
    for (const segment of segments) stroke(shape, segment, (layer.stroke * scale) / 2);
    const level = (layer.opacity ?? 1) * 255;
    for (let at = 0; at < shape.alpha.length; at++) {
      const [covered, below] = [shape.alpha[at] ?? 0, result.alpha[at] ?? 0];
      if (covered) result.alpha[at] = Math.round(below + ((level - below) * covered) / 255);
    }
  }
  return result;
}

const MAX_CACHED = 96;
const cache = new Map<string, Mask>();

/** Recent masks are kept, since an animation asks for the same few on every frame. */
export function rasterise(layers: readonly Layer[], width: number, height: number, scale: number): Mask {
  const key = `${width} ${height} ${scale} ${JSON.stringify(layers)}`;
  const mask = cache.get(key) ?? draw(layers, width, height, scale);
  if (cache.size > MAX_CACHED) cache.clear();
  cache.set(key, mask);
  return mask;
}
