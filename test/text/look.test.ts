// Text, panels and the card, as an X server shows them.
import { describe, expect, test } from "bun:test";
import { truncateSync } from "node:fs";
import { digitMask } from "../../lib/render/digits.ts";
import { expectOneLine } from "../support/expect.ts";
import { WALLPAPER } from "../support/picture.ts";
import { BLUE, GREEN, probeStyle } from "../support/probe-style.ts";
import { must } from "../support/process.ts";
import { user } from "../support/user.ts";
import { xvfb } from "../support/xvfb.ts";

const WHITE = 0xffffff;

async function studio(extra) {
  const screen = await xvfb();
  const me = user({ ...screen.env, ...extra });
  const draw = async (words, input) => {
    const program = me.start(words, { input });
    const picture = await screen.restingPicture(program);
    await program.stop();
    await screen.cleared();
    return Object.assign(picture, { stderr: program.stderr });
  };
  return {
    me,
    draw,
    cat: (text, ...args) => draw(["cat", "-d0", ...args], text),
    show: (...args) => draw(["show", "-t0", ...args]),
    bar: (line, ...args) => draw(["bar", "-t0", ...args], `${line}\n`),
  };
}

describe("text", () => {
  test("by default it is large, smooth, white and outlined in black", async () => {
    const picture = await (await studio()).cat("Hello");
    expect(picture.bounds().height).toBeGreaterThan(28);
    expect(picture.bounds(0).width).toBeGreaterThan(picture.bounds(WHITE).width);
    expect(picture.colors().size).toBeGreaterThan(30);
  });

  test("a font has three kinds of name", async () => {
    const { cat } = await studio();
    const pango = await cat("iiWW", "-f", "DejaVu Sans Mono Bold 16");
    expect((await cat("iiWW", "-f", "DejaVu Sans Mono:size=16:bold")).differences(pango)).toBe(0);
    expect((await cat("iiWW", "-f", "-*-dejavu sans mono-bold-r-*-*-*-160-*-*-*-*-*-*")).differences(pango)).toBe(0);
    expect((await cat("iiWW", "-f", "DejaVu Sans Bold 16")).differences(pango)).toBeGreaterThan(0);
  });

  test("Arabic joins, Hebrew runs right to left, Chinese has glyphs and emoji have colour", async () => {
    const { cat } = await studio();
    expect((await cat("ببببب")).bounds().width).toBeLessThan((await cat("ب")).bounds().width * 3);
    // The lamed comes first and is the only tall letter.
    const hebrew = await cat("לבבבב");
    const { x, y, width } = hebrew.bounds();
    expect(hebrew.crop({ x, y, width, height: 3 }).bounds().x).toBeGreaterThan(width / 2);
    // A box for a missing glyph would be as tall as any other.
    expect((await cat("一")).bounds().height).toBeLessThan((await cat("漢")).bounds().height / 2);
    expect([...(await cat("🔴")).colors()].some((pixel) => pixel >> 16 > 200 && (pixel & 255) < 90)).toBe(true);
  });

  test.each(["Sans 20", "10x20"])("a long line in %s is cut, wrapped or ended in an ellipsis", async (font) => {
    const { cat } = await studio();
    const long = "MANY WORDS ".repeat(20);
    const right = (picture) => picture.bounds().x + picture.bounds().width;
    const [cut, wrapped, ended] = [
      await cat(long, "-f", font),
      await cat(long, "-f", font, "--wrap"),
      await cat(long, "-f", font, "--ellipsis"),
    ];
    expect([cut.bands().length, ended.bands().length]).toEqual([1, 1]);
    expect(wrapped.bands().length).toBeGreaterThan(1);
    expect(right(cut)).toBeGreaterThan(1272);
    expect(Math.max(right(wrapped), right(ended))).toBeLessThanOrEqual(1272);
  });

  test("without Pango the card still draws, text uses a core font, and one line names the package", async () => {
    const { me, cat, bar } = await studio();
    const whole = await bar("64");
    me.file("broken/libpangocairo-1.0.so.0", "");
    me.env.LD_LIBRARY_PATH = `${me.home}/broken`;
    const card = await bar("64");
    expect([card.differences(whole), card.stderr]).toEqual([0, ""]);
    const text = await cat("Hello 漢");
    expect(text.bounds().height).toBeGreaterThan(20);
    expect(text.stderr).toMatch(/^[^\n]*libpangocairo[^\n]*\n$/);
    expectOneLine(await me.run(["show", "--png", "out.png", "words"]), /without Pango; install libpangocairo/);
  });
});

describe("panels", () => {
  test.each([
    ["200x100+30+40", { x: 30, y: 40, width: 200, height: 100 }],
    ["200x100-30-40", { x: 1050, y: 580, width: 200, height: 100 }],
    ["50%x100+0-20*bottom/center", { x: 320, y: 600, width: 640, height: 100 }],
    ["8cx3l+5+5*top/left", { x: 5, y: 5, width: 80 + 14, height: 60 + 6 }],
  ])("the geometry %s", async (geometry, expected) => {
    const { cat } = await studio();
    const picture = await cat("A", "-f", "10x20", "--geometry", geometry, "--padding", "3 7", "--background", "blue");
    expect(picture.bounds(BLUE)).toEqual(expected);
  });

  test("text is aligned inside its padding", async () => {
    const { cat } = await studio();
    const at = async (where) =>
      (await cat("H", "-f", "10x20", "--geometry", "200x100+0+0", "--padding", "10", "--text-align", where)).bounds();
    const [start, middle, end] = [await at("left/top"), await at("center/middle"), await at("right/bottom")];
    expect([start.x, middle.x - start.x, end.x - start.x]).toEqual([11, 85, 170]);
    expect([middle.y - start.y, end.y - start.y]).toEqual([30, 60]);
  });

  test("markup is text unless it is asked for", async () => {
    const { show } = await studio();
    const text = '<span color="#00ff00" size="40000">I</span>';
    expect((await show(text)).count(GREEN)).toBe(0);
    expect((await show("--markup", text)).count(GREEN)).toBeGreaterThan(30);
  });

  test.each(["png", "jpg", "svg"])("a %s image shows at its own size", async (ending) => {
    const { me, show } = await studio();
    const path = `${me.home}/image.${ending}`;
    if (ending === "svg")
      me.file(
        "image.svg",
        '<svg xmlns="http://www.w3.org/2000/svg" width="64" height="48"><rect width="64" height="48" fill="#fff"/></svg>',
      );
    else await must(["convert", "-size", "64x48", "xc:white", path]);
    expect((await show("--image", path)).bounds(WHITE)).toEqual({ x: 608, y: 336, width: 64, height: 48 });
  });

  test("bad markup, geometry and images are named, and a huge image is not decoded", async () => {
    const { me } = await studio();
    await must(["convert", "-size", "300x300", "plasma:", `${me.home}/cut.png`]);
    const huge = Buffer.from(await Bun.file(`${me.home}/cut.png`).bytes());
    huge.writeUInt32BE(30000, 16);
    huge.writeUInt32BE(30000, 20);
    huge.writeUInt32BE(Bun.hash.crc32(huge.subarray(12, 29)), 29);
    truncateSync(`${me.home}/cut.png`, 2000);
    expectOneLine(await me.run(["show", "--markup", "<b>open"]), /bad markup: .*closed/);
    expectOneLine(await me.run(["show", "--geometry", "12y3", "x"]), /--geometry must be.*"12y3"/);
    expectOneLine(await me.run(["show", "--image", me.file("text.png", "words")]), /text.png is not an image/);
    expectOneLine(await me.run(["show", "--image", "gone.png"]), /gone.png: no such file/);
    expectOneLine(await me.run(["show", "--image", "cut.png"]), /cut.png is a damaged image/);
    expectOneLine(await me.run(["show", "--image", me.file("huge.png", huge)]), /huge.png is too large: 30000x30000/);
  });

  test.each(["png", "jpg"])("a large %s file that is damaged only in the middle is refused", async (ending) => {
    const { me } = await studio();
    const path = `${me.home}/photo.${ending}`;
    await must(["convert", "-size", "3000x3000", "xc:navy", "-quality", "10", path]);
    const bytes = Buffer.from(await Bun.file(path).bytes());
    me.file(`photo.${ending}`, bytes.fill(Buffer.of(0xff, 0x13), bytes.length >> 1, (bytes.length >> 1) + 20));
    const result = await me.run(["show", "--png", "out.png", "--image", path]);
    expectOneLine(result, /is a damaged image/);
    expect(result.status).toBe(1);
  });
});

describe("the card", () => {
  const TRACK = { x: 537, y: 615, width: 200, height: 8 };
  const ICON = { x: 497, y: 606, width: 26, height: 26 };
  const NUMBER = { x: 745, y: 600, width: 45, height: 36 };
  /** The columns of the track's middle row that are brighter than the empty track. */
  const filled = (picture) =>
    [...picture.crop({ ...TRACK, x: TRACK.x - 6, y: TRACK.y + 3, width: 212, height: 1 }).pixels].filter(
      (pixel) => pixel >> 16 > 0x68,
    ).length;
  const part = (picture, area) => Bun.hash(picture.crop(area).pixels);

  test("keeps its size, fills in step with the value, and has round ends", async () => {
    const { bar } = await studio();
    const pictures = {};
    for (const line of ["0", "1", "5", "65", "65!", "100", "120"]) pictures[line] = await bar(line);
    expect(new Set(Object.values(pictures).map((picture) => JSON.stringify(picture.bounds()))).size).toBe(1);
    expect(["0", "1", "5", "65", "65!", "100", "120"].map((line) => filled(pictures[line]))).toEqual([
      0, 2, 10, 130, 130, 200, 200,
    ]);
    for (const line of ["0", "1", "100"]) {
      expect([pictures[line].at(TRACK.x, TRACK.y), pictures[line].at(TRACK.x + 199, TRACK.y + 7)]).toEqual([
        0x1c1c20, 0x1c1c20,
      ]);
    }
    expect(new Set(["0", "1", "5", "65", "100", "120"].map((line) => part(pictures[line], NUMBER))).size).toBe(6);
  });

  test("has a different icon for each level and each thing", async () => {
    const { bar } = await studio();
    const lines = [
      "0",
      "20",
      "50",
      "90",
      "50!",
      "50 mic",
      "50! mic",
      "50 brightness",
      "50 keyboard",
      "50 battery",
      "50 media",
      "50 caps_lock",
    ];
    const icons = [];
    for (const line of lines) icons.push(part(await bar(line), ICON));
    expect(new Set(icons).size).toBe(lines.length);
  });

  test("shows a label above the track, or words alone", async () => {
    const { bar } = await studio();
    const plain = (await bar("50")).bounds();
    const labelled = (await bar(`50 -- ${"long ".repeat(40)}`)).bounds();
    expect([labelled.width, labelled.height > plain.height]).toEqual([plain.width, true]);
    expect((await bar("-- a few more words")).bounds().width).toBeGreaterThan((await bar("-- words")).bounds().width);
  });

  test("every built-in style draws, and what osd styles prints draws the same", async () => {
    const { me, bar } = await studio();
    const names = (await me.run(["styles", "--names"])).stdout.trim().split("\n");
    expect(names).toEqual(expect.arrayContaining(["card", "light", "strip", "tv"]));
    for (const name of names) {
      const copy = me.file(
        "copy.cfg",
        (await me.run(["styles", name, "--to", "libconfig"])).stdout.replace(name, "copy"),
      );
      const builtIn = await bar("60", "-s", name);
      expect((await bar("60", "-c", copy, "-s", "copy")).differences(builtIn)).toBe(0);
      expect(builtIn.stderr).toBe("");
    }
  });
});

describe("style keys on an xob style", () => {
  const drawn = async (extra, line = "25") => {
    const { me, bar } = await studio();
    await must(["convert", "-size", "8x8", "xc:blue", `${me.home}/dot.png`]);
    return bar(line, "-c", me.file("style.cfg", extra.startsWith("default") ? extra : probeStyle(extra)));
  };

  test("reverse", async () =>
    expect((await drawn("reverse = true;")).bounds(GREEN)).toMatchObject({ x: 740, width: 100 }));
  test("radius", async () => expect((await drawn("radius = 10;")).at(440, 350)).toBe(WALLPAPER));
  test("an image as icon", async () =>
    expect((await drawn('icon = "dot.png"; icon_size = 20;')).count(BLUE)).toBe(400));
  test("anchor and margin", async () =>
    expect((await drawn('anchor = "bottom left"; margin = [0, 0, 7, 9];')).bounds()).toMatchObject({ x: 9, y: 693 }));
  test("a number in a font", async () =>
    expect((await drawn('number = true; font = "10x20";')).bounds().width).toBe(400 + 14 + 33));

  test("colours by range", async () => {
    const ranges = 'ranges = ({ to = 20; fg = "blue"; }, { from = 90; fg = "white"; });';
    expect([
      (await drawn(ranges, "20")).count(BLUE),
      (await drawn(ranges, "21")).count(GREEN),
      (await drawn(ranges, "90")).count(WHITE),
    ]).toEqual([1600, 1680, 7200]);
  });

  test("inheriting, and a line that names a style", async () => {
    const config = `${probeStyle()} thin = { inherit = "default"; thickness = 5; };`;
    expect((await drawn(config, "25 thin")).bounds(GREEN)).toMatchObject({ width: 100, height: 5 });
  });

  test("an offset with no relative, and a bg with no fg, are honoured", async () => {
    const picture = await drawn('default = { x = { offset = -100; }; color = { normal = { bg = "#0000ff"; }; }; };');
    expect(picture.bounds(BLUE)).toMatchObject({ x: 1280 - 44 - 100, width: 44 });
  });

  test("what is wholly clear is cut away", async () => {
    expect((await drawn(probeStyle().replaceAll("#000000", "#00000000"))).bounds().width).toBe(100);
  });
});

test("a digit is drawn once, but a program that goes through many sizes does not keep them all", () => {
  const first = digitMask(7, 20);
  expect(digitMask(7, 20)).toBe(first);
  for (let height = 21; height < 150; height++) digitMask(7, height);
  expect(digitMask(7, 20)).not.toBe(first);
  expect(digitMask(7, 20)).toEqual(first);
});
