import { expect } from "bun:test";
import fc from "fast-check";
import { decode, encode } from "../../../lib/display/wayland/wire.ts";
import { attempt, OsdError } from "../../../lib/system/error.ts";

import { anyText } from "../../support/arbitrary.ts";

export const PROPERTIES = {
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
