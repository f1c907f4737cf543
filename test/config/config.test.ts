// `osd config`, and the formats behind it.
import { describe, expect, test } from "bun:test";
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { editor } from "../support/editor.ts";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { Picture } from "../support/picture.ts";
import { GREEN, probeStyle } from "../support/probe-style.ts";
import { CORPUS } from "../support/process.ts";

describe.skipIf(!CORPUS)("other people's files", () => {
  const libconfig = (name) => `${CORPUS}/libconfig/${name}`;

  test.each([0, 1, 2, 3, 4, 5, 6])("libconfig's input_%d has the values of its output", async (number) => {
    const { json } = editor();
    expect(await json(libconfig(`input_${number}.cfg`))).toBe(await json(libconfig(`output_${number}.cfg`)));
  });

  test.each([0, 1])("libconfig's bad_input_%d fails on its line", async (number) => {
    const [, line, cause] = /(\d+) (.*)/.exec(readFileSync(libconfig(`parse_error_${number}.txt`), "utf8"));
    const result = await editor().config("check", libconfig(`bad_input_${number}.cfg`));
    expectOneLine(result, new RegExp(`bad_input_${number}.cfg:${line}: ${cause}`));
  });

  test("libconfig's other files", async () => {
    const { config, printed, json } = editor();
    expectOneLine(await config("check", libconfig("override_setting.cfg")), /duplicate setting name/);
    expect(await printed("get", libconfig("strings.cfg"), "escape_seqs.dquote")).toBe('abc"def"\n');
    expect(JSON.parse(await json(libconfig("binhex.cfg")))).toMatchObject({
      hex_bigint: 0x1ffffffff,
      mixed: [1, 2, 3],
    });
    expect(await json(libconfig("nesting.cfg"))).toStartWith("{");
  });

  test.each(["barrette", "wob"])("%s's files pass the check", async (tool) => {
    const { config } = editor();
    for (const name of readdirSync(`${CORPUS}/${tool}`))
      expect((await config("check", `${CORPUS}/${tool}/${name}`)).status).toBe(0);
  });
});

test("get prints every kind of libconfig value bare", async () => {
  const { file, printed } = editor();
  file("sub/more.cfg", "included = 3;");
  file(
    "all.cfg",
    String.raw`{ // one
    big = 9223372036854775807L; hex : 0xFF, bin = 0b101 oct = 0o17; /* two */ half = .5; whole = 2.0; # three
    yes = TRUE; words = "a\tb" " \x41"; list = ( 1, { deep = [ "x", "y" ]; } );
    @include "sub/more.cfg"
  }`,
  );
  const values = {
    big: "9223372036854775807",
    hex: 255,
    bin: 5,
    oct: 15,
    half: 0.5,
    whole: "2.0",
    yes: true,
    words: "a\tb A",
    "list.1.deep.[1]": "y",
    included: 3,
  };
  for (const [path, value] of Object.entries(values)) expect(await printed("get", "all.cfg", path)).toBe(`${value}\n`);
  file("again.cfg", await printed("convert", "all.cfg", "--to", "libconfig"));
  expect(await printed("convert", "again.cfg", "--to", "libconfig")).toMatch(
    /807L;\nhex = 0xFF;.*whole = 2\.0;.*list = \(/s,
  );
});

test.each([
  [
    "a.cfg",
    'mine = {\n  thicknes = 3;\n  radius = "x";\n  color = { normal = { fg = "nocolour"; }; };\n};',
    [/^a.cfg:2: .*did you mean "thickness"/, /^a.cfg:3: radius must be a number/, /^a.cfg:4: fg must be a colour/],
  ],
  [
    "a.toml",
    '[default]\ninherit = "crad"\n\n[[commands]]\nname = "a"\ncommand = "b"\nregex = "("',
    [/^a.toml:2: .*did you mean "card"/, /^a.toml:7: bad regex/],
  ],
  ["a.toml", "step = 5\nlimit = = 1", [/^a.toml:2: syntax error/]],
  [
    "wob.ini",
    "width = 100\nhieght = 3\nbar_color = zz",
    [/^wob.ini:2: .*did you mean "height"/, /^wob.ini:3: bar_color must be/],
  ],
  ["osdServer.config", "# rules\ntext _#_ mail _#_ 1 2", [/^osdServer.config:2: a text rule needs eight numbers/]],
])("check names each fault in %s", async (name, text, faults) => {
  const { file, config } = editor();
  file(name, text);
  const { status, stderr } = await config("check", name);
  expect(stderr.trimEnd().split("\n")).toEqual(faults.map((fault) => expect.stringMatching(fault)));
  expect(status).toBe(1);
});

test.each([
  [
    "a.cfg",
    "# mine\r\nbar = {\r\n\tsize = 3; // small\r\n\told = 1;\r\n};\r\n",
    '# mine\r\nbar = {\r\n\tsize = -20; // small\r\n\tlabel = "#ff0000";\r\n};\r\n',
  ],
  [
    "a.toml",
    "# mine\n[bar]\nsize   = 3 # small\nold = 1\n\n[other]\n",
    '# mine\n[bar]\nsize   = -20 # small\nlabel = "#ff0000"\n\n[other]\n',
  ],
])("set and unset keep the layout, mode and link of %s, and replace it whole", async (name, before, after) => {
  const { home, file, printed } = editor();
  const real = file(`dotfiles/${name}`, before);
  chmodSync(real, 0o640);
  symlinkSync(real, `${home}/${name}`);
  const { ino } = statSync(real);
  await printed("set", name, "bar.size", "-20");
  expect(statSync(real).ino).not.toBe(ino);
  await printed("set", name, "bar.label", "#ff0000");
  await printed("unset", name, "bar.old");
  expect(readFileSync(real, "utf8")).toBe(after);
  expect([statSync(real).mode & 0o777, lstatSync(`${home}/${name}`).isSymbolicLink()]).toEqual([0o640, true]);
  expect(readdirSync(`${home}/dotfiles`)).toEqual([name]);
});

test("an edit that cannot be made leaves the file alone", async () => {
  const { file, config } = editor();
  const text = '[[commands]]\nname = "a"\n[bar]\nsize = 3\n';
  const path = file("a.toml", text);
  expectOneLine(await config("set", "a.toml", "bar.size.deeper", "1"), /inside a single value/);
  expectOneLine(await config("set", "a.toml", "commands.1", "7"), /left as it is/);
  expectOneLine(await config("unset", "a.toml", "bar.sise"), /did you mean "size"/);
  expect(readFileSync(path, "utf8")).toBe(text);
});

const SAVED = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "big-endian UTF-16 with no mark": (text) => Buffer.from(text, "utf16le").swap16(),
  "Windows-1252": (text) => Buffer.from(text.replaceAll("€", "\x80"), "latin1"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
};

test.each(Object.entries(SAVED))("a file saved with %s is read, and written back so", async (_, saved) => {
  const { file, printed } = editor();
  for (const name of ["a.cfg", "a.toml"]) {
    const path = file(name, saved('label = "Café €"\nsize = 1\n'));
    expect(await printed("get", name, "label")).toBe("Café €\n");
    await printed("set", name, "size", "2");
    expect(readFileSync(path)).toEqual(Buffer.from(saved('label = "Café €"\nsize = 2\n')));
  }
});

test.each([
  ["deep.cfg", `a = ${"(".repeat(200_000)}`, /deep.cfg:1: nested more than 100/],
  ["deep.toml", `a = ${"[".repeat(200_000)}`, /deep.toml:1: /],
  ["dots.toml", `${"a.".repeat(200_000)}a = 1`, /dots.toml:1: nested more than 100/],
  ["long.toml", `[${"t".repeat(1e6)}]\nradius = [${"1,".repeat(2e5)}]`, /long.toml:2: radius must be/],
  ["big.cfg", "#".repeat(5 * 2 ** 20), /big.cfg: .*limit of 4 MiB/],
  ["self.cfg", '@include "self.cfg"', /self.cfg:1: @include cycle/],
  ["lost.cfg", '\n@include "nowhere.cfg"', /lost.cfg:2: .*nowhere.cfg/],
  ["wide.cfg", "a = 9223372036854775808;", /does not fit in 64 bits/],
])("%s is refused in one line", async (name, text, cause) => {
  const { file, config } = editor();
  file(name, text);
  expectOneLine(await config("check", name), cause);
});

test("our file comes before xob's, in either format, and path says which are in use", async () => {
  const { home, file, run, printed } = editor();
  const filled = async () => {
    expectSuccess(await run(["bar", "--png", "bar.png", "--screen", "640x360"], { input: "100\n" }));
    return (await Picture.load(`${home}/bar.png`)).bounds(GREEN);
  };
  file(".config/xob/styles.cfg", probeStyle());
  expect(await filled()).toMatchObject({ width: 400, height: 20 });
  const ours = file(".config/osd/config.cfg", probeStyle().replace("400", "300"));
  expect(await filled()).toMatchObject({ width: 300 });
  file(".config/osd/config.toml", (await printed("convert", ours, "--to", "toml")).replace("300", "200"));
  expect(await filled()).toMatchObject({ width: 200, height: 20 });
  expect(await printed("path")).toMatch(
    /^osd +\S+config.toml +in use\nxob +\S+styles.cfg +in use\nbarrette +\S+ +not found/,
  );
});

test("a stray byte spoils nothing else, and INI values may be quoted or have a comment", async () => {
  const { file, printed } = editor();
  file("a.cfg", Buffer.concat([Buffer.from('label = "Déjà vu"; # '), Buffer.of(0xff)]));
  expect(await printed("get", "a.cfg", "label")).toBe("Déjà vu\n");
  file("b.cfg", Buffer.from('label = "\x93CAF\xc9\x94";', "latin1"));
  expect(await printed("get", "b.cfg", "label")).toBe("“CAFÉ”\n");
  file("wob.ini", 'width = "300" # wide\nbar_color = #ff0000 ; red');
  expect(JSON.parse(await printed("convert", "wob.ini", "--to", "json"))).toEqual({
    width: "300",
    bar_color: "#ff0000",
  });
});
