// picom's effects, other programs' panels, and colours from X resources.
import { expect, test } from "bun:test";
import { examples } from "../support/manual.ts";
import { WALLPAPER } from "../support/picture.ts";
import { BLUE, GREEN, probeStyle, showsValue } from "../support/probe-style.ts";
import { asleep, BUN, put, ROOT, scratch } from "../support/process.ts";
import { user } from "../support/user.ts";
import { BAR_COLOR, i3, openbox, picom } from "../support/x11-desktop.ts";
import { xvfb } from "../support/xvfb.ts";

const RED = 0xff0000;
const BLUR = ["--blur-background", "--blur-kern", "7x7box"];

/** The picture of some text over fine stripes, which a blur or a shadow would spoil. */
async function textOnStripes(words, picomArgs) {
  const screen = await xvfb({ size: "400x200" });
  for (let x = 0; x < 400; x += 8) await screen.window({ x, y: -50, width: 4, height: 300 }, 0xffffff);
  if (picomArgs) await picom(screen, ...picomArgs);
  const cat = user(screen.env).start([...words, "-d0", "-c", "red"], { input: "Build 100\n" });
  await screen.until((picture) => picture.count(RED));
  await asleep(cat.pid);
  return screen;
}

test.each([
  ["rounded corners", ["--corner-radius", "12"]],
  ["blur", BLUR],
])("picom's %s leave bare text, and what is behind it, as they are", async (_, args) => {
  const plain = await (await textOnStripes(["osd_cat"])).shot();
  await (await textOnStripes(["osd_cat"], args)).matches(plain);
});

test("picom accepts the manual's rules, and then adds nothing to a card", async () => {
  const [[, rules]] = examples("picom");
  const card = async (...args) => {
    const screen = await xvfb();
    await screen.window({ x: 600, y: -300, width: 4, height: 1400 }, 0xffffff);
    await picom(screen, ...args);
    return { screen, bar: user(screen.env).start(["bar", "-t0"], { input: "50\n" }) };
  };
  const plain = await card();
  await plain.screen.until((picture) => picture.count(WALLPAPER) < 1276 * 720);
  const expected = await plain.screen.restingPicture(plain.bar);
  const { screen } = await card("--config", put(`${scratch()}/picom.conf`, rules), ...BLUR, "--corner-radius", "200");
  await screen.matches(expected);
});

const BLUE_BOX = ["show", "-t0", "-p", "top", "--background", "#0000ff", "--radius", "0", "x"];

test("under openbox, text makes way for a panel on its own monitor, and only while that is there", async () => {
  const screen = await xvfb();
  await screen.split();
  await openbox(screen);
  const me = user(screen.env);
  me.start([...BLUE_BOX, "--monitor", "all"]);
  const half = (picture, x) => picture.crop({ x, y: 0, width: 640, height: 720 }).bounds(BLUE)?.y;
  const tops = (left, right) => screen.until((picture) => half(picture, 0) === left && half(picture, 640) === right);
  await tops(0, 0);
  const role = JSON.stringify({ edge: "top", monitor: "RIGHT" });
  const panel = me.launch([BUN, `${ROOT}/test/support/x11-surface.ts`, role]);
  await tops(0, 30);
  await panel.stop();
  await tops(0, 0);
});

test("text keeps below an i3bar on the lower of two monitors", async () => {
  const screen = await xvfb();
  await screen.tool("xrandr", "--setmonitor", "UPPER", "1280/320x400/100+0+0", "screen");
  await screen.tool("xrandr", "--setmonitor", "LOWER", "1280/320x320/80+0+400", "none");
  await i3(screen, { bar: "top" });
  const { height } = (await screen.until((picture) => picture.bounds(BAR_COLOR).height > 400)).bounds(BAR_COLOR);
  user(screen.env).start([...BLUE_BOX, "--monitor", "LOWER"]);
  await screen.until((picture) => picture.bounds(BLUE)?.y === height);
});

test("a colour falls back, and then follows xrdb -merge by Xlib's rules", async () => {
  const screen = await xvfb();
  const me = user(screen.env);
  const style = me.file("probe.cfg", probeStyle().replace("#00ff00", "xrdb:color4:#00ff00"));
  const bar = me.start(["bar", "-t0", "-c", style], { input: "50\n" });
  await showsValue(screen, 50, GREEN);
  await screen.merge("*.color4: #0000ff\nURxvt.color4: #111111\n");
  await showsValue(screen, 50, BLUE);
  await screen.merge("Osd*color4: rgb:ff/00/00\n*color4: #222222\n");
  await showsValue(screen, 50, RED);
  await screen.tool("xrdb", "-remove");
  await showsValue(screen, 50, GREEN);
  expect(bar.stderr).toBe("");
});
