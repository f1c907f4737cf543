// The libconfig document. Debian's libconfig judges what it writes.
import { describe, expect, test } from "bun:test";
import { linkSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { Config, ConfigError, OsdError, parseLibconfig } from "../../lib/index.ts";
import { readByLibconfig } from "../support/libconfig.ts";
import { CORPUS, put, scratch } from "../support/process.ts";

const SAMPLE = `# Top
version = "1.0"; // why

window :
{
  /* size */
  size = { w = 640; h = 480; };
  ratio = 1.50;
  mask = 0x00ff;
  big = 5L;
  on = TRUE;
};
ports = [ 80, 443 ];
books = (
  { title = "A" "B"; }, # first
  { title = "C"; }
);
`;

function after(text, change, options) {
  const config = Config.parse(text, options);
  change(config);
  return config.toString();
}

test("paths are libconfig's, and names match in letter case", () => {
  const config = Config.parse(SAMPLE);
  const found = ["window.size.w", "window/size:h", "books.[1].title", "books.0.title", "ports[1]", "window.[1]"];
  expect(found.map((path) => config.lookup(path))).toEqual([640, 480, "C", "AB", 443, 1.5]);
  const absent = ["Version", "version.x", "ports.[2]", "ports.[-1]", "ports.length", "ports.1e0", "constructor"];
  expect(absent.filter((path) => config.has(path) || config.remove(path) !== undefined)).toEqual([]);
  expect(config.lookup()).toEqual(parseLibconfig(SAMPLE));
  expect(config.toString()).toBe(SAMPLE);
});

test("typed look-ups give undefined for another type, unless numbers may be converted", () => {
  const text = 'i = 7; l = 5000000000; f = 2.9; s = "7"; b = false; p = 0xFFFFFFFF;';
  const table = (config) =>
    ["Int", "Int64", "Float", "String", "Bool"].map((type) =>
      config.keys().flatMap((key) => config[`lookup${type}`](key) ?? []),
    );
  const [l, p] = [5e9, 2 ** 32 - 1];
  expect(table(Config.parse(text))).toEqual([[7, p], [7n, BigInt(l), BigInt(p)], [2.9], ["7"], [false]]);
  const converting = table(Config.parse(text, { autoConvert: true }));
  expect([converting[0], converting[2]]).toEqual([
    [7, 2, p],
    [7, l, 2.9, p],
  ]);
});

test("it describes a setting", () => {
  const config = Config.parse(SAMPLE, { file: "app.cfg" }).set("window.new", 1);
  const types = config.keys("window").map((key) => config.typeOf(`window.${key}`));
  expect(types).toEqual(["group", "float", "int", "int64", "boolean", "int"]);
  expect([config.typeOf("ports"), config.typeOf("books"), config.formatOf("window.mask")]).toEqual([
    "array",
    "list",
    "hex",
  ]);
  expect(config.sourceOf("ports")).toEqual({ file: "app.cfg", line: 14 });
});

test.each([
  ["window.ratio", 2, "ratio = 1.50", "ratio = 2.0"],
  ["window.ratio", 1.5, "", ""],
  ["window.mask", 171, "0x00ff", "0x00ab"],
  ["window.mask", 0xff0000ff, "0x00ff", "0xff0000ff"],
  ["window.mask", -1, "0x00ff", "-1"],
  ["window.big", 6, "5L", "6L"],
  ["version", false, '"1.0"', "false"],
  ["window.size.d", 1n, "480; }", "480; d = 1L; }"],
  ["window.a.b", "x", "TRUE;\n", 'TRUE;\n  a = {\n    b = "x";\n  };\n'],
  ["ports.[2]", 8080, "443", "443, 8080"],
  ["ports.[1]", 2 ** 40, "80, 443", "80L, 1099511627776L"],
  ["ports", [1, 2.5], "80, 443", "1.0, 2.5"],
  ["books.[2].title", "D", '"C"; }', '"C"; },\n  { title = "D"; }'],
  ["books", [{ title: "AB" }, { title: "E" }], '"C"', '"E"'],
])("setting %s to %p changes nothing else", (path, value, before, now) => {
  const text = after(SAMPLE, (config) => config.set(path, value));
  expect(text).toBe(SAMPLE.replace(before, now));
  expect(readByLibconfig(text)).toBeTruthy();
});

test("a group that is looked up, changed and set again keeps its comments", () => {
  const text = after(SAMPLE, (config) => {
    const { big, ...window } = config.lookup("window");
    config.set("window", { ...window, on: false });
  });
  expect(text).toBe(SAMPLE.replace("  big = 5L;\n  on = TRUE", "  on = false"));
});

test("the type and format can be chosen", () => {
  const config = new Config({ plain: [1, 2] })
    .set("list", [1, 2], { type: "list" })
    .set("floats", [1, 2], { type: "float" })
    .set("long", 1, { type: "int64", format: "hex" })
    .set("mode", 0o644, { format: "octal" })
    .append("names", "a")
    .append("names", "b");
  expect(config.toString()).toBe(
    'plain = [ 1, 2 ];\nlist = ( 1, 2 );\nfloats = [ 1.0, 2.0 ];\nlong = 0x1L;\nmode = 0o644;\nnames = [ "a", "b" ];\n',
  );
});

test("remove returns the value, and later items move down", () => {
  const config = Config.parse(SAMPLE);
  expect([config.remove("ports.[0]"), config.remove("window.size")]).toEqual([80, { w: 640, h: 480 }]);
  expect(config.toString()).toBe(SAMPLE.replace("80, ", "").replace(/ {2}size = .*\n/, ""));
  expect(after("a = 1; a = 2; b = 3;", (each) => each.remove("a"), { allowOverrides: true })).toBe("b = 3;");
  expect(after(SAMPLE, (each) => each.clear())).toBe("");
});

test.each([
  ["", 1, {}, /must be the name of a setting/],
  ["version.x", 1, {}, /"version" is a single value/],
  ["ports.[3]", 1, {}, /an index from 0 to 2/],
  ["ports.[0]", "x", {}, /an array holds single values of one type/],
  ["new", [1, "x"], { type: "array" }, /an array holds/],
  ["new.bad name", 1, {}, /cannot be a libconfig name/],
  ["true", 1, {}, /cannot be a libconfig name/],
  ["new", "a\0", {}, /NUL/],
  ["new", Number.NaN, {}, /no way to write NaN/],
  ["new", 2n ** 63n, {}, /does not fit in 64 bits/],
  ["new", 2 ** 31, { type: "int" }, /does not fit in 32 bits/],
  ["new", 1.5, { type: "int" }, /cannot have the type int/],
  ["new", undefined, {}, /undefined cannot be a setting/],
  ["new", 1, { format: "roman" }, /format must be one of/],
  ["a.".repeat(101), 1, {}, /more than 100 levels/],
])("setting %p to %p is refused, and changes nothing", (path, value, options, message) => {
  const config = Config.parse(SAMPLE);
  expect(() => config.set(path, value, options)).toThrow(message);
  expect(() => config.set(path, value, options)).toThrow(expect.objectContaining({ code: "argument" }));
  expect(config.toString()).toBe(SAMPLE);
});

test("a syntax error carries its file, line and reason", () => {
  const parse = () => Config.parse("a = 1;\na = 2;", { file: "x.cfg" });
  for (const kind of [ConfigError, OsdError]) expect(parse).toThrow(kind);
  const reason = 'duplicate setting name "a", first set at x.cfg:1';
  expect(parse).toThrow(expect.objectContaining({ code: "config", file: "x.cfg", line: 2, reason }));
});

test("outer braces are kept, and can be added or dropped", () => {
  const config = Config.parse("# head\n{\n\ta = 1; # one\n}").set("b", 2);
  expect([config.explicitBraces, config.toString()]).toEqual([true, "# head\n{\n\ta = 1; # one\n\tb = 2;\n}"]);
  config.explicitBraces = false;
  expect(config.toString()).toBe("# head\na = 1; # one\nb = 2;\n");
  config.explicitBraces = true;
  expect(config.toString()).toBe("{\n  # head\n  a = 1; # one\n  b = 2;\n}\n");
});

test("writer options lay out the whole document, or just what is new", () => {
  const options = { tabWidth: 0, semicolons: false, colonForGroups: true, braceOnNewLine: true, defaultFormat: "hex" };
  const text = Config.parse(SAMPLE).toString(options);
  expect(text).toStartWith(
    '# Top\nversion = "1.0" // why\n\nwindow :\n{\n\t/* size */\n\tsize :\n\t{\n\t\tw = 0x280\n',
  );
  expect(text).toEndWith('books = (\n\t{\n\t\ttitle = "A" "B"\n\t}, # first\n\t{\n\t\ttitle = "C"\n\t}\n)\n');
  expect(readByLibconfig(text)).toEqual(readByLibconfig(SAMPLE));
  expect(after("a=1;", (config) => config.set("b.c", 16), { ...options, colonForValues: true })).toBe(
    "a=1;\nb :\n{\n\tc : 0x10\n}\n",
  );
  const floats = (format) => Config.parse("f = [ 3.14159, 1.5e-7, 1e21 ];").toString(format);
  expect(floats({ floatPrecision: 2 })).toBe("f = [ 3.14, 0.0, 1000000000000000000000.0 ];\n");
  expect(floats({ scientific: false })).toContain("3.14159, 0.00000015, ");
  expect(floats({ scientific: true, floatPrecision: 2 })).toBe("f = [ 3.1, 1.5e-7, 1e+21 ];\n");
});

test("an include stays until a setting in it changes or the file moves", () => {
  const home = scratch();
  put(`${home}/parts/a.cfg`, "a = 1; # from a");
  put(`${home}/parts/b.cfg`, "b = 2;\n");
  const own = 'g = {\n@include "parts/a.cfg"\n};\n';
  const config = Config.fromFile(put(`${home}/main.cfg`, own)).set("c", 3);
  expect([config.toString(), config.sourceOf("g.a").file]).toEqual([`${own}c = 3;\n`, `${home}/parts/a.cfg`]);
  config.save(`${home}/other/main.cfg`);
  expect(Config.fromFile(`${home}/other/main.cfg`).lookup()).toEqual({ g: { a: 1 }, c: 3 });
  config.set("g.a", 5).save();
  expect(readFileSync(`${home}/main.cfg`, "utf8")).toBe("g = {\na = 5; # from a\n\n};\nc = 3;\n");
  expect(readFileSync(`${home}/parts/a.cfg`, "utf8")).toBe("a = 1; # from a");
  const includeDir = `${home}/parts`;
  expect(Config.parse('@include "b.cfg"', { includeDir }).lookup()).toEqual({ b: 2 });
  const include = () => readdirSync(includeDir).sort();
  expect(Config.parse('@include "*"', { includeDir, include }).lookup()).toEqual({ a: 1, b: 2 });
});

test.each([
  ["a byte-order mark and CRLF", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["Windows-1252", (text) => Buffer.from(text, "latin1")],
])("save keeps %s, the mode and the links", (_, encode) => {
  const home = scratch();
  const file = put(`${home}/real.cfg`, encode('a = "café";\n'), 0o640);
  symlinkSync(file, `${home}/link.cfg`);
  linkSync(file, `${home}/hard.cfg`);
  Config.fromFile(`${home}/link.cfg`).set("b", "é").save();
  expect(readFileSync(`${home}/hard.cfg`)).toEqual(encode('a = "café";\nb = "é";\n'));
  expect(statSync(file).mode & 0o777).toBe(0o640);
});

test("a document with no file needs one to be saved", () => {
  expect(() => new Config().save()).toThrow("the file must be a path, not undefined");
});

describe.skipIf(!CORPUS)("libconfig's own test files", () => {
  const folder = `${CORPUS}/libconfig`;
  test.each(CORPUS ? readdirSync(folder).filter((name) => name.startsWith("input_")) : [])("%s", (name) => {
    const config = Config.fromFile(`${folder}/${name}`);
    expect(config.toString()).toBe(readFileSync(`${folder}/${name}`, "utf8"));
    expect(parseLibconfig(config.toString({ tabWidth: 4 }))).toEqual(config.lookup());
  });
});
