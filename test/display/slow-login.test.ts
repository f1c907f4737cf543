// Long-running commands that start before their servers answer.
import { expect, test } from "bun:test";
import { symlinkSync } from "node:fs";
import { sessionBus } from "../support/bus.ts";
import { device } from "../support/keys.ts";
import { BACK, startPanel } from "../support/panel.ts";
import { probeBar, showsValue } from "../support/probe-style.ts";
import { asleep, defer, until } from "../support/process.ts";
import { pulseAudio } from "../support/sound.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";
import { withGlobal } from "../support/wayland-proxy.ts";
import { xvfb } from "../support/xvfb.ts";

/** Stops a server, and returns how to let it go on. */
function stall(server) {
  const resume = () => server.kill("SIGCONT");
  server.kill("SIGSTOP");
  defer(resume);
  return resume;
}

const saidOnce = (program, what) =>
  until(
    () => new RegExp(`^osd \\w+: waiting for ${what}\\n$`).test(program.stderr),
    () => `one notice, not ${program.stderr}`,
  );

test.each([
  ["Wayland", sway, "the Wayland compositor"],
  ["X11", xvfb, "the X display :\\d+"],
])("on %s they wait for a stalled server, and say so once", async (_, startServer, name) => {
  const screen = await startServer();
  const me = user(screen.env);
  const resume = stall(screen.server);
  const programs = [startPanel(me, {}), me.start(["serve"]), me.start(["watch", "--show"])];
  for (const program of programs) await saidOnce(program, name);
  resume();
  await screen.until((picture) => picture.count(BACK));
  for (const program of programs) await saidOnce(program, name);
  expect(programs.map(({ status }) => status)).toEqual([undefined, undefined, undefined]);
});

test("the panel waits for a compositor that has no socket yet", async () => {
  const screen = await sway();
  const me = user({ WAYLAND_DISPLAY: "wayland-7" });
  await saidOnce(startPanel(me, {}), "the Wayland compositor");
  symlinkSync(screen.env.WAYLAND_DISPLAY, `${me.home}/run/wayland-7`);
  await screen.until((picture) => picture.count(BACK));
});

test("a bar outlasts a stalled compositor, and does not move to XWayland meanwhile", async () => {
  const [screen, x11] = [await sway(), await xvfb()];
  const resume = stall(screen.server);
  const bar = probeBar(user({ ...screen.env, ...x11.env }));
  await saidOnce(bar, "the Wayland compositor");
  resume();
  await showsValue(screen, 50);
});

test("the daemon serves presses while the compositor stalls, at its start and later", async () => {
  const screen = await sway();
  const me = user(screen.env);
  const level = device(me, "backlight/panel", 10, 100);
  me.file(".config/osd/config.toml", '[default]\ninherit = "card"\ntimeout = 0\n');
  let resume = stall(screen.server);
  const daemon = me.start(["daemon"]);
  await saidOnce(daemon, "the Wayland compositor");
  const pressThrice = async () => {
    for (let count = 0; count < 3; count++) expect((await me.run(["brt", "brightness_up"])).status).toBe(0);
  };
  await pressThrice();
  resume();
  const before = await screen.restingPicture(daemon);
  resume = stall(screen.server);
  await pressThrice();
  resume();
  await screen.until((picture) => picture.bounds() && picture.differences(before) > 0, "the new level");
  expect([level(), daemon.status]).toEqual([40, undefined]);
});

test("osd watch waits for a stalled sound server, and says so once", async () => {
  const me = user();
  const resume = stall(await pulseAudio(me));
  const watcher = me.start(["watch"]);
  await saidOnce(watcher, "the sound server");
  resume();
  await until(async () => (await me.shell("pactl set-sink-mute a toggle")) && watcher.stdout, "a level");
  await saidOnce(watcher, "the sound server");
});

test("osd serve --dbus waits for a stalled bus, and says so once", async () => {
  const me = user((await xvfb()).env);
  const resume = stall(await sessionBus(me));
  const server = me.start(["serve", "--dbus"]);
  await saidOnce(server, "the session bus");
  resume();
  await until(async () => (await me.shell("notify-send Hello")).status === 0, "the notifier");
});

test("a notification shows, and keeps its surface, on a compositor that is late with every answer", async () => {
  const screen = await sway({ debug: true });
  const me = user((await withGlobal(screen, "unused", 0.3)).env);
  await me.run(["send", "--timeout", "0", "Hello"]);
  await screen.shown();
  for (const { pid } of me.processes()) await asleep(pid);
  expect([screen.layerSurfaces().length, (await screen.shot()).bounds() !== undefined]).toEqual([1, true]);
});

test.each([1, 2])("with %d monitors, a notification's time does not run while the compositor stalls", async (count) => {
  const screen = await sway();
  if (count === 2) await screen.split();
  const me = user(screen.env);
  await me.run(["send", "--timeout", "0", "First"]);
  await screen.shown();
  await me.run(["notices", "dismiss-all"]);
  await screen.cleared();
  const resume = stall(screen.server);
  await me.run(["send", "--timeout", "1", "Brief"]);
  for (const { pid } of me.processes()) await asleep(pid);
  expect((await me.run(["notices", "status"])).stdout).toMatch(/1 shown/);
  resume();
  await until(async () => /0 shown, 0 waiting/.test((await me.run(["notices", "status"])).stdout), "its end");
});
