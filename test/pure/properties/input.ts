import { expect } from "bun:test";
import fc from "fast-check";
import { cleanText } from "../../../lib/input/clean.ts";
import { LineSplitter } from "../../../lib/input/lines.ts";
import { MAX_VALUE } from "../../../lib/input/ranges.ts";
import { formatReading, parseReading } from "../../../lib/input/values.ts";

import { fromBytes, toBytes } from "../../../lib/system/bytes.ts";
import { NUMBERS, soup } from "../../support/arbitrary.ts";

function split(bytes, cuts, options) {
  const splitter = new LineSplitter(options);
  const edges = [0, ...cuts.map((cut) => cut % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
  return [...edges.slice(1).flatMap((end, at) => splitter.push(bytes.subarray(edges[at], end))), ...splitter.end()];
}

export const PROPERTIES = {
  "a value line gives a number in range, which is written back the same": fc.property(
    soup([..."!%+-.,  @\t", " -- ", "mic", "quit", ...NUMBERS], 8),
    (line) => {
      const reading = parseReading(line);
      if (typeof reading === "string") return;
      expect((reading.value ?? 0) >= 0 && (reading.value ?? 0) <= MAX_VALUE).toBe(true);
      expect(formatReading(parseReading(formatReading(reading)))).toBe(formatReading(reading));
    },
  ),

  "every spelling of a value is read": fc.property(
    fc.nat(2 ** 40),
    fc.constantFrom("", "+", "00", " \t", "7 "),
    fc.constantFrom("", "%", ".0", ",00%"),
    fc.boolean(),
    (value, before, after, alternate) => {
      const line = `${before}${value}${after}${alternate ? "!" : ""} tv -- 5 words`;
      expect(parseReading(line)).toMatchObject({ value, alternate, names: ["tv"], label: "5 words" });
    },
  ),

  "lines come out whole in any encoding, wherever the reads are cut": fc.property(
    fc.array(fc.string({ unit: fc.constantFrom(..."a 7é€世🔔"), minLength: 1 }), { minLength: 1 }),
    fc.constantFrom(["\n"], ["\r\n"], ["\r"], ["\r\n", true], ["\r", true]),
    fc.constantFrom("plain", "marked", "little", "big"),
    fc.boolean(),
    fc.array(fc.nat()),
    (lines, [newline, returnEndsLine], encoding, ended, cuts) => {
      const text = `${encoding === "plain" ? "" : "\ufeff"}${lines.join(newline)}${ended ? newline : ""}`;
      const bytes = Buffer.from(text, encoding === "little" || encoding === "big" ? "utf16le" : "utf8");
      expect(split(encoding === "big" ? bytes.swap16() : bytes, cuts, { returnEndsLine })).toEqual(lines);
    },
  ),

  "a name keeps its bytes, whatever they are": fc.property(
    fc.array(fc.oneof(fc.uint8Array({ maxLength: 3 }), fc.constantFrom("é", "💀", "\ufffd", [0xed, 0xb2, 0x80]))),
    (parts) => {
      const bytes = Buffer.concat(parts.map((part) => Buffer.from(part)));
      expect(toBytes(fromBytes(bytes))).toEqual(bytes);
    },
  ),

  "any bytes become text with no control character": fc.property(
    fc.uint8Array({ size: "+1" }),
    fc.array(fc.nat()),
    (bytes, cuts) => {
      for (const line of split(bytes, cuts)) expect(cleanText(line)).not.toMatch(/\p{Cc}/u);
    },
  ),
};
