// Themes as data: the derived colours, the files that people bring, and those that are refused.
import { expect, test } from "bun:test";
import { symlinkSync } from "node:fs";
import fc from "fast-check";
import { faded, themeColor } from "../../lib/render/color.ts";
import { contrast } from "../../lib/render/contrast.ts";
import { referenceOf } from "../../lib/render/resource-color.ts";
import { DARK_COLORS } from "../../lib/render/theme-colors.ts";
import { builtInThemes } from "../../lib/settings/builtin.ts";
import { loadSettings } from "../../lib/settings/settings.ts";
import { textColor } from "../../lib/widgets/status-cell.ts";
import { asBackdrop, buttonColor, themeColors } from "../../lib/widgets/theme.ts";
import { must, put, scratch } from "../support/process.ts";

/** `files` lie beside the config. */
function load(config, files = {}, folder = scratch()) {
  for (const [name, content] of Object.entries(files)) put(`${folder}/${name}`, content);
  const problems = [];
  const theme = loadSettings([put(`${folder}/config.toml`, config)], problems).theme();
  return { theme, colors: themeColors(theme.colors, (color) => color), messages: problems.map((each) => each.message) };
}

const rgb = (color) => color & 0xffffff;

test("contrast is WCAG's, over the worse wallpaper", () => {
  expect(contrast(0xff000000, 0xffffffff)).toBeCloseTo(21);
  expect(contrast(0xff767676, 0xffffffff)).toBeCloseTo(4.54, 2);
  expect(contrast(0xffffffff, 0x00000000)).toBe(1);
});

test("the dark theme is the default look exactly", () => {
  expect(load('theme = "dark"').colors).toEqual(DARK_COLORS);
});

test.each(builtInThemes().map(({ name }) => name))("all text of %s has a contrast of 4.5", (name) => {
  const { colors: c, messages } = load(`theme = "${name}"`);
  const resolve = (color) => c[referenceOf(color)?.role] ?? color;
  const inPanel = (cell) => textColor({ text: "", ...cell }, themeColor("foreground"), resolve);
  const pairs = {
    dim: [c.dim_text, c.background],
    button: [c.foreground, c.background, buttonColor(c.foreground, false)],
    hovered: [c.foreground, c.background, c.hover],
    criticalHovered: [c.critical_text, c.critical_background, c.critical_hover],
    focusedWorkspace: [inPanel({ pill: themeColor("accent") }), c.accent],
    urgentWorkspace: [inPanel({ pill: themeColor("warning") }), c.warning],
    lowBattery: [inPanel({ color: themeColor("warning") }), c.background],
    text: [c.foreground, c.background],
    body: [faded(c.foreground, 0.85), c.background],
    muted: [c.muted_text, c.background],
    overflow: [c.warning_text, c.background],
    message: [c.foreground, c.message_background],
    outlined: [c.foreground, c.outline],
    error: [c.error_text, c.error_background],
    criticalBody: [faded(c.critical_text, 0.85), c.critical_background],
  };
  expect(Object.keys(pairs).filter((each) => contrast(...pairs[each]) < 4.5)).toEqual([]);
  expect(contrast(c.accent, c.background)).toBeGreaterThan(3);
  expect(messages).toEqual([]);
});

test("any background that is set alone gets text that can be read", () => {
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 0xffffff }), (value) => {
      const { foreground, muted_text, background } = themeColors(
        [{ background: 0xff000000 + value, opacity: 1 }],
        Number,
      );
      expect(
        Math.min(...[foreground, muted_text].map((text) => contrast(text, asBackdrop(background)))),
      ).toBeGreaterThan(4.49);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("the config's keys win over the theme, and a theme over its parent", () => {
  const files = { "mine.toml": 'inherit = "Nord"\naccent = "red"\nfont = "A"\nradius = 3' };
  const { theme, colors } = load('theme = "mine.toml"\nforeground = "#ffffff"\nopacity = 0.5\nradius = 0', files);
  expect([colors.background, colors.accent, colors.foreground]).toEqual([0x802e3440, 0xffff0000, 0xffffffff]);
  expect(theme).toMatchObject({ font: "A", radius: 0 });
});

test("a no-break space in a theme's font reads as a space", () => {
  expect(load('theme = "a.toml"', { "a.toml": 'font = "DejaVu\u00a0Serif"' }).theme.font).toBe("DejaVu Serif");
});

const OWN = '# Café\nbackground = "#001122"\nforeground = "#eeddcc"\naccent = "#1e2030"\n';
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
const BASE16 = ["base00: 001122", 'base05: "EEDDCC"', "base08: ff0000", "base09: '#ff8800'", "base0D: 1e2030"];
const PYWAL = {
  special: { background: "#001122", foreground: "#eeddcc" },
  colors: { color4: "#1e2030" },
  alpha: "100",
};

test.each([
  ["a.toml", OWN],
  ["a.toml", `\ufeff${OWN.replaceAll("\n", "\r\n")}`],
  ["a.toml", utf16(OWN)],
  ["a.toml", Buffer.from(OWN, "latin1")],
  ["A.TOML", OWN.toUpperCase()],
  ["a.cfg", OWN.replaceAll('"\n', '";\n')],
  ["a.yaml", `scheme: "Old"\nauthor: Zoë\n${BASE16.join("\n")}\n`],
  ["a.yml", utf16(`system: base16\r\npalette:\r\n  ${BASE16.join("\r\n  ")}\r\n`)],
  ["colors.json", JSON.stringify(PYWAL, undefined, 4)],
])("%s, way %#, gives the same colours", (name, content) => {
  const { colors, messages } = load(`theme = "${name}"`, { [name]: content });
  expect(messages).toEqual([]);
  expect([colors.background, colors.foreground, colors.accent].map(rgb)).toEqual([0x001122, 0xeeddcc, 0x1e2030]);
});

const chain = Object.fromEntries(Array.from({ length: 30 }, (_, n) => [`${n}.toml`, `inherit = "${n + 1}.toml"`]));

test.each([
  ["a.toml", { "a.toml": `# ${"x".repeat(70_000)}` }, /config.toml:1: .*a.toml.*limit of 64 KiB/],
  ["a.json", { "a.json": "[".repeat(30_000) }, /a.json:1: nested more than 100/],
  ["a.toml", { "a.toml": 'inherit = "a.toml"' }, /a.toml:1: the theme "a.toml" inherits from itself/],
  ["a.toml", { "a.toml": 'inherit = "./b.toml"', "b.toml": 'inherit = "a.toml"' }, /b.toml:1: .*inherits from itself/],
  ["a.cfg", { "a.cfg": '@include "a.cfg"\n' }, /a.cfg:1: /],
  ["0.toml", chain, /inherits through more than 10/],
  ["config.toml", {}, /config.toml:1: a config cannot be its own theme/],
  ["a.toml", { "a.toml": "answer = 42" }, /a.toml:1: this is not a theme/],
  ["a.toml", { "a.toml": '\naccent = "theme:accent"' }, /a.toml:2: accent must be a colour/],
  ["a.yml", { "a.yml": "base00: '000000'" }, /a.yml:1: this theme lacks base05/],
  ["gone.toml", {}, /config.toml:1: the theme .*gone.toml does not exist/],
  ["nord\u00a0x", {}, /no-break space/],
])("the theme %s is refused, case %#", (name, files, cause) => {
  const { colors, messages } = load(`theme = "${name}"`, files);
  expect([messages, colors]).toEqual([[expect.stringMatching(cause)], DARK_COLORS]);
});

test("a FIFO or a device is never opened", async () => {
  const folder = scratch();
  await must(["mkfifo", `${folder}/a.toml`]);
  symlinkSync("/dev/zero", `${folder}/b.toml`);
  for (const name of ["a.toml", "b.toml"])
    expect(load(`theme = "${name}"`, {}, folder).messages).toEqual([expect.stringContaining("not a regular file")]);
});

test("any theme file gives colours or a message, never an exception", () => {
  const folder = scratch();
  const name = fc.constantFrom("background", "accent", "opacity", "inherit", "base00", "palette", "special", "font");
  const value = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom("#123456", "none", "xrdb:a", "light", 0.5));
  fc.assert(
    fc.property(fc.dictionary(name, value), (tree) => {
      const { colors } = load('theme = "a.json"', { "a.json": JSON.stringify(tree) }, folder);
      expect(Object.values(colors).every((color) => Number.isInteger(color) && color >= 0)).toBe(true);
    }),
    { seed: 1, numRuns: 200 },
  );
});
