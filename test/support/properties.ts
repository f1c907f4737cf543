// What must hold of each parser on any input. The suite runs these briefly with a seed, and test/fuzz.ts for minutes.
import { expect } from "bun:test";
import fc from "fast-check";
import { parseGhosdRules } from "../../lib/compat/ghosd.ts";
import { decode, encode } from "../../lib/display/wayland/wire.ts";
import { WRITERS } from "../../lib/formats/convert.ts";
import { editText } from "../../lib/formats/edit.ts";
import { parseIni } from "../../lib/formats/ini.ts";
import { parseAs } from "../../lib/formats/load.ts";
import { lookup } from "../../lib/formats/path.ts";
import { toPlain } from "../../lib/formats/plain.ts";
import { parseLibconfig, renderPng, stringifyLibconfig } from "../../lib/index.ts";
import { cleanText } from "../../lib/input/clean.ts";
import { LineSplitter } from "../../lib/input/lines.ts";
import { formatReading, MAX_VALUE, parseReading } from "../../lib/input/values.ts";
import { decodeMessage, encodeMessage } from "../../lib/notify/protocol.ts";
import { parseColor } from "../../lib/render/color.ts";
import { MAX_PIXELS, parseGeometry } from "../../lib/render/geometry.ts";
import { readTree } from "../../lib/settings/settings.ts";
import { StyleBook } from "../../lib/settings/style-book.ts";
import { attempt, OsdError } from "../../lib/system/error.ts";

const anyText = fc.string({ unit: "binary", maxLength: 12 });

/** Strings made of a format's own pieces, with some noise. */
const soup = (pieces, maxLength = 30) =>
  fc
    .array(fc.oneof({ weight: 12, arbitrary: fc.constantFrom(...pieces) }, anyText), { maxLength, size: "max" })
    .map((parts) => parts.join(""));

const NUMBERS = ["0", "1", "-1", "40", "0.5", "1e999", "99999999999999999999", "32767", "NaN"];
const name = fc.stringMatching(/^[a-z][a-z0-9_-]{0,6}$/);
const scalars = [
  anyText,
  fc.boolean(),
  fc.integer(),
  fc.bigInt({ min: 2n ** 31n, max: 2n ** 63n - 1n }),
  fc.double({ noNaN: true, noDefaultInfinity: true, noInteger: true }),
];
const { settings } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 4 }, ...scalars, fc.array(tie("value"), { maxLength: 4 }), tie("settings")),
  settings: fc.dictionary(name, tie("value"), { maxKeys: 5, noNullPrototype: true }),
}));

/** Gives the result, or nothing for a refusal that names its file and line. Any other failure is a bug. */
function parsedOrPlaced(parse) {
  const result = attempt(parse);
  if (!(result instanceof OsdError)) return result;
  expect(result.message).toMatch(/^f:\d+: [^\n]+$/);
  return undefined;
}

function split(bytes, cuts, options) {
  const splitter = new LineSplitter(options);
  const edges = [0, ...cuts.map((cut) => cut % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
  return [...edges.slice(1).flatMap((end, at) => splitter.push(bytes.subarray(edges[at], end))), ...splitter.end()];
}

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

export const PROPERTIES = {
  "libconfig keeps values and types through a round trip": fc.property(settings, (plain) => {
    const text = stringifyLibconfig(plain);
    expect(parseLibconfig(text)).toEqual(plain);
    expect(stringifyLibconfig(parseLibconfig(text))).toBe(text);
  }),

  "libconfig reads any text or says where it is wrong": fc.property(
    soup([...'{}[]()=:;,"\\\n #', "a", "b=", "/*", "*/", "//", "0x", "0b1", "L", "e", ".", "TRUE", "\\x4", ...NUMBERS]),
    (text) => {
      const root = parsedOrPlaced(() => parseAs("libconfig", text, "f"));
      if (root) expect(toPlain(parseAs("libconfig", WRITERS.libconfig(root), "f"))).toEqual(toPlain(root));
    },
  ),

  "libconfig converts to TOML and both can be edited": fc.property(
    settings,
    name,
    fc.integer(),
    (plain, key, value) => {
      const root = parseAs("libconfig", stringifyLibconfig(plain), "f");
      for (const [format, file] of [
        ["toml", "f.toml"],
        ["libconfig", "f.cfg"],
      ]) {
        const text = WRITERS[format](root);
        expect(toPlain(parseAs(format, text, file))).toEqual(plain);
        const edited = editText(`# kept\n${text}`, file, `NEW-GROUP.${key}`, String(value));
        expect(edited).toContain("# kept\n");
        expect(toPlain(lookup(parseAs(format, edited, file), `NEW-GROUP.${key}`))).toBe(value);
      }
    },
  ),

  "INI reads any text or says where it is wrong": fc.property(
    soup([..."[]=:;#.\n\n\r ", "style", "[a]\n", "[a.b]\n", "a=1\n", "b", "__proto__"]),
    (text) => void parsedOrPlaced(() => parseIni(text, "f")),
  ),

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

  "any bytes become text with no control character": fc.property(
    fc.uint8Array({ size: "+1" }),
    fc.array(fc.nat()),
    (bytes, cuts) => {
      for (const line of split(bytes, cuts)) expect(cleanText(line)).not.toMatch(/\p{Cc}/u);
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

  "settings of any shape are read or reported": fc.property(
    fc.letrec((tie) => ({
      value: fc.oneof({ maxDepth: 3 }, ...scalars, fc.array(tie("value"), { maxLength: 2 }), tie("group")),
      group: fc.dictionary(
        fc.constantFrom(
          ..."rules commands controls process keywords name x color normal fg inherit margin ranges icon args backends fifo_mode thickness".split(
            " ",
          ),
        ),
        tie("value"),
        { maxKeys: 4 },
      ),
    })).group,
    (plain) => {
      const problems = [];
      const { styles } = readTree(parseAs("libconfig", stringifyLibconfig(plain), "f"), problems);
      new StyleBook(styles, {}, problems);
      for (const { message } of problems) expect(message).toMatch(/^f:\d+: [^\n]+$/);
    },
  ),

  "any style draws any value": fc.property(style, fc.constantFrom(0, 1, 50, 100, 120, MAX_VALUE), (keys, value) => {
    const png = renderPng({ value, style: keys, screen: { width: 160, height: 90 } });
    expect(Buffer.from(png).toString("latin1", 1, 4)).toBe("PNG");
  }),

  "a message keeps its text on the wire": fc.property(anyText, fc.option(name, { nil: undefined }), (text, id) => {
    const wire = encodeMessage({ text, id });
    expect(wire.indexOf("\n")).toBe(wire.length - 1);
    expect(decodeMessage(wire.slice(0, -1))?.text ?? "").toBe(text.trim());
  }),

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
