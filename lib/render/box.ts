export interface Size {
  width: number;
  height: number;
}

export interface Box extends Size {
  x: number;
  y: number;
}

export interface Sides<T = number> {
  top: T;
  right: T;
  bottom: T;
  left: T;
}

export const NO_BOX: Box = { x: 0, y: 0, width: 0, height: 0 };

export function box(x: number, y: number, width: number, height: number): Box {
  return { x, y, width, height };
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

export function isEmpty(area: Size): boolean {
  return area.width <= 0 || area.height <= 0;
}

export function sameSize(a: Size, b: Size): boolean {
  return a.width === b.width && a.height === b.height;
}

export function sameBox(a: Box, b: Box): boolean {
  return a.x === b.x && a.y === b.y && sameSize(a, b);
}

export function contains(area: Box, x: number, y: number): boolean {
  return x >= area.x && y >= area.y && x < area.x + area.width && y < area.y + area.height;
}

export function moved(area: Box, dx: number, dy: number): Box {
  return box(area.x + dx, area.y + dy, area.width, area.height);
}

export function inset(area: Box, by: number): Box {
  return box(area.x + by, area.y + by, area.width - 2 * by, area.height - 2 * by);
}

export function insetSides(area: Box, { top, right, bottom, left }: Sides): Box {
  return box(area.x + left, area.y + top, area.width - left - right, area.height - top - bottom);
}

export function intersect(a: Box, b: Box): Box {
  const x = Math.max(a.x, b.x);
  const y = Math.max(a.y, b.y);
  const width = Math.min(a.x + a.width, b.x + b.width) - x;
  const height = Math.min(a.y + a.height, b.y + b.height) - y;
  return width > 0 && height > 0 ? box(x, y, width, height) : NO_BOX;
}

export function union(a: Box, b: Box): Box {
  if (isEmpty(a) || isEmpty(b)) return isEmpty(a) ? b : a;
  const x = Math.min(a.x, b.x);
  const y = Math.min(a.y, b.y);
  return box(x, y, Math.max(a.x + a.width, b.x + b.width) - x, Math.max(a.y + a.height, b.y + b.height) - y);
}

/** The whole pixels that a box touches. */
export function outerPixels(area: Box): Box {
  const x = Math.floor(area.x);
  const y = Math.floor(area.y);
  return box(x, y, Math.ceil(area.x + area.width) - x, Math.ceil(area.y + area.height) - y);
}

/** One to four lengths, in CSS's order. */
export function cssSides(values: readonly number[]): Sides {
  const [top = 0, right = top, bottom = top, left = right] = values;
  return { top, right, bottom, left };
}

export function scaleSides({ top, right, bottom, left }: Sides, scale: number): Sides {
  return cssSides([top, right, bottom, left].map((side) => Math.round(side * scale)));
}
