// Colours of the form xrdb:NAME:FALLBACK.
import { expect, test } from "bun:test";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { near, Picture } from "../support/picture.ts";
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
