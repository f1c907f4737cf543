// Pieces for properties: what must hold of a parser on any input.
import { expect } from "bun:test";
import fc from "fast-check";
import { attempt, OsdError } from "../../lib/system/error.ts";

export const anyText = fc.string({ unit: "binary", maxLength: 12 });

/** Strings made of a format's own pieces, with some noise. */
export const soup = (pieces, maxLength = 30) =>
  fc
    .array(fc.oneof({ weight: 12, arbitrary: fc.constantFrom(...pieces) }, anyText), { maxLength, size: "max" })
    .map((parts) => parts.join(""));

export const NUMBERS = ["0", "1", "-1", "40", "0.5", "1e999", "99999999999999999999", "32767", "NaN"];
export const name = fc.stringMatching(/^[a-z][a-z0-9_-]{0,6}$/);
export const scalars = [
  anyText,
  fc.boolean(),
  fc.integer(),
  fc.bigInt({ min: 2n ** 31n, max: 2n ** 63n - 1n }),
  fc.double({ noNaN: true, noDefaultInfinity: true, noInteger: true }),
];
/** Gives the result, or nothing for a refusal that names its file and line. Any other failure is a bug. */
export function parsedOrPlaced(parse) {
  const result = attempt(parse);
  if (!(result instanceof OsdError)) return result;
  expect(result.message).toMatch(/^f:\d+: [^\n]+$/);
  return undefined;
}
