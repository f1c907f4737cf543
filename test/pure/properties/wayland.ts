import { expect } from "bun:test";
import fc from "fast-check";
import { placementOf } from "../../../lib/display/wayland/placement.ts";
import { Wheel } from "../../../lib/display/wayland/wheel.ts";
import { decode, encode } from "../../../lib/display/wayland/wire.ts";
import { attempt, OsdError } from "../../../lib/system/error.ts";

import { anyText } from "../../support/arbitrary.ts";

const share = fc.double({ min: 0, max: 1, noNaN: true });

export const PROPERTIES = {
  "at any scale a Wayland surface holds its whole picture, on the very pixel, inside the free space": fc.property(
    fc.integer({ min: 60, max: 360 }),
    fc.integer({ min: 300, max: 3000 }),
    share,
    share,
    (parts, units, lengthShare, startShare) => {
      const scale = parts / 120;
      const room = Math.round(units * scale);
      const width = Math.max(1, Math.round(room * lengthShare));
      const x = Math.round((room - width) * startShare);
      const workArea = { x: 0, y: 0, width: room, height: room };
      const frame = { monitor: { scale }, workArea, bitmap: { width, height: 1 }, x, y: 0 };
      const placed = placementOf(frame, { width: units, height: units }, undefined);
      const left = placed.edges.left ?? units - placed.edges.right - placed.width;
      const [start, end] = [left, left + placed.width].map((edge) => Math.round(edge * scale));
      expect(start + placed.padX).toBe(x);
      expect(Math.min(left, placed.padX, end - x - width, units - left - placed.width)).toBeGreaterThanOrEqual(0);
    },
  ),
  "a touchpad's travel makes as many wheel steps in any pieces": fc.property(
    fc.array(fc.nat(40 * 256)),
    fc.constantFrom(1, -1),
    (pieces, sign) => {
      const wheel = new Wheel();
      const sum = (numbers) => numbers.reduce((all, each) => all + each, 0);
      const steps = sum(pieces.map((piece) => sign * wheel.scroll((sign * piece) / 256)));
      expect(steps).toBe(Math.floor(sum(pieces) / 256 / 15));
    },
  ),
  "a Wayland message reads back, and a damaged one is refused": fc.property(
    fc.array(fc.oneof(fc.integer(), anyText), { maxLength: 6 }),
    fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 }),
    (args, damage) => {
      const bytes = encode(7, 3, args);
      for (const [at, byte] of damage) bytes[at % bytes.length] = byte;
      let got;
      const used = attempt(() =>
        decode(bytes, (_object, _opcode, reader) => {
          got = args.map((arg) => (typeof arg === "string" ? reader.string() : reader.int()));
        }),
      );
      if (damage.length === 0) expect([used, got]).toEqual([bytes.length, args]);
      else expect(used instanceof OsdError || used <= bytes.length).toBe(true);
    },
  ),
};
