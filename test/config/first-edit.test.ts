// A first edit does what it says, and `check` names whatever will surprise.
import { expect, test } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import { editor } from "../support/editor.ts";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { Picture } from "../support/picture.ts";

const CONFIG = ".config/osd/config.toml";

async function card(me, line = "65", ...options) {
  const words = ["bar", "-q", "--png", "card.png", "--screen", "640x360", ...options];
  expectSuccess(await me.run(words, { input: `${line}\n` }));
  return Picture.load(`${me.home}/card.png`);
}

test("with no file named, the actions use the usual one", async () => {
  const me = editor();
  expect(await me.printed("check")).toContain("built-in settings apply");
  expect(await me.printed("get", "theme")).toBe("dark\n");
  await me.printed("set", "theme", "light");
  expect(readFileSync(`${me.home}/${CONFIG}`, "utf8")).toBe('theme = "light"\n');
  expect([await me.printed("get", "theme"), await me.printed("check")]).toEqual(["light\n", ""]);
  await me.printed("unset", "theme");
  expect(await me.printed("get", "theme")).toBe("dark\n");
  // A forgotten value does not turn the file's name into a key.
  expectOneLine(await me.config("set", "styles.cfg", "default.radius"), /give \[FILE\] PATH VALUE/);
  expectOneLine(await me.config("get", "styles.cfg"), /give \[FILE\] PATH/);
});

test("init writes a file that changes nothing, whose every line works, and never overwrites", async () => {
  const me = editor();
  const before = await card(me);
  await me.printed("init");
  const starter = readFileSync(`${me.home}/${CONFIG}`, "utf8");
  expect((await card(me)).differences(before)).toBe(0);
  await me.printed("check", me.file("all.toml", starter.replace(/^# (?=\w+ = |\[)/gm, "")));
  expectOneLine(await me.config("init"), /exists already/);
  const other = editor();
  other.file(".config/osd/config.cfg", "step = 2;\n");
  expectOneLine(await other.config("init"), /config.cfg exists already/);
  expect(existsSync(`${other.home}/${CONFIG}`)).toBe(false);
});

test.each([
  ["default.timeout", "3000", []],
  ["card.timeout", "3000", []],
  ["Square", "{ timeout = 3000 }", ["-s", "square"]],
])("setting %s in a new table keeps the look", async (path, value, options) => {
  const me = editor();
  const before = await card(me, "65", ...options);
  await me.printed("set", path, value);
  expect((await card(me, "65", ...options)).differences(before)).toBe(0);
  await me.printed("check");
});

test("a new table keeps the look of xob's default style, and xob's own file gets no inherit", async () => {
  const me = editor();
  await me.printed("set", ".config/xob/styles.cfg", "default.thickness", "40");
  expect(JSON.parse(await me.json(".config/xob/styles.cfg"))).toEqual({ default: { thickness: 40 } });
  const before = await card(me);
  await me.printed("set", "default.timeout", "3000");
  expect((await card(me)).differences(before)).toBe(0);
});

test("a card that inherits from light is light", async () => {
  const me = editor();
  const light = await card(me, "65", "-s", "light");
  me.file(CONFIG, '[card]\ninherit = "light"\n');
  expect((await card(me)).differences(light)).toBe(0);
});

test.each([
  ['[card]\nanchor = "top"', /:1: .*no inherit.*inherit = "card"/],
  ["[notice]\ntimeout = 1", /:1: .*inherit = "notice"/],
  ['[theme]\nname = "light"', /:1: a table named "theme" is a style/],
  ['[default]\ninherit = "card"\ntheme = "light"', /:3: unknown key "theme".*top of the file/],
  ['timeout = 9\n[card]\ninherit = "card"\ntimeout = 5', /:1: timeout has no effect on the card/],
  ['theme = "nord"\n[default]\norientation = "vertical"', /:1: theme has no effect.*inherit = "card"/],
  ['position = "top"', /:1: unknown key "position".*did you mean "anchor"/],
  ["thickness = 3", /:1: .*set default.thickness/],
  ['[[rules]]\nstyle = "eror"', /:2: unknown style "eror"; did you mean "error"/],
  ['[[commands]]\nname = "a"\ncommand = "b"\nstyle = "sqare"', /:4: unknown style "sqare"/],
  ['font = "No Such Face 12"', /:1: the font "No Such Face 12" is not installed/],
  ['[a]\nfont = "nosuch:size=9"', /:2: the font "nosuch:size=9" is not installed/],
  ['[[rules]]\nfont = "DejaVu\u00a0Sans"', /:2: the font .* no-break space/],
  ['foreground = "#222222"', /:1: text will be hard to read/],
])("check names the surprise in %j", async (text, note) => {
  const me = editor();
  me.file(CONFIG, `${text}\n`);
  const { status, stderr } = await me.config("check");
  expect([status, stderr]).toEqual([0, expect.stringMatching(note)]);
});

test("doctor gives the same note with its fix", async () => {
  const me = editor();
  me.file(CONFIG, '[card]\nanchor = "top"\n');
  const report = (await me.run(["doctor"])).stdout.replace(/\s+/g, " ");
  expect(report).toMatch(/config.toml:1: .* no inherit.* fix: add the line inherit = "card"/);
});

test("a theme's font is checked with the config, and a theme file by itself", async () => {
  const me = editor();
  me.file(CONFIG, 'theme = "mine"\n');
  const theme = me.file(".config/osd/themes/mine.toml", 'font = "No Such Face"\nborder = "red"\n');
  expect((await me.config("check")).stderr).toMatch(/^\S+config.toml:1: the font "No Such Face".*\n$/);
  await me.printed("set", theme, "font", "Sans");
  await me.printed("check", theme);
  expectOneLine(await me.config("set", theme, "critical", "rde"), /critical must be a colour/);
});

test("fonts that are installed, and a whole style, draw no note", async () => {
  const me = editor();
  const fonts = ["DejaVu Sans Bold 12", "monospace:size=9", "DejaVu Sans-12", "Sans", "fixed", "-*-helvetica-*"];
  const styles = fonts.map((font, index) => `[s${index}]\nfont = "${font}"\n`).join("");
  me.file(CONFIG, `[default]\norientation = "vertical"\n${styles}`);
  await me.printed("check");
});

test("set warns of a key or a font that will do nothing, and refuses an unknown theme", async () => {
  const me = editor();
  expect(await me.config("set", "bg", "white")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/saved, but unknown key "bg".*did you mean "background"/),
  });
  expect((await me.config("set", "font", "No Such Face")).stderr).toMatch(/saved, but the font .* not installed/);
  expectOneLine(await me.config("set", "theme", "ligth"), /unknown theme "ligth"; did you mean "light"/);
  me.file("broken.toml", "\naccent = 7\n");
  expectOneLine(await me.config("set", "theme", "./broken.toml"), /broken.toml:2: accent must be a colour/);
});

test.each([
  ["a.toml", "anchor = top right # here", 'anchor = "top right"'],
  ["a.toml", "accent = #ff8800", 'accent = "#ff8800"'],
  ["a.cfg", "theme = light;", 'theme = "light"'],
])("%s: %s asks for quotes", async (name, line, mended) => {
  const me = editor();
  expectOneLine(
    await me.config("check", me.file(name, `step = 2\n${line}\n`)),
    `:2: syntax error: text needs quotes, as in ${mended}`,
  );
});

test("a word too many for osd styles is named", async () => {
  const { status, stdout, stderr } = await editor().run(["styles", "card", "extra", "junk"]);
  expect([status, stdout, stderr]).toEqual([
    0,
    expect.stringContaining("[card]"),
    expect.stringContaining('"extra junk"'),
  ]);
});
