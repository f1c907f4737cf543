import { expect } from "bun:test";
import fc from "fast-check";
import { fold, percentOf } from "../../../lib/controls/steps.ts";

const level = fc
  .tuple(fc.constantFrom(1, 3, 7, 15, 100, 255, 937, 65536, 96000), fc.nat(), fc.boolean())
  .map(([full, units, muted]) => ({ full, units: units % (full + 1), muted }));
const scale = fc.record({ exponent: fc.constantFrom(1, 2, 4), keepLit: fc.boolean() });
const [step, percent] = [fc.constantFrom(0.5, 1, 5, 10, 33), fc.integer({ min: 1, max: 100 })];

export const PROPERTIES = {
  "no run of presses passes the limit or puts a screen out": fc.property(
    level,
    scale,
    percent,
    fc.array(fc.record({ action: fc.constantFrom("up", "down", "set"), step, to: fc.nat(150) })),
    (start, curve, limit, presses) => {
      const ceiling = start.full * (limit / 100) ** curve.exponent + 1e-6;
      const changes = presses.map((press) => ({ ...press, limit }));
      const { units } = fold(start, changes, curve);
      expect(units).toBeLessThanOrEqual(Math.max(start.units, ceiling, curve.keepLit ? 1 : 0));
      if (curve.keepLit && start.units > 0) expect(units).toBeGreaterThan(0);
    },
  ),

  "a step moves the right way unless the level is at its end": fc.property(level, scale, step, (start, curve, by) => {
    const after = (action) => fold(start, [{ action, step: by, limit: 100 }], { exponent: curve.exponent }).units;
    expect(Math.sign(after("up") - start.units)).toBe(start.units < start.full ? 1 : 0);
    expect(Math.sign(start.units - after("down"))).toBe(start.units > 0 ? 1 : 0);
  }),

  "whole steps add up on the card wherever the device is fine enough": fc.property(
    fc.constantFrom(100, 255, 937, 65536),
    percent,
    fc.integer({ min: 1, max: 20 }),
    fc.nat(12),
    (full, from, by, count) => {
      const start = { full, units: Math.round((full * from) / 100), muted: false };
      const end = fold(start, Array(count).fill({ action: "up", step: by, limit: 100 }), {});
      expect(percentOf(end)).toBe(Math.min(100, from + by * count));
    },
  ),
};
