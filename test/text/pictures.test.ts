// Icons from the user's theme, turned photographs, large sizes, and PNG output.
import { describe, expect, test } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { Picture } from "../support/picture.ts";
import { must, OSD } from "../support/process.ts";
import { user } from "../support/user.ts";

const [RED, GREEN, BLUE] = [0xff0000, 0x00ff00, 0x0000ff];
const svg = (fill) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="16" height="16"><rect width="16" height="16" fill="${fill}"/></svg>`;

async function drawn(me, words, input = "") {
  expectSuccess(await me.run([...words, "--png", "out.png", "--screen", "400x300"], { input }));
  return Picture.load(`${me.home}/out.png`);
}

describe("icons from the theme", () => {
  function themed() {
    const me = user();
    const theme = (name, head, icons) => {
      const folders = "[small]\nSize=8\n[large]\nSize=64\n";
      me.file(`.local/share/icons/${name}/index.theme`, `[Icon Theme]\n${head}\nDirectories=small,large\n${folders}`);
      for (const [file, fill] of Object.entries(icons)) me.file(`.local/share/icons/${name}/${file}.svg`, svg(fill));
    };
    theme("Mine", "Inherits=Parent", { "small/app": "red", "large/app": "lime", "large/volume": "lime" });
    theme("Parent", "Inherits=Mine", {
      "large/app": "blue",
      "large/org.old.App": "lime",
      "large/sign-symbolic": "red",
    });
    me.file(".config/gtk-3.0/settings.ini", "[Settings]\ngtk-icon-theme-name=Mine\n");
    return me;
  }

  test.each([
    ["an option", ["show", "--icon", "app", "x"], ""],
    ["a line", ["bar"], "50 app\n"],
    ["a preset", ["brt", "-c", "preset.toml", "mine"], ""],
    ["a style, from an inherited theme", ["bar", "-c", "style.toml"], "50\n"],
  ])("show where %s names one, in the size that suits", async (_, words, input) => {
    const me = themed();
    me.file("style.toml", '[default]\nicon = "org.old.App"\n');
    me.file(
      "preset.toml",
      '[[commands]]\nname = "mine"\ncommand = "echo"\nargs = ["50"]\nregex = "[0-9]+"\nicon = "app"\n',
    );
    const picture = await drawn(me, words, input);
    expect([picture.count(GREEN) >= 26 * 26, picture.count(RED), picture.count(BLUE)]).toEqual([true, 0, 0]);
  });

  test("a symbolic one takes the colour of the text", async () => {
    const picture = await drawn(themed(), ["show", "--icon", "sign", "-c", "blue"]);
    expect([picture.count(BLUE) > 900, picture.count(RED)]).toEqual([true, 0]);
  });

  test("ours come first, under their usual names too", async () => {
    const me = themed();
    const ours = await drawn(me, ["show", "--icon", "volume"]);
    expect(ours.count(GREEN)).toBe(0);
    expect((await drawn(me, ["show", "--icon", "audio-volume-high-symbolic"])).differences(ours)).toBe(0);
  });

  test.each([
    ["kdeglobals", "[Icons]\r\nTheme = Parent # dark\r\n", "KDE"],
    ["xfce4/xfconf/xfce-perchannel-xml/xsettings.xml", '<property name="IconThemeName" value="Parent"/>', "XFCE"],
  ])("the running desktop's own choice wins: %s", async (file, text, desktop) => {
    const me = themed();
    me.file(`.config/${file}`, text);
    me.env.XDG_CURRENT_DESKTOP = desktop;
    expect((await drawn(me, ["show", "--icon", "app"])).count(BLUE)).toBeGreaterThan(900);
  });

  test("GNOME's choice is read from the file that dconf writes", async () => {
    const me = themed();
    me.env.XDG_CURRENT_DESKTOP = "ubuntu:GNOME";
    await must(["dbus-run-session", "gsettings", "set", "org.gnome.desktop.interface", "icon-theme", "Parent"], me);
    expect((await drawn(me, ["show", "--icon", "app"])).count(BLUE)).toBeGreaterThan(900);
  });

  test("with no choice Adwaita serves, and a name that it lacks is refused", async () => {
    const me = user();
    expect(
      (await drawn(me, ["show", "--icon", "network-wireless-symbolic", "-c", "lime"])).count(GREEN),
    ).toBeGreaterThan(50);
    expectOneLine(await me.run(["show", "--icon", "no-such-icon"]), /unknown icon "no-such-icon"/);
  });
});

test.each([
  [3, [200, 100], "right"],
  [6, [100, 200], "top"],
  [8, [100, 200], "bottom"],
])("a photograph of EXIF orientation %d is upright and fits", async (orientation, [width, height], side) => {
  const me = user();
  await must(["convert", "-size", "400x400", "xc:white", "xc:black", "+append", `${me.home}/plain.jpg`]);
  const exif = Buffer.from(
    `ffe100224578696600004d4d002a00000008000101120003000000010${orientation.toString(16).padStart(3, "0")}000000000000`,
    "hex",
  );
  const plain = readFileSync(`${me.home}/plain.jpg`);
  me.file("turned.jpg", Buffer.concat([plain.subarray(0, 2), exif, plain.subarray(2)]));
  const words = [
    "show",
    "--image",
    "turned.jpg",
    "--geometry",
    "200x200",
    "--padding",
    "0",
    "--background",
    "#00000000",
  ];
  const picture = await drawn(me, words);
  const { x, y, ...size } = picture.bounds();
  expect(size).toEqual({ width, height });
  const spot = { right: [width - 9, height / 2], top: [width / 2, 9], bottom: [width / 2, height - 9] }[side];
  expect(picture.at(x + spot[0], y + spot[1])).toBe(0xffffff);
});

test("--png - writes the last picture to standard output, and makes no file", async () => {
  const me = user();
  const piped = await me.run(["bar", "--png", "-", "--screen", "400x300"], { input: "10\n65\n" });
  expectSuccess(piped);
  await drawn(me, ["bar"], "65\n");
  expect(piped.bytes).toEqual(readFileSync(`${me.home}/out.png`));
  expect(existsSync(`${me.home}/-`)).toBe(false);
  expectOneLine(await me.shell(`${OSD} show x --png - >/dev/full`), /cannot write standard output/);
});

test("a background in markup shows behind spaces too", async () => {
  const picture = await drawn(user(), ["show", "--markup", '<span background="#00ff00">    </span>']);
  expect(picture.count(GREEN)).toBeGreaterThan(500);
});

test("a PNG file made in bands is the one made whole where there is no zlib", async () => {
  const me = user();
  const rows = async () => {
    const { bytes } = await me.run(["xob", "--png", "-", "--screen", "4000x3000"], { input: "65\n" });
    return { size: bytes.length, hash: Bun.hash(inflateSync(bytes.subarray(bytes.indexOf("IDAT") + 4, -16))) };
  };
  const banded = await rows();
  me.file("broken/libz.so.1", "");
  me.env.LD_LIBRARY_PATH = `${me.home}/broken`;
  const whole = await rows();
  expect([whole.hash, whole.size === banded.size]).toEqual([banded.hash, false]);
});

describe("sizes past the limits", () => {
  test("a font in markup is drawn as the largest", async () => {
    const me = user();
    const at = (font) => drawn(me, ["show", "--markup", `<span font="${font}">I</span>`]);
    const largest = await at("1000px");
    expect(largest.count(0xffffff)).toBeGreaterThan(10_000);
    expect((await at("5000")).differences(largest)).toBe(0);
  });

  test("a line too wide for Pango's units still ends at the right", async () => {
    const picture = await drawn(user(), ["cat", "-f", "Sans 1000px", "-A", "right", "-o-600"], "W".repeat(4000));
    expect(picture.bounds().width).toBeGreaterThan(200);
  });

  test("too many fonts and too large a screen are refused", async () => {
    const me = user();
    const fonts = Array.from({ length: 101 }, (_, index) => `<span font="${index + 1}">a</span>`).join("");
    expectOneLine(await me.run(["show", "--markup", fonts, "--png", "out.png"]), /more than 100 fonts/);
    expectOneLine(await me.run(["show", "x", "--png", "out.png", "--screen", "16384x16384"]), /34 megapixels/);
  });
});
