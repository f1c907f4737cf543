import { expect } from "bun:test";
import fc from "fast-check";
import { renderPng } from "../../../lib/index.ts";
import { MAX_VALUE } from "../../../lib/input/ranges.ts";
import { parseColor } from "../../../lib/render/color.ts";
import { MAX_PIXELS, parseGeometry } from "../../../lib/render/geometry.ts";
import { Canvas } from "../../../lib/render/paint.ts";

import { NUMBERS, soup } from "../../support/arbitrary.ts";

const size = fc.oneof(fc.nat(40), fc.constantFrom(0, 1, 1000, MAX_PIXELS));
const measure = fc.record({
  relative: fc.constantFrom(-100, 0, 0.3, 1, 100),
  offset: fc.integer({ min: -300, max: 300 }),
});
const style = fc.record(
  {
    ...Object.fromEntries(
      ["thickness", "outline", "border", "padding", "radius", "gap", "margin"].map((key) => [key, size]),
    ),
    inherit: fc.constantFrom("card", "tv", "strip"),
    x: measure,
    y: measure,
    length: measure,
    ticks: fc.nat(1000),
    icon_size: fc.integer({ min: 4, max: 1000 }),
    orientation: fc.constantFrom("horizontal", "vertical"),
    overflow: fc.constantFrom("proportional", "hidden", "wrap"),
    reverse: fc.boolean(),
    number: fc.boolean(),
  },
  { requiredKeys: [] },
);

const quarters = (min, max) => fc.integer({ min: 4 * min, max: 4 * max }).map((count) => count / 4);

export const PROPERTIES = {
  "a rectangle that slides is repainted as if it were new": fc.property(
    fc.record({ x: quarters(-20, 20), y: quarters(-20, 20), width: quarters(0, 40), height: quarters(0, 40) }),
    fc.constantFrom(0, 0, 1.5, 6, 99),
    fc.constantFrom("x", "y"),
    quarters(-20, 20),
    fc.constantFrom(undefined, { box: { x: 2, y: 3, width: 25, height: 24 }, radius: 4 }),
    (box, radius, axis, by, within) => {
      const before = { kind: "rect", box, radius, color: 0xc0ff8000, within };
      const after = { ...before, box: { ...box, [axis]: box[axis] + by } };
      const [view, used, fresh] = [{ x: 0, y: 0, width: 30, height: 30 }, new Canvas(), new Canvas()];
      used.paint([before], view);
      for (const canvas of [used, fresh]) canvas.paint([after], view);
      expect(used.bitmap.pixels).toEqual(fresh.bitmap.pixels);
    },
  ),

  "a geometry is in range or refused": fc.property(
    soup([..."x+-*/%cl=", "top", "left", "center", ...NUMBERS], 10),
    (text) => {
      const { x = 0, y = 0, width, height } = parseGeometry(text) ?? {};
      for (const each of [x, y, width?.amount ?? 1, height?.amount ?? 1])
        expect(Math.abs(each)).toBeLessThanOrEqual(MAX_PIXELS);
    },
  ),

  "a colour is 32 bits or refused": fc.property(
    soup([..."#/ f0A", "ff", "rgb:", "gray", "red", "Lawn", "green", "constructor", "__proto__", ...NUMBERS], 6),
    (text) => {
      const color = parseColor(text) ?? 0;
      expect(color).toBe(color >>> 0);
    },
  ),

  "any style draws any value": fc.property(style, fc.constantFrom(0, 1, 50, 100, 120, MAX_VALUE), (keys, value) => {
    const png = renderPng({ value, style: keys, screen: { width: 160, height: 90 } });
    expect(Buffer.from(png).toString("latin1", 1, 4)).toBe("PNG");
  }),
};
