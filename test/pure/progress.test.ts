// osd bar finds the level in other programs' progress lines.
import { expect, test } from "bun:test";
import fc from "fast-check";
import { tool as xob } from "../../lib/compat/xob.ts";
import { parseProgress } from "../../lib/input/progress.ts";
import { parseReading } from "../../lib/input/values.ts";

test.each([
  ["\x1b[32m65\x1b[0m", 65],
  ["Progress: 50%", 50],
  ["[#####     ] 12,5 % done", 12.5],
  ["3/10", 30],
  ["[7/8] Compiling main.c", 87.5],
  ["    158,072,832  45%   75.36MB/s    0:00:02 (xfr#3, to-chk=5/10)", 45],
  ["  Front Left: Playback 42597 [65%] [on]", 65],
  ["12/24/2026", undefined],
  ["11/10", undefined],
  ["0/0", undefined],
  ["down by -5% today, they say", undefined],
  ["/usr/1/2", undefined],
  ["\x1b[1mend\x1b[0m", undefined],
])("%j is %p", (line, value) => {
  const reading = parseProgress(line, 100);
  expect(value === undefined ? reading : reading.value).toBe(value ?? "junk");
});

test("a share is of the maximum, and a label stays", () => {
  expect(parseProgress("1/4 -- Copying 9%", 200)).toMatchObject({ value: 50, label: "Copying 9%" });
});

test("xob reads these lines as it always did", () => {
  expect([xob.bar.parse("3/10").value, xob.bar.parse("Progress: 50%")]).toEqual([3, "end"]);
});

test("a line that has a meaning keeps it, and any other gives a finite level or none", () => {
  const piece = fc.constantFrom("1", "50", "/", "%", " ", "!", "--", "mic", ":", ".", ",", "\x1b[0m", "@1", "-");
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
      const line = pieces.join("");
      const [strict, loose] = [parseReading(line), parseProgress(line, 100)];
      if (strict !== "junk") expect(loose).toEqual(strict);
      else if (loose.value !== undefined) expect(loose.value >= 0 && Number.isFinite(loose.value)).toBe(true);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
