// `osd config convert` keeps the meaning or refuses.
import { expect, test } from "bun:test";
import fc from "fast-check";
import { convert } from "../../lib/formats/convert.ts";
import { parseAs } from "../../lib/formats/load.ts";
import { attempt, OsdError } from "../../lib/system/error.ts";
import { editor } from "../support/editor.ts";
import { expectOneLine } from "../support/expect.ts";
import { readByLibconfig } from "../support/libconfig.ts";

test.each([
  ["a.toml", "a = [1, 3000000000]", [1n, 3000000000n]],
  ["a.toml", "a = [0o17, 0b101, 0xFFFFFFFF, -2147483648, 1_000]", [15n, 5n, 0xffffffffn, -(2n ** 31n), 1000n]],
  ["a.toml", "a = [1, 2.5, 1e300, 5e-324, -0.0]", [1n, 2.5, 1e300, 5e-324, -0]],
  [
    "a.toml",
    "a = [1988-02-30, 12:30:00, 1979-05-27 07:32:00.999999-07:00]",
    ["1988-02-30", "12:30:00", "1979-05-27 07:32:00.999999-07:00"],
  ],
  ["a.toml", String.raw`a = "\u0007\u007f é \\x41"`, "\x07\x7f \xc3\xa9 \\x41"],
  ["a.cfg", String.raw`a = "\xFF\xc3\xa9";`, "\xff\xc3\xa9"],
  ["a.yml", "a: [yes, 0x10, 1.0, {true-ish: false}]", ["yes", 16n, 1, { "true-ish": false }]],
])("libconfig reads %s's %s as it was meant", async (name, text, value) => {
  const { file, printed } = editor();
  expect(readByLibconfig(await printed("convert", file(name, text), "--to", "libconfig"))).toEqual({ a: value });
});

test.each([
  ["a.toml", "True = 1", "libconfig", /a key named "True"/],
  ["a.toml", '"two words" = 1', "libconfig", /two words/],
  ["a.toml", "a = inf", "libconfig", /no way to write Infinity/],
  ["a.toml", "a = [nan]", "json", /no way to write NaN/],
  ["a.toml", String.raw`a = "\u0000"`, "libconfig", /a NUL/],
  ["a.cfg", String.raw`a = "\xFF";`, "toml", /not UTF-8/],
  ["a.cfg", String.raw`a = "\xFF";`, "json", /not UTF-8/],
  ["a.yml", "a: 99999999999999999999", "toml", /64 bits/],
  ["a.yml", "a: [1, null, 2]", "json", /null/],
])("%s's %s is refused for %s", async (name, text, format, cause) => {
  const { file, config } = editor();
  const result = await config("convert", file(name, `\n${text}`), "--to", format);
  expectOneLine(result, cause);
  expect([result.stdout, result.stderr]).toEqual(["", expect.stringContaining(`${name}:2: `)]);
});

test("TOML keeps its dates and infinities", async () => {
  const { file, printed } = editor();
  const path = file("a.toml", "a = 1979-05-27\nb = 1988-02-30\nc = -inf\n");
  expect(await printed("convert", path, "--to", "toml")).toBe('a = 1979-05-27\nb = "1988-02-30"\nc = -inf\n');
});

test("libconfig reads whatever is written for it, with the same values", () => {
  const key = fc.constantFrom("a", "b-c", "*", "true", "FALSE_", "e5", "L", "é", "1", "x_1");
  const { group } = fc.letrec((tie) => ({
    group: fc.array(fc.tuple(key, tie("value")), { maxLength: 3 }).map(Object.fromEntries),
    value: fc.oneof(
      { maxDepth: 3 },
      ...[fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.bigInt(-(2n ** 32n), 2n ** 32n), fc.boolean()],
      ...[fc.double({ noNaN: true, noDefaultInfinity: true }), fc.string({ unit: "binary-ascii" })],
      ...[fc.array(tie("value"), { maxLength: 3 }), fc.array(fc.bigInt(0n, 2n ** 32n)), tie("group")],
    ),
  }));
  const toml = (value) => {
    if (Array.isArray(value)) return `[${value.map(toml)}]`;
    if (typeof value === "object") return `{${Object.entries(value).map(([name, each]) => `"${name}"=${toml(each)}`)}}`;
    if (typeof value === "number") return Object.is(value, -0) ? "-0.0" : value.toExponential();
    return typeof value === "string" ? JSON.stringify(value).replaceAll("\x7f", "\\u007f") : `${value}`;
  };
  let written = 0;
  const agrees = (top) => {
    const { root } = parseAs("toml", `top = ${toml(top)}`, "f");
    const text = attempt(() => convert(root, "libconfig"));
    if (text instanceof OsdError) return;
    written++;
    expect(readByLibconfig(text)).toEqual({ top });
  };
  fc.assert(fc.property(group, agrees), { seed: 1, numRuns: 500 });
  expect(written).toBeGreaterThan(150);
});
