// Learning of a lock from the compositor and from logind. No locker runs here, so our surfaces stay in sight.
import { expect, test } from "bun:test";
import { systemBus } from "../support/bus.ts";
import { BACK, HEIGHT, startPanel } from "../support/panel.ts";
import { probeBar, showsValue } from "../support/probe-style.ts";
import { asleep, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";
import { withGlobal } from "../support/wayland-proxy.ts";
import { xvfb } from "../support/xvfb.ts";

const YELLOW = 0xffff00;
const [LOCKED, UNLOCKED] = [0, 1];
const showWords = (me) => me.start(["cat", "-c", "#ffff00", "-p", "middle", "-d", "600"], { input: "HHHH\n" });

test("while Hyprland reports a lock, only levels show, and the panel keeps its space", async () => {
  const screen = await sway();
  const hyprland = await withGlobal(screen, "hyprland_lock_notifier_v1");
  const me = user(hyprland.env);
  startPanel(me, { left: [{ text: "title" }] });
  showWords(me);
  await screen.until((picture) => picture.count(YELLOW) && picture.count(BACK));
  hyprland.emit(0, LOCKED);
  await screen.cleared();
  expect((await screen.freeArea()).y).toBe(HEIGHT);
  const later = showWords(me);
  await asleep(later.pid);
  const bar = probeBar(me);
  await showsValue(screen, 50);
  expect((await screen.shot()).count(YELLOW)).toBe(0);
  await bar.stop();
  hyprland.emit(0, UNLOCKED);
  await screen.until((picture) => picture.count(YELLOW) && picture.count(BACK));
});

test.each([
  ["X11", xvfb],
  ["Wayland", sway],
])("on %s words are hidden while logind's LockedHint is true", async (_, startServer) => {
  const screen = await startServer();
  const me = user(screen.env);
  await systemBus(me);
  const logind = me.launch(["/usr/bin/python3", "-m", "dbusmock", "--system", "--template", "logind"]);
  const send = async (path, words) =>
    (
      await me.shell(
        `dbus-send --system --print-reply --dest=org.freedesktop.login1 /org/freedesktop/login1${path} ${words}`,
      )
    ).status === 0;
  const addSession = "org.freedesktop.DBus.Mock.AddSession string:auto string:seat0 uint32:1000 string:me boolean:true";
  await until(
    () => send("", addSession),
    () => `the mock: ${logind.stderr}`,
  );
  const setHint = async (locked) =>
    expect(await send("/session/auto", `org.freedesktop.login1.Session.SetLockedHint boolean:${locked}`)).toBe(true);
  await setHint(true);
  await asleep(showWords(me).pid);
  await screen.cleared();
  await setHint(false);
  await screen.until((picture) => picture.count(YELLOW));
  await setHint(true);
  await screen.cleared();
  await logind.stop();
  await screen.until((picture) => picture.count(YELLOW));
});

test.each([0, 0.3])("notifications wait out Hyprland's lock, with %d s for each answer", async (latency) => {
  const screen = await sway();
  const hyprland = await withGlobal(screen, "hyprland_lock_notifier_v1", latency);
  const me = user(hyprland.env);
  await me.run(["send", "--timeout", "0", "Before"]);
  const one = (await screen.shown()).bounds();
  hyprland.emit(0, LOCKED);
  await screen.cleared();
  await me.run(["send", "--timeout", "0", "Meanwhile"]);
  hyprland.emit(0, UNLOCKED);
  await screen.until((picture) => picture.bounds()?.height > 1.5 * one.height);
});
