// What a correct overlay does on X11, and the servers that it must cope with.
import { expect, test } from "bun:test";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { WALLPAPER } from "../support/picture.ts";
import { GREEN, probeBar, showsValue } from "../support/probe-style.ts";
import { asleep, must, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { xvfb } from "../support/xvfb.ts";

const WHOLE = { x: 0, y: 0, width: 1280, height: 720 };
const BUTTON_PRESS = 4;

test("a click passes through, and the focus stays where it was", async () => {
  const screen = await xvfb();
  const application = await screen.window(WHOLE, WALLPAPER, BUTTON_PRESS);
  screen.client.SetInputFocus(application, 1);
  const clicks = [];
  screen.client.on("event", (event) => clicks.push(event));
  probeBar(user(screen.env));
  await showsValue(screen, 50);
  await screen.tool("xdotool", "mousemove", "500", "360", "click", "1");
  expect(await until(() => clicks.find((event) => event.name === "ButtonPress"))).toMatchObject({
    wid: application,
    x: 500,
  });
  expect((await screen.ask("GetInputFocus")).focus).toBe(application);
});

test("the window says what it is", async () => {
  const screen = await xvfb();
  probeBar(user(screen.env));
  await showsValue(screen, 50);
  const id = String((await screen.ask("QueryTree", screen.root)).children.at(-1));
  const facts = (await screen.tool("xprop", "-id", id)) + (await screen.tool("xwininfo", "-id", id));
  for (const fact of [
    '"osd", "osd"',
    '_NET_WM_NAME(UTF8_STRING) = "osd"',
    "TYPE_NOTIFICATION",
    "Override Redirect State: yes",
    'WM_WINDOW_ROLE(STRING) = "level"',
  ]) {
    expect(facts).toContain(fact);
  }
});

test.each([false, true])("it comes back over a window that covers it (compositor: %p)", async (composited) => {
  const screen = await xvfb();
  if (composited) await screen.composite();
  const me = user(screen.env);
  const [bar, other] = [probeBar(me), me.start(["cat", "-d0"], { input: "another overlay\n" })];
  await screen.until((picture) => picture.bands().length === 2);
  const cover = await screen.window(WHOLE, 0x111111);
  await screen.until((picture) => picture.at(0, 700) === 0x111111 && picture.count(GREEN) === 4000);
  screen.client.RaiseWindow(cover);
  await showsValue(screen, 50);
  // Two overlays must not take turns at the top for ever.
  await asleep(bar.pid);
  await asleep(other.pid);
});

test("it comes back after a window that was raised again and again is left alone", async () => {
  const screen = await xvfb();
  const bar = probeBar(user(screen.env));
  await showsValue(screen, 50);
  const cover = await screen.window(WHOLE, 0x111111);
  for (let raises = 0; raises < 30; raises++) {
    screen.client.RaiseWindow(cover);
    await screen.shot();
  }
  await showsValue(screen, 50);
  await asleep(bar.pid);
});

test("a log that starts and scrolls under a level never covers it", async () => {
  const screen = await xvfb();
  const me = user(screen.env);
  probeBar(me);
  await showsValue(screen, 50);
  const cat = me.start(["cat", "-d0", "-p", "middle", "-l", "3", "-c", "red"]);
  let before = 0;
  for (let length = 30; length < 36; length++) {
    cat.write(`${"M".repeat(length)}\n`);
    const picture = await screen.until((each) => {
      expect(each.count(GREEN)).toBe(4000);
      return each.bounds(0xff0000)?.width > before;
    });
    before = picture.bounds(0xff0000).width;
  }
  expect(before).toBeGreaterThan(840);
});

test("the card follows a compositor that starts and stops", async () => {
  const screen = await xvfb();
  const bar = user(screen.env).start(["bar", "-t0"], { input: "50\n" });
  const solid = await screen.restingPicture(bar);
  const { x, y } = solid.bounds();
  expect([solid.at(x, y), solid.at(x + 100, y + 8)]).toEqual([WALLPAPER, 0x1c1c20]);
  const compositor = await screen.composite();
  await screen.until((picture) => picture.at(x + 100, y + 8) === 0x1d2128 && picture.at(x, y) === WALLPAPER);
  await compositor.stop();
  await screen.setWallpaper();
  await screen.matches(solid);
});

test("active follows the focus at each show, pointer the pointer, and xob keeps the whole screen", async () => {
  const screen = await xvfb();
  await screen.split();
  const me = user(screen.env);
  const startsAt = (x) => screen.until((picture) => picture.bounds(GREEN)?.x === x);
  await screen.tool("xdotool", "mousemove", "900", "10");
  const bar = probeBar(me);
  await startsAt(760);
  screen.client.SetInputFocus(await screen.window({ x: 20, y: 20, width: 99, height: 99 }, WALLPAPER), 1);
  await screen.ask("GetInputFocus");
  bar.write("50\n");
  await startsAt(120);
  await bar.stop();
  for (const choice of ["pointer", "primary"]) {
    const other = probeBar(me, "--monitor", choice);
    await startsAt(760);
    await other.stop();
    await screen.cleared();
  }
  me.start(["xob", "-t0", "-c", "probe.cfg"], { input: "50\n" });
  await startsAt(440);
});

test("with the focus on a window that spans the monitors, active is the pointer's", async () => {
  const screen = await xvfb();
  await screen.split();
  screen.client.SetInputFocus(await screen.window(WHOLE, WALLPAPER), 1);
  await screen.ask("GetInputFocus");
  const bar = probeBar(user(screen.env));
  for (const x of [120, 760]) {
    await screen.tool("xdotool", "mousemove", String(x), "10");
    bar.write("50\n");
    await screen.until((picture) => picture.bounds(GREEN)?.x === x);
  }
});

test("a piece that is marked off for sharing is listed after its monitor, and chosen only by name", async () => {
  const screen = await xvfb();
  await screen.tool("xrandr", "--setmonitor", "share", "960/254x540/143+0+0", "none");
  const me = user(screen.env);
  expect((await me.run(["monitors"])).stdout).toMatch(/^1 +screen +1280x720.*\n2 +share +960x540.*\n$/);
  probeBar(me);
  expect((await showsValue(screen, 50)).bounds().x).toBe(440);
});

test("monitors that are plugged, resized and unplugged take effect while it shows", async () => {
  const screen = await xvfb();
  await screen.split();
  probeBar(user(screen.env), "--monitor", "RIGHT");
  const startsAt = (x) => screen.until((picture) => picture.bounds(GREEN)?.x === x);
  await startsAt(760);
  await screen.tool("xrandr", "--delmonitor", "RIGHT");
  await startsAt(120);
  await screen.tool("xrandr", "--setmonitor", "RIGHT", "480/160x720/180+800+0", "none");
  await startsAt(840);
});

test("sizes follow Xft.dpi or --scale, but not under the name xob", async () => {
  const screen = await xvfb();
  const me = user(screen.env);
  const bar = probeBar(me);
  const wide = (width) => screen.until((picture) => picture.bounds()?.width === width);
  await wide(400);
  await screen.merge("Xft.dpi: 192\n");
  await wide(800);
  await bar.stop();
  const scaled = probeBar(me, "--scale", "1.5");
  await wide(600);
  await scaled.stop();
  me.start(["xob", "-t0", "-c", "probe.cfg"], { input: "50\n" });
  await wide(400);
});

test.each([[[]], [["-extension", "Composite"]]])("a 16-bit screen shows the right colours (%j)", async (args) => {
  const screen = await xvfb({ depth: 16, args });
  probeBar(user(screen.env));
  await showsValue(screen, 50, 0x00fc00);
});

test.each([[["RANDR"]], [["RANDR", "XINERAMA", "XFIXES", "Composite"]]])(
  "a server without %j is one monitor",
  async (missing) => {
    const screen = await xvfb({ args: missing.flatMap((name) => ["-extension", name]) });
    const me = user(screen.env);
    const bar = probeBar(me);
    expect((await showsValue(screen, 50)).bounds().x).toBe(440);
    expect((await me.run(["monitors"])).stdout).toMatch(/^1 +\S+ +1280x720\+0\+0[^\n]*\n$/);
    expect(bar.stderr).toBe("");
  },
);

test("a server without Shape shows the bar and says what is lost", async () => {
  const screen = await xvfb();
  // Xvfb cannot turn Shape off, so a relay on loopback renames it in the request that asks for it.
  const rename = (data) => Buffer.from(data.toString("latin1").replace("SHAPE", "SHAPX"), "latin1");
  const bar = probeBar(user({ DISPLAY: await screen.relay("127.0.0.1", rename) }));
  await showsValue(screen, 50);
  expect(await until(() => bar.stderr)).toMatch(/^[^\n]*lacks the Shape extension[^\n]*\n$/);
});

test("a server that demands a cookie gets it, or is named", async () => {
  const cookie = "00112233445566778899aabbccddeeff";
  const screen = await xvfb({ cookie });
  const me = user(screen.env);
  expectOneLine(await me.run(["bar"]), /refused the connection.*XAUTHORITY/);
  await must(["xauth", "-f", `${me.home}/.Xauthority`, "add", ":999", ".", "ff".repeat(16)]);
  await must(["xauth", "-f", `${me.home}/.Xauthority`, "add", screen.env.DISPLAY, ".", cookie]);
  probeBar(me);
  await showsValue(screen, 50);
});

test("each form of DISPLAY reaches the server with its cookie", async () => {
  const cookie = "00112233445566778899aabbccddeeff";
  const screen = await xvfb({ cookie });
  const { DISPLAY: plain } = screen.env;
  const [usual, other] = [await screen.relay("127.0.0.1"), await screen.relay("127.0.1.1")];
  const socket = `/tmp/.X11-unix/X${plain.slice(1)}`;
  // Each form, and the name under which its cookie is filed.
  const forms = [
    [`unix${plain}.0`, plain],
    [`unix/${plain}`, plain],
    [`unix/localhost${plain}`, plain],
    [usual, usual],
    [`tcp/${usual}.0`, usual],
    [other, other],
    [other.replace("127.0.1.1", "[::ffff:127.0.1.1]"), other],
    [socket, plain],
    [`unix:${socket}.0`, plain],
  ];
  for (const [DISPLAY, filed] of forms) {
    const me = user({ DISPLAY });
    await must(["xauth", "-f", `${me.home}/.Xauthority`, "add", filed, ".", cookie]);
    const { stdout, stderr } = await me.run(["monitors"]);
    expect(`${DISPLAY} ${stdout}${stderr}`).toContain("1280x720+0+0");
  }
});

test("a second screen has the first one's Xft.dpi, unless it has its own", async () => {
  const screen = await xvfb({ args: ["-screen", "1", "1000x600x24"] });
  const me = user({ DISPLAY: `${screen.env.DISPLAY}.1` });
  await screen.merge("Xft.dpi: 192\n");
  expect((await me.run(["monitors"])).stdout).toMatch(/1000x600.*scale 2\b/);
  await screen.merge("Xft.dpi: 144\n", "-display", me.env.DISPLAY, "-screen");
  expect((await me.run(["monitors"])).stdout).toMatch(/1000x600.*scale 1\.5\b/);
});

test("a dead or frozen display is one line, not a hang", async () => {
  const screen = await xvfb();
  const me = user(screen.env);
  screen.server.kill("SIGSTOP");
  expectOneLine(await me.run(["cat"], { input: "x\n" }), /does not answer/);
  // The number of a server that has ended is soon another's, and none picks one this high for itself.
  const dead = await me.run(["cat"], { input: "x\n", env: { DISPLAY: ":70000" } });
  expectOneLine(dead, /cannot open the X display :70000: /);
});

test("a closed standard output ends an endless producer's bar with one line", async () => {
  const me = user((await xvfb()).env);
  const { stdout, stderr } = await me.shell('yes 50 2>/dev/null | "$HOME/links/xob" -t 100 | head -1');
  expect(stdout).toBe("Update: 50/100 \n");
  expect(stderr).toMatch(/^xob: standard output is closed[^\n]*\n$/);
});

test.each([
  ["missing", { HOME: "/nonexistent", XDG_RUNTIME_DIR: "/nonexistent" }],
  ["unset", { HOME: "", XDG_RUNTIME_DIR: "" }],
  ["read-only", { HOME: "/proc", XDG_RUNTIME_DIR: "/proc" }],
])("a key press shows with a %s home and runtime folder", async (_, folders) => {
  const screen = await xvfb();
  const me = user({ ...screen.env, ...folders });
  me.file("sys/class/backlight/panel/brightness", "5");
  me.file("sys/class/backlight/panel/max_brightness", "10");
  expectSuccess(await me.run(["brt", "brightness_show"], { env: { TMPDIR: me.home, PATH: "/nonexistent" } }));
  await screen.shown();
});
