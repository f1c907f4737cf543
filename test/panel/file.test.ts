// The panel's file: every key of bar-config, its five formats, and its faults.
import { expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { ACTIONS } from "../../lib/panel/component-settings.ts";
import { spelt } from "../../lib/settings/read.ts";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { examples } from "../support/manual.ts";
import { BACK, BLUE, bareDesktop, drawn, GREEN, HEIGHT, RED } from "../support/panel.ts";
import { Picture } from "../support/picture.ts";
import { asleep, CORPUS, must, ROOT } from "../support/process.ts";
import { user } from "../support/user.ts";

/** The box around whatever is not the panel's background. */
const ink = ({ width, height, pixels }, back = BACK) =>
  new Picture(
    width,
    height,
    pixels.map((pixel) => Number(pixel !== back)),
  ).bounds(1);

test("a file that names a missing monitor and no colours is readable, at the bottom of the primary one", async () => {
  const { screen, me } = await bareDesktop();
  await screen.split();
  const file = 'height: 30\nmonitors:\n- { name: "DP-9" }\nleft:\n- { text: "Left" }\ncenter:\n- { name: "clock" }\n';
  const panel = me.start(["panel", "-c", me.file("bar.yml", `${file}right:\n- { text: "RIGHT" }`)]);
  const picture = await screen.restingPicture(panel);
  expect(picture.bounds()).toEqual({ x: 640, y: 690, width: 640, height: 30 });
  for (const x of [640, 930, 1220]) {
    const colors = [...picture.crop({ x, y: 690, width: 60, height: 30 }).colors()];
    expect([Math.min(...colors), Math.max(...colors) > 0xe00000]).toEqual([0x1c1c20, true]);
  }
  expect(panel.stderr).toBe('osd panel: no monitor "DP-9"; using RIGHT\n');
});

test.skipIf(!CORPUS)("bar-config's own files run", async () => {
  const { screen, me } = await bareDesktop();
  const files = readdirSync(`${CORPUS}/panel`).filter((name) => !name.endsWith(".png"));
  expect(files.length).toBeGreaterThan(5);
  for (const name of files) {
    const panel = me.start(["panel", "-c", `${CORPUS}/panel/${name}`]);
    await screen.until((picture) => picture.bounds()?.y === 690, name);
    await asleep(panel.pid);
    await panel.stop();
    expect(panel.stderr.replace(/^.*(no monitor "DVI-1"|unknown component "apps").*\n/gm, "")).toBe("");
    await screen.cleared();
  }
});

test("sizes, offsets, borders and defaults place things as they say", async () => {
  const me = user();
  const boxed = { text: "H", background: "#0000ff" };
  const plain = ink(await drawn(me, { left: [{ text: "H" }] }));
  const moved = ink(await drawn(me, { defaults: { padding: 25, offset_y: -5 }, left: [{ text: "H", offset_x: 3 }] }));
  expect(moved).toEqual({ ...plain, x: plain.x + 18, y: plain.y - 5 });
  const picture = await drawn(
    me,
    {
      height: 300,
      border: { height: 4, color: "#ff0000" },
      defaults: { width: 100 },
      center: [{ ...boxed, settings: { width: 400, offset_x: -30, border: { height: 3, color: "#00ff00" } } }],
      right: [{ text: "", background: "#ffff00" }],
    },
    { size: "1000x400" },
  );
  expect([RED, BLUE, GREEN, 0xffff00].map((color) => picture.bounds(color))).toEqual([
    { x: 0, y: 300, width: 1000, height: 4 },
    { x: 300, y: 0, width: 400, height: 297 },
    { x: 300, y: 297, width: 400, height: 3 },
    { x: 900, y: 0, width: 100, height: 300 },
  ]);
  const inside = picture.crop({ x: 300, y: 0, width: 400, height: 297 });
  expect(ink(inside, BLUE).x).toBeWithin(162, 170);
});

test("an image beside the file is a background, of the panel or of a component", async () => {
  const me = user();
  const file = me.file("bars/a.yml", "background: ./tile.png\nright: [{ background: red.png, width: 50 }]");
  await must(["convert", "-size", "20x30", "xc:lime", "xc:blue", "+append", `${me.home}/bars/tile.png`]);
  await must(["convert", "-size", "4x4", "xc:red", `${me.home}/bars/red.png`]);
  const picture = await drawn(me, file);
  expect([10, 30, 1210].map((x) => picture.at(x, 15))).toEqual([GREEN, BLUE, GREEN]);
  expect(picture.bounds(RED)).toEqual({ x: 1230, y: 0, width: 50, height: HEIGHT });
});

test("each character takes the first font that has it, a component's before the defaults", async () => {
  const me = user();
  const [mono, serif] = ["DejaVu Sans Mono", "DejaVu Serif"].map((name) => ({ name, size: 14 }));
  const set = (text, fonts, usual = []) => drawn(me, { defaults: { fonts: usual }, left: [{ text, fonts }] });
  const inMono = await set("iii", [mono]);
  expect((await set("iii", [{ name: "No Such Face", size: 5 }, mono], [serif])).differences(inMono)).toBe(0);
  expect((await set("iii", [], [{ description: mono.name, size: 14 }])).differences(inMono)).toBe(0);
  expect((await set("iii", [serif], [mono])).differences(inMono)).toBeGreaterThan(0);
  const emoji = { name: "Noto Color Emoji", size: 9 };
  expect((await set("12 #3", [emoji, mono])).differences(await set("12 #3", [mono]))).toBe(0);
  const inSans = await set("12:30", [{ name: "Sans", size: 14 }]);
  expect((await set("12:30", [{ name: "No Such Face", size: 14 }, emoji])).differences(inSans)).toBe(0);
  const width = async (size) => ink(await set("漢", [mono, { name: "Noto Sans CJK JP", size }])).width;
  expect((await width(16)) / (await width(8))).toBeWithin(1.7, 2.3);
});

test("every format, found by its name and however it was saved, draws the same", async () => {
  const yaml = 'position: Top\nbackground: "#101010"\nleft:\n  - { text: Café, padding: 20 }\nright: ~\n';
  const windows = yaml.replaceAll("\n", "\r\n");
  const settings = { position: "top", background: "#101010", left: [{ text: "Café", padding: 20 }] };
  const expected = await drawn(user(), settings);
  for (const [ending, content] of [
    ["yml", `\ufeff${windows}`],
    ["yml", Buffer.from(`\ufeff${windows}`, "utf16le")],
    ["yaml", Buffer.from(yaml.replace("padding", "Padding"), "latin1")],
    ["json", JSON.stringify({ ...settings, right: null })],
    ["toml", 'position = "top"\nbackground = "#101010"\n[[left]]\ntext = "Café"\npadding = 20'],
    ["cfg", 'position = "top"; background = "#101010"; left = ({ text = "Café"; padding = 20; });'],
  ]) {
    const me = user();
    me.file(`.config/osd/panel.${ending}`, content);
    expect((await me.run(["panel", "--png", "a.png", "--screen", "1280x30"])).status).toBe(0);
    expect([ending, (await Picture.load(`${me.home}/a.png`)).differences(expected)]).toEqual([ending, 0]);
  }
});

test("the printed panel is the built-in one, in the card's colours", async () => {
  const me = user();
  const printed = me.file("printed.yml", (await me.run(["panel", "--print"])).stdout);
  expectSuccess(await me.run(["panel", "--png", "usual.png", "--screen", "1280x40"]));
  expectSuccess(await me.run(["bar", "-q", "--png", "card.png"], { input: "50\n" }));
  const [usual, card] = [await Picture.load(`${me.home}/usual.png`), await Picture.load(`${me.home}/card.png`)];
  const beforeTheClock = { x: 0, y: 0, width: 500, height: 40 };
  const copy = await drawn(me, printed, { size: "1280x40" });
  expect(copy.crop(beforeTheClock).differences(usual.crop(beforeTheClock))).toBe(0);
  expect([0, 5].map((down) => card.at(960, card.bounds().y + down))).toEqual([usual.at(300, 32), usual.at(300, 5)]);
});

test("a running panel follows the theme, and keeps white text on a dark background of its own", async () => {
  const { screen, me } = await bareDesktop();
  const left = [{ text: "██" }, { text: "██", background: "#000080" }];
  me.start(["panel", "-c", me.file("bar.json", JSON.stringify({ position: "top", left }))]);
  const letters = (picture) => [15, 55].map((x) => picture.at(x, 15));
  await screen.until((picture) => letters(picture).every((pixel) => pixel === 0xffffff));
  me.file(".config/osd/config.toml", 'theme = "light"');
  const light = await screen.until((picture) => picture.at(600, 15) > 0xe00000);
  const [onTheme, onOwn] = letters(light);
  expect([onTheme < 0x400000, onOwn]).toEqual([true, 0xffffff]);
});

test.each([
  ["height: tall", /:1: height must be a number/],
  ["left:\n  - name: clock\n    foreground: #ff0000", /:3: .*comment/],
  ["left:\n  - name: clok", /:2: unknown component "clok".*"clock"/],
  ["left:\n  - name: volum", /:2: unknown component "volum".*"volume"/],
  ["left:\n  - { command: date +%R }", /:2: command must be a list of words/],
  ["left:\n  - { command: [date], interval: 5 }", /:2: interval must be a number of milliseconds/],
  ["left:\n  - { name: command }", /:2: this entry needs a command/],
  ["\nbackground: gone.png", /:2: background must be .*an image file that exists/],
  ["monitors:\n  - fallback_names: [a]", /:2: this entry needs a name/],
  [`left:\n${"  - text: a\n".repeat(201)}`, /:202: a panel holds at most 200 components/],
])("fault %# is one line, with its place", async (text, cause) => {
  const me = user();
  const { stderr } = await drawn(me, me.file("panel.yml", text), { quiet: false });
  expect(stderr).toMatch(/^osd panel: \S*panel\.yml:[^\n]+\n$/);
  expect(stderr).toMatch(cause);
});

test("a file that is not there, and no display, each end it with one line", async () => {
  expectOneLine(await user().run(["panel", "-c", "gone.yml"]), /gone\.yml/);
  expectOneLine(await user().run(["panel"]), /no display/);
});

test("the manual's file passes the check, and the manual names every component and button", async () => {
  const me = user();
  for (const [, example] of examples("yaml").filter(([place]) => place.startsWith("docs/panel.md")))
    expectSuccess(await me.run(["config", "check", me.file("panel.yml", example)]));
  const page = await Bun.file(`${ROOT}/docs/panel.md`).text();
  const kinds = readdirSync(`${ROOT}/lib/panel/components`).map((name) => name.replace(".ts", ""));
  const names = [...kinds.filter((kind) => kind !== "control"), ...ACTIONS.map(spelt)];
  expect(names.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
