// The short cuts of painting give what the long way gives.
import { expect, test } from "bun:test";
import fc from "fast-check";
import { box } from "../../lib/render/box.ts";
import { roundOutline, squareOutline } from "../../lib/render/outline.ts";
import { Canvas } from "../../lib/render/paint.ts";
import { createMask, cropped } from "../../lib/render/pixels.ts";
import { resize } from "../../lib/render/resize.ts";
import { decorate } from "../../lib/render/text.ts";

const SEEDED = { seed: 1, numRuns: 60 };
const VIEW = box(0, 0, 24, 16);
const length = (least, most) => fc.integer({ min: least * 2, max: most * 2 }).map((halves) => halves / 2);
const rounded = {
  box: fc.record({ x: length(-5, 20), y: length(-5, 12), width: length(0, 30), height: length(0, 20) }),
  radius: length(0, 12),
};
const rect = fc.record({
  ...rounded,
  kind: fc.constant("rect"),
  color: fc.constantFrom(0xffff0000, 0x8000ff00, 0x100000ff),
  replace: fc.boolean(),
  within: fc.option(fc.record(rounded), { nil: undefined }),
});
const scene = fc.array(rect, { maxLength: 4 });

function paint(shapes, view, canvas = new Canvas()) {
  canvas.paint(shapes, view);
  return canvas.bitmap;
}

test("a scene painted over another is that scene", () => {
  const repaints = (before, added) => {
    const [canvas, after] = [new Canvas(), [...before.slice(0, 2), ...added]];
    canvas.paint(before, VIEW);
    expect(paint(after, VIEW, canvas)).toEqual(paint(after, VIEW));
  };
  fc.assert(fc.property(scene, scene, repaints), SEEDED);
});

test("a column painted alone is that column of the whole", () => {
  const agrees = (shapes, x) => {
    const column = box(x, 0, 1, VIEW.height);
    expect(paint(shapes, column)).toEqual(cropped(paint(shapes, VIEW), column));
  };
  fc.assert(fc.property(scene, fc.nat(VIEW.width - 1), agrees), SEEDED);
});

test("a strip of outlined text is that strip of the whole", () => {
  const agrees = (shapes, outline, shadow, square, x) => {
    const effects = { outline, shadow, outlineColor: 0xff000000, shadowColor: 0x80000000 };
    const { ink } = decorate({ ink: paint(shapes, VIEW), inkX: 0, inkY: 0 }, effects, square);
    const strip = box(x, 2, 5, 12);
    expect(cropped(ink, strip)).toEqual(cropped({ ...ink, pixels: ink.pixels }, strip));
  };
  const solid = fc.array(
    rect.map(({ box: area }) => ({
      kind: "rect",
      box: box(area.x | 0, area.y | 0, 3, 2),
      radius: 0,
      color: 0xffffffff,
    })),
  );
  fc.assert(fc.property(solid, fc.nat(12), fc.nat(12), fc.boolean(), fc.nat(19), agrees), SEEDED);
});

test.each([1, 4, 7, 30])("an outline of %d around a dot is a disc, or eight rays", (radius) => {
  const side = 2 * radius + 1;
  const dot = createMask(side, side);
  dot.alpha[radius * side + radius] = 255;
  const area = ({ alpha }) => alpha.reduce((sum, each) => sum + each / 255, 0);
  expect(area(squareOutline(dot, radius))).toBe(8 * radius + 1);
  expect(Math.abs(Math.sqrt(area(roundOutline(dot, radius)) / Math.PI) - radius - 0.5)).toBeLessThan(0.3);
});

test("shrinking a picture averages it", () => {
  const stripes = {
    width: 8,
    height: 1,
    pixels: Uint32Array.from({ length: 8 }, (_, x) => (x % 2 ? 0xff0000fe : 0xff000000)),
  };
  expect([...resize(stripes, { width: 1, height: 1 }).pixels]).toEqual([0xff00007f]);
});
