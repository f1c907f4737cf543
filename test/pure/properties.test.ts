import { expect, test } from "bun:test";
import fc from "fast-check";
import { LineSplitter } from "../../lib/input/lines.ts";
import { PROPERTIES } from "../support/properties.ts";

test.each(Object.entries(PROPERTIES))("%s", (_, property) => fc.assert(property, { seed: 1, numRuns: 300 }));

test.each([
  ["\0\n", {}, ["\0"]],
  ["5\n\0", {}, ["5", "\0"]],
  ["\0\r7", { returnEndsLine: true }, ["\0", "7"]],
])("input that ends before its encoding is known is still split: %j", (text, options, lines) => {
  const splitter = new LineSplitter(options);
  expect([...splitter.push(Buffer.from(text)), ...splitter.end()]).toEqual(lines);
});
