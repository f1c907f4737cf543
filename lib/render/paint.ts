import { type Box, box, intersect, isEmpty, moved, NO_BOX, outerPixels, sameBox, sameSize, union } from "./box.ts";
import { type Bitmap, createBitmap, drawBitmap, drawMask, fillBox, over, premultiply, scalePixel } from "./pixels.ts";
import type { RectShape, Rounded, Shape } from "./scene.ts";

export function boundsOf(shape: Shape): Box {
  if (shape.kind === "rect") return outerPixels(shape.within ? intersect(shape.box, shape.within.box) : shape.box);
  if (shape.kind === "mask") return box(shape.x, shape.y, shape.mask.width, shape.mask.height);
  const whole = box(shape.x, shape.y, shape.bitmap.width, shape.bitmap.height);
  return shape.clip ? intersect(whole, shape.clip) : whole;
}

function sameRounded(a: Rounded | undefined, b: Rounded | undefined): boolean {
  return a && b ? a.radius === b.radius && sameBox(a.box, b.box) : a === b;
}

function sameShape(a: Shape, b: Shape): boolean {
  if (a.kind === "rect") {
    if (b.kind !== "rect" || a.color !== b.color || a.replace !== b.replace) return false;
    return sameRounded(a, b) && sameRounded(a.within, b.within);
  }
  if (b.kind === "rect" || a.x !== b.x || a.y !== b.y) return false;
  if (a.kind === "mask") return b.kind === "mask" && a.mask === b.mask && a.color === b.color;
  return b.kind === "bitmap" && a.bitmap === b.bitmap && sameBox(boundsOf(a), boundsOf(b));
}

/** The area that changes when a rectangle moves or grows along one axis, as a bar's fill does: just its ends. */
function slide(a: RectShape, b: RectShape): Box | undefined {
  if (isEmpty(a.box)) return undefined;
  const across = a.box.y === b.box.y;
  if (a.color !== b.color || a.replace !== b.replace || a.radius !== b.radius) return undefined;
  if (!sameRounded(a.within, b.within) || !sameSize(a.box, b.box) || !(across || a.box.x === b.box.x)) return undefined;
  const both = union(boundsOf(a), boundsOf(b));
  const swept = union(a.box, b.box);
  const reach = Math.abs(a.box.x - b.box.x + a.box.y - b.box.y) + a.radius;
  const end = across ? box(swept.x, swept.y, reach, swept.height) : box(swept.x, swept.y, swept.width, reach);
  const otherEnd = moved(end, swept.width - end.width, swept.height - end.height);
  return union(intersect(outerPixels(end), both), intersect(outerPixels(otherEnd), both));
}

/** The area in which two lists of shapes can differ. */
function difference(before: readonly Shape[], after: readonly Shape[]): Box {
  let damage = NO_BOX;
  for (let index = 0; index < Math.max(before.length, after.length); index++) {
    const [a, b] = [before[index], after[index]];
    if (a && b && sameShape(a, b)) continue;
    const ends = a?.kind === "rect" && b?.kind === "rect" ? slide(a, b) : undefined;
    damage = union(damage, ends ?? union(a ? boundsOf(a) : NO_BOX, b ? boundsOf(b) : NO_BOX));
  }
  return damage;
}

/** How much of the pixel centred at (x, y) lies inside, from its distance to the edge. */
function coverage({ box: area, radius }: Rounded, x: number, y: number): number {
  const halfWidth = area.width / 2;
  const halfHeight = area.height / 2;
  const corner = Math.min(radius, halfWidth, halfHeight);
  const dx = Math.abs(x - area.x - halfWidth) - halfWidth + corner;
  const dy = Math.abs(y - area.y - halfHeight) - halfHeight + corner;
  const distance = (dx > 0 && dy > 0 ? Math.sqrt(dx * dx + dy * dy) : Math.max(dx, dy)) - corner;
  return Math.max(0, Math.min(1, 0.5 - distance));
}

const replaces = (shape: RectShape): boolean => shape.replace === true || shape.color >>> 24 === 255;
const isPixelAligned = ({ box: edges, radius }: Rounded): boolean => radius === 0 && sameBox(edges, outerPixels(edges));
/** Whether nothing shows through any pixel within its bounds. */
const isBlock = (shape: RectShape): boolean =>
  replaces(shape) && isPixelAligned(shape) && (!shape.within || isPixelAligned(shape.within));

/** The last shape that hides all before it in `area`, or -1. */
function lastCover(shapes: readonly Shape[], area: Box): number {
  for (let index = shapes.length - 1; index >= 0; index--) {
    const shape = shapes[index];
    if (shape?.kind === "rect" && isBlock(shape) && sameBox(intersect(boundsOf(shape), area), area)) return index;
  }
  return -1;
}

function paintRect(target: Bitmap, shape: RectShape, origin: Box, area: Box): void {
  const paint = premultiply(shape.color);
  const { within } = shape;
  const replace = replaces(shape);
  if (isBlock(shape)) {
    fillBox(target, area, paint);
    return;
  }
  const { pixels } = target;
  /** Paints one pixel, and returns whether it is fully covered. */
  const paintPixel = (column: number, row: number): boolean => {
    const x = column + origin.x + 0.5;
    const y = row + origin.y + 0.5;
    const share = Math.min(coverage(shape, x, y), within ? coverage(within, x, y) : 1);
    if (share === 0) return false;
    const amount = (share * 255 + 0.5) | 0;
    const at = (row * target.width + column) | 0;
    const below = (pixels[at] ?? 0) | 0;
    const source = scalePixel(paint, amount);
    pixels[at] = replace ? source + scalePixel(below, 255 - amount) : over(source, below);
    return share === 1;
  };
  for (let row = area.y; row < area.y + area.height; row++) {
    // The shapes are convex, so all that lies between two inner pixels is inside.
    let left = area.x;
    let right = area.x + area.width;
    for (let inside = false; left < right && !inside; ) inside = paintPixel(left++, row);
    for (let inside = false; left < right && !inside; ) inside = paintPixel(--right, row);
    const start = (row * target.width + left) | 0;
    const end = (start + right - left) | 0;
    if (replace) pixels.fill(paint, start, end);
    else for (let at = start; at < end; at++) pixels[at] = over(paint, pixels[at] ?? 0);
  }
}

/** Paints scenes, and repaints only where a scene differs from the one before. */
export class Canvas {
  bitmap: Bitmap = createBitmap(0, 0);
  private view: Box = NO_BOX;
  private shapes: readonly Shape[] = [];

  /** Paints the part of `shapes` inside `view` and returns the part of the bitmap that changed. */
  paint(shapes: readonly Shape[], view: Box): Box {
    const changed = sameBox(view, this.view) ? intersect(difference(this.shapes, shapes), view) : view;
    const fresh = !sameSize(view, this.bitmap);
    if (fresh) this.bitmap = createBitmap(view.width, view.height);
    this.view = view;
    this.shapes = shapes;
    const damage = moved(changed, -view.x, -view.y);
    const cover = lastCover(shapes, changed);
    if (!fresh && cover < 0) fillBox(this.bitmap, damage, 0);
    for (const shape of cover > 0 ? shapes.slice(cover) : shapes) {
      const area = moved(intersect(boundsOf(shape), changed), -view.x, -view.y);
      if (isEmpty(area)) continue;
      if (shape.kind === "rect") paintRect(this.bitmap, shape, view, area);
      else if (shape.kind === "bitmap") drawBitmap(this.bitmap, shape.bitmap, shape.x - view.x, shape.y - view.y, area);
      else drawMask(this.bitmap, shape.mask, shape.x - view.x, shape.y - view.y, shape.color, area);
    }
    return damage;
  }
}
