// Finding a compositor, what it knows us by, and those that answer differently from sway.
import { expect, test } from "bun:test";
import { symlinkSync } from "node:fs";
import { NoLayerShell } from "../../lib/display/display.ts";
import { mockCompositor } from "../support/mock-compositor.ts";
import { GREEN, probeBar, probeStyle, showsValue } from "../support/probe-style.ts";
import { asleep, BUN, OSD, ROOT, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { sway, weston } from "../support/wayland.ts";
import { xvfb } from "../support/xvfb.ts";

test("the namespace is ours, wob's under its name, and a window type for KWin", async () => {
  const screen = await sway({ debug: true });
  const me = user(screen.env);
  const role = [BUN, `${ROOT}/test/support/role-program.ts`];
  const kde = { env: { XDG_CURRENT_DESKTOP: "KDE" }, input: "50\n" };
  const cases = [
    ["osd", () => me.start(["bar", "-t0"], { input: "50\n" })],
    ["wob", () => me.start(["wob", "-t0"], { input: "50\n" })],
    ["osd-notice", () => me.launch(role)],
    ["osd-panel", () => me.launch([...role, "top"])],
    ["on-screen-display", () => me.start(["bar", "-t0"], kde)],
    ["notification", () => me.launch(role, kde)],
    ["dock", () => me.launch([...role, "top"], kde)],
  ];
  for (const [index, [namespace, start]] of cases.entries()) {
    const program = start();
    expect(await until(() => screen.layerSurfaces().filter((name) => name !== "desktop")[index])).toBe(namespace);
    await program.stop();
  }
  // These keep KWin's Show Desktop on. A dock needs none.
  expect(screen.layerSurfaces().slice(4)).toEqual(["desktop", "on-screen-display", "desktop", "notification", "dock"]);
});

test("wayland-0 serves when no display is named, and WAYLAND_SOCKET before any", async () => {
  const [screen, x11] = [await sway(), await xvfb()];
  const me = user();
  symlinkSync(screen.env.WAYLAND_DISPLAY, `${me.home}/run/wayland-0`);
  const bar = probeBar(me);
  await showsValue(screen, 50);
  await bar.stop();
  await screen.cleared();
  const words = ["bar", "-qt0", "-c", me.file("probe.cfg", probeStyle())];
  me.start(words, { input: "60\n", env: x11.env });
  await showsValue(x11, 60);
  const handOver = `import os, socket, sys
connection = socket.socket(socket.AF_UNIX)
connection.connect(sys.argv[1])
connection.set_inheritable(True)
os.execve(sys.argv[2], sys.argv[2:], {**os.environ, "WAYLAND_SOCKET": str(connection.fileno())})`;
  const env = { ...x11.env, WAYLAND_DISPLAY: "gone" };
  me.launch(["python3", "-c", handOver, screen.env.WAYLAND_DISPLAY, OSD, ...words], { input: "70\n", env });
  await showsValue(screen, 70);
  // A variable that outlived its descriptor is passed over.
  me.start([...words, "--scale", "2"], { input: "100\n", env: { ...screen.env, WAYLAND_SOCKET: "77" } });
  await screen.until((picture) => picture.bounds(GREEN)?.width === 800);
});

test("a missing layer shell can be told from a missing display", async () => {
  const script = `import { openDisplay } from "${ROOT}/lib/display/open.ts";
try { openDisplay({}, {}); } catch (error) { console.log(error.constructor.name); }`;
  const kind = async (env) => (await user(env).launch([BUN, "-e", script], { input: "" }).done).stdout.trim();
  expect(await kind((await weston()).env)).toBe(NoLayerShell.name);
  expect(await kind({ WAYLAND_DISPLAY: "gone" })).toBe("OsdError");
});

const WHOLE = [1280, 720];

test.each([
  ["sends one configure and no more", (_, isFirst) => isFirst && WHOLE, [400, 20]],
  ["leaves every size to us", () => [0, 0], [400, 20]],
  ["has less room than the bar wants", (_, isFirst) => isFirst && [300, 720], [300, 20], 'anchor = "top";'],
  [
    "clamps the size afterwards",
    ([width, height], isFirst) => (isFirst ? WHOLE : [Math.min(width, 250), height]),
    [250, 20],
  ],
])("it goes on drawing for a compositor that %s", async (...[, answer, size, extra]) => {
  const mock = mockCompositor(answer);
  const me = user(mock.env);
  const bar = me.start(["bar", "-qt0", "-c", me.file("probe.cfg", probeStyle(extra))]);
  for (const value of [10, 20, 30]) {
    const before = mock.frames.length;
    bar.write(`${value}\n`);
    await until(
      () => mock.frames.length > before && Bun.deepEquals(mock.frames.at(-1), size),
      () => JSON.stringify(mock.frames) + bar.stderr,
    );
  }
  expect([mock.surfaces, bar.stderr]).toEqual([1, ""]);
});

test.each([
  ["closes every surface at once", () => "closed", /closes every surface/, 3],
  ["closes every surface that has a picture", (_, isFirst) => (isFirst ? WHOLE : "closed"), /closes every surface/, 3],
  ["never configures", () => undefined, /no size/, 1],
])("a compositor that %s is named once, and not asked for ever", async (_, answer, message, surfaces) => {
  const mock = mockCompositor(answer);
  const bar = probeBar(user(mock.env));
  await until(
    () => message.test(bar.stderr),
    () => bar.stderr,
  );
  await asleep(bar.pid);
  expect([mock.surfaces, bar.stderr.split("\n").length]).toEqual([surfaces, 2]);
  bar.end("quit\n");
  expect((await bar.done).status).toBe(0);
});
