// Colours of the form xrdb:NAME:FALLBACK.
import { expect, test } from "bun:test";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { near, Picture, WALLPAPER } from "../support/picture.ts";
import { BLUE, GREEN, probeStyle, showsValue } from "../support/probe-style.ts";
import { BUN, ROOT, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";
import { xvfb } from "../support/xvfb.ts";

const [RED, YELLOW, WHITE] = [0xff0000, 0xffff00, 0xffffff];
const styleOf = (color) => probeStyle().replace("#00ff00", color);

async function themed() {
  const screen = await xvfb();
  const me = user(screen.env);
  const merge = (text) => screen.tool("xrdb", "-nocpp", "-merge", me.file("resources", `${text}\n`));
  return { screen, me, merge };
}

test("a style's colour is its fallback, then follows each merge, and ours wins over everyone's", async () => {
  const { screen, me, merge } = await themed();
  const bar = me.start(["bar", "-t0", "-c", me.file("probe.cfg", styleOf("xrdb:color4:#00ff00"))], { input: "50\n" });
  await showsValue(screen, 50, GREEN);
  for (const [resources, color] of [
    ["color4: yellow", YELLOW],
    ["*.color4: #0000ff\nURxvt.color4: white", BLUE],
    ["osd.color4: rgb:ff/00/00", RED],
    ["osd.color4: xrdb:color4", GREEN],
  ]) {
    await merge(resources);
    await showsValue(screen, 50, color);
  }
  await until(() => bar.stderr);
  expect(bar.stderr).toMatch(/^.*the X resource color4 is "xrdb:color4", which is not a colour\n$/);
});

test("text, its outline, a translucent background, a rule, the panel and the library follow too", async () => {
  const { screen, me, merge } = await themed();
  await screen.composite();
  const colors = ["-c", "xrdb:URxvt.foreground", "-O3", "-u", "xrdb:color1", "--background", "xrdb:background"];
  me.start([
    "show",
    "-t0",
    "-f",
    "Sans Bold 60",
    ...colors,
    "--background-alpha",
    "50",
    "--geometry",
    "300x200+0+100",
    "H",
  ]);
  const script = `import { showMessage } from "${ROOT}/lib/index.ts";
await showMessage("H", { font: "Sans Bold 60", color: "xrdb:color2", timeout: 0 });`;
  me.launch([BUN, me.file("program.ts", script)]);
  me.file(".config/osd/panel.yml", 'height: 30\nposition: bottom\nbackground: "xrdb:color3:#000000"\n');
  me.start(["panel"]);
  me.file(".config/osd/config.toml", '[[rules]]\ncolor = "xrdb:color5"\nsize = 60\ntimeout = 0\n');
  expectSuccess(await me.run(["send", "H"]));
  for (const shift of [0, 1]) {
    const wanted = [0xaa0010, 0xaa0020, 0xaa0030, 0xaa0040, 0xaa0050].map((color) => color + shift);
    const names = ["URxvt*foreground", "*color1", "*color2", "*color3", "*color5"];
    const lines = names.map((name, index) => `${name}: #${wanted[index].toString(16)}`);
    await merge([...lines, `*background: ${shift ? "black" : "white"}`].join("\n"));
    await screen.until(
      (picture) =>
        wanted.every((color) => picture.count(color) > 100) &&
        near(picture.at(280, 200), shift ? 0x102030 : 0x8f9faf, 2),
      (last) => `${wanted.map((color) => last.count(color))} ${last.at(280, 200).toString(16)}`,
    );
  }
});

test("older tools take them, and a clear fallback or URxvt's opacity is drawn as the resource says", async () => {
  const { screen, me, merge } = await themed();
  await screen.composite();
  const ini = me.file("wob.ini", "timeout = 0\nanchor = bottom\nbar_color = xrdb:color1:00ff00\n");
  const programs = [
    me.start(["wob", "-c", ini, "--border-color", "xrdb:color2:#0000ff"], { input: "50\n" }),
    me.start(["xob", "-t0", "-c", me.file("xob.cfg", styleOf("xrdb:color3:red"))], { input: "50\n" }),
    me.start(["osd_cat", "-d0", "-A", "right", "-c", "xrdb:color4:yellow"], { input: "HHHHHHHH\n" }),
    me.start(["show", "-t0", "--geometry", "300x200+0+100", "--background", "xrdb:URxvt.background:none", "."]),
  ];
  const shows = (colors, behind) =>
    screen.until(
      (picture) => colors.every((color) => picture.count(color) > 50) && near(picture.at(280, 200), behind, 2),
      (last) => `${colors.map((color) => last.count(color))} ${programs.map(({ stderr }) => stderr)}`,
    );
  await shows([GREEN, BLUE, RED, YELLOW], WALLPAPER);
  const colors = [0xaa0010, 0xaa0020, 0xaa0030, 0xaa0040];
  await merge(colors.map((color, index) => `*color${index + 1}: #${color.toString(16)}`).join("\n"));
  await merge("URxvt*background: [50]#000000");
  await shows(colors, 0x102030);
  await merge("URxvt*background: rgba:ffff/ffff/ffff/8000");
  await shows(colors, 0x8f9faf);
});

test("Wayland and PNG files take the fallback, and say so where there is none", async () => {
  const screen = await sway();
  const me = user(screen.env);
  const config = me.file("probe.cfg", styleOf("XRDB:color4:rgb:00/00/ff"));
  const bar = me.start(["bar", "-t0", "-c", config], { input: "50\n" });
  await showsValue(screen, 50, BLUE);
  expect(bar.stderr).toBe("");
  const draw = (color) =>
    me.run(["bar", "-q", "--png", "bar.png", "-c", me.file("png.cfg", styleOf(color))], { input: "50\n" });
  expectSuccess(await draw("xrdb:color4:blue"));
  expect((await Picture.load(`${me.home}/bar.png`)).count(BLUE)).toBe(4000);
  expect((await draw("xrdb:color4")).stderr).toMatch(/^.*has no X resource color4; give a fallback.*\n$/);
  expect((await Picture.load(`${me.home}/bar.png`)).count(WHITE)).toBe(4000);
  for (const bad of ["xrdb:", "xrdb:color4:nonsense", "xrdb:*color4"])
    expectOneLine(await me.run(["config", "check", me.file("bad.cfg", styleOf(bad))]), /bad.cfg:4: .*colour/);
});
