import { expect } from "bun:test";
import fc from "fast-check";
import { parseGhosdRules } from "../../../lib/compat/ghosd.ts";
import { decodeMessage, encodeMessage } from "../../../lib/notify/protocol.ts";
import { MAX_PIXELS } from "../../../lib/render/geometry.ts";

import { anyText, NUMBERS, name, soup } from "../../support/arbitrary.ts";

export const PROPERTIES = {
  "each Ghosd rule is read or reported": fc.property(
    fc.array(
      fc.tuple(
        fc.constantFrom("text", "IMAGE", "x"),
        soup(["a", " ", "_#_"], 3),
        fc.array(fc.constantFrom("-x", "-y", "a.png", "-50", "20", "1", "1", "1", "1", ...NUMBERS), {
          maxLength: 9,
          size: "max",
        }),
      ),
    ),
    (rows) => {
      const lines = rows.map(
        ([kind, keywords, rest]) => `${kind} _#_ ${keywords.replaceAll("\n", "")} _#_ ${rest.join(" ")}`,
      );
      const problems = [];
      const rules = parseGhosdRules(lines.join("\n"), "f", problems);
      expect(rules.length + problems.length).toBe(lines.length);
      for (const { x, y } of rules) expect(Math.max(Math.abs(x), Math.abs(y))).toBeLessThanOrEqual(MAX_PIXELS);
    },
  ),

  "a message keeps its text on the wire": fc.property(anyText, fc.option(name, { nil: undefined }), (text, id) => {
    const wire = encodeMessage({ text, id });
    expect(wire.indexOf("\n")).toBe(wire.length - 1);
    expect(decodeMessage(wire.slice(0, -1))?.text ?? "").toBe(text.trim());
  }),
};
