// The cards that need no key, as `osd watch` prints them.
import { expect, test } from "bun:test";
import { sessionBus, systemBus } from "../support/bus.ts";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { device, watching } from "../support/keys.ts";
import { battery } from "../support/power.ts";
import { asleep, procFile, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";
import { KEY, keysOf } from "../support/x11-keys.ts";
import { xvfb } from "../support/xvfb.ts";

/** `next` waits for one more line, and fails if anything else has been printed. */
async function lines(me, ...words) {
  const watch = await watching(me, words);
  let expected = "";
  const next = (line) => {
    expected += `${line}\n`;
    return watch.prints(expected);
  };
  return { watch, next };
}

/** A press that draws into a file, and so starts no daemon. */
const press = (me, preset) => me.run(["brt", preset, "--png", "card.png"]);

test("X11: the layout shows when it is switched, and not for a new keymap or a window's own layout", async () => {
  const screen = await xvfb();
  const me = user(screen.env);
  const keys = await keysOf(screen);
  const { watch, next } = await lines(me, "layout");
  await screen.tool("setxkbmap", "fr,de,ru", "-option", "grp:caps_toggle");
  await asleep(watch.pid);
  await keys.tap(KEY.caps);
  await next("layout -- German");
  expectSuccess(await press(me, "layout_next"));
  await next("layout -- Russian");

  // As kbdd does: the focus moves, and a program locks that window's layout.
  const xkb = await new Promise((resolve) => screen.client.require("xkb", (_, extension) => resolve(extension)));
  screen.client.ChangeProperty(0, screen.root, await screen.atom("_NET_ACTIVE_WINDOW"), 33, 32, [screen.root]);
  xkb.LatchLockState(0x100, 0, 0, true, 0, 0, 0, false, 0);
  await until(async () => (await me.run(["watch", "--once", "layout"])).stdout === "layout -- French\n");
  await keys.tap(KEY.caps);
  await next("layout -- German");
});

test("X11: the lock keys show whichever key is mapped to them, and nothing is polled", async () => {
  const screen = await xvfb();
  const me = user(screen.env);
  device(me, "leds/input3::capslock", 0, 1);
  me.file(".config/osd/config.toml", 'watch = ["caps_lock", "num_lock"]');
  const keys = await keysOf(screen);
  await screen.tool("setxkbmap", "us", "-option", "caps:swapescape");
  const { watch, next } = await lines(me);
  await keys.tap(KEY.caps);
  await keys.tap(KEY.escape);
  await next("caps_lock -- Caps Lock on");
  await keys.tap(KEY.num);
  await next("num_lock -- Num Lock on");
  await keys.tap(KEY.escape);
  await next("! caps_lock -- Caps Lock off");
  await asleep(watch.pid);
  const sleeps = () => /^voluntary.*/m.exec(procFile(watch.pid, "status"))[0];
  const before = sleeps();
  // Longer than the LEDs' polling interval, and with typing that must not reach us.
  for (let count = 0; count < 4; count++) await Promise.all([keys.tap(KEY.shift, KEY.a), Bun.sleep(100)]);
  expect(sleeps()).toBe(before);
});

test("sway: layout_next switches the layout, and it shows once", async () => {
  const screen = await sway();
  const me = user({ ...screen.env, SWAYSOCK: screen.toolEnv.SWAYSOCK });
  // A headless sway has a keyboard only while wtype runs.
  me.launch(["wtype", "-s", "600000", "a"]);
  await until(async () => (await me.shell("swaymsg -t get_inputs")).stdout.includes("keyboard"));
  await screen.command('input type:keyboard xkb_layout "us,de"');
  const { next } = await lines(me, "layout");
  for (const name of ["German", "English (US)"]) {
    expectSuccess(await press(me, "layout_next"));
    await next(`layout -- ${name}`);
  }
});

test("the battery shows at the user's thresholds, and when the charger goes in or out", async () => {
  const me = user();
  me.file(".config/osd/config.toml", "battery_low = 30\nbattery_critical = 10\n");
  const set = battery(me, 50);
  const { watch, next } = await lines(me, "battery");
  for (const [percent, plugged, line] of [
    [31, false],
    [30, false, "30 battery_warning battery -- Battery low"],
    [29, false],
    [10, false, "10 battery_critical battery -- Battery critical"],
    [10, true, "10 battery_charging -- Charger connected"],
    [80, true],
    [80, false, "80 battery -- On battery"],
  ]) {
    set(percent, plugged);
    await (line ? next(line) : asleep(watch.pid));
  }
});

test("power_profile_next cycles the profiles, and a change shows whoever makes it", async () => {
  const me = user();
  await systemBus(me);
  expectOneLine(await press(me, "power_profile_next"), /power-profiles-daemon is not running/);
  const { watch, next } = await lines(me, "power_profile");
  me.launch(["/usr/bin/python3", "-m", "dbusmock", "--system", "--template", "power_profiles_daemon"]);
  const read = async () => (await me.run(["watch", "--once", "power_profile"])).stdout;
  await until(async () => (await read()) === "power_balanced -- Balanced\n");
  await asleep(watch.pid);
  for (const line of ["power_performance -- Performance", "power_saver -- Power saver", "power_balanced -- Balanced"]) {
    expectSuccess(await press(me, "power_profile_next"));
    await next(line);
  }
});

test("the song shows when the track changes while playing, and not at start-up or for a pause", async () => {
  const me = user();
  await sessionBus(me);
  const silence = (title) => ["--{", `--force-media-title=${title}`, "av://lavfi:anullsrc", "--}"];
  me.launch(["mpv", "--ao=null", "--no-terminal", ...["One", "Two", "Three", "Four"].flatMap(silence)]);
  const reaches = (state) =>
    until(async () => (await me.shell("playerctl metadata -f '{{status}} {{title}}'")).stdout === `${state}\n`, state);
  const step = async (command, state) => {
    await me.shell(`playerctl ${command}`);
    await reaches(state);
  };
  await reaches("Playing One");
  const { watch, next } = await lines(me, "song");
  await step("pause", "Paused One");
  await step("play", "Playing One");
  await step("next", "Playing Two");
  await next("media -- Two");
  await step("pause", "Paused Two");
  await step("next", "Paused Three");
  await asleep(watch.pid);
  await step("next", "Paused Four");
  await step("play", "Playing Four");
  await next("media -- Four");
});

test("the watch setting holds from each save, and a wrong name in it is reported", async () => {
  const me = user();
  const set = battery(me, 50);
  me.file(".config/osd/config.toml", "watch = []");
  const { watch, next } = await lines(me);
  set(50, true);
  me.file(".config/osd/config.toml", 'watch = ["battery", "layuot"]');
  await until(
    () => watch.stderr.includes('did you mean "layout"'),
    () => watch.stderr,
  );
  await asleep(watch.pid);
  set(50, false);
  await next("50 battery -- On battery");
});

test("osd config check names a card, a preset or an action that does not exist", async () => {
  const me = user();
  const entry = (run) => `[[keys]]\nkey = "F1"\nrun = "${run}"\n`;
  const runs = ["brt volume_upp", "notices dismis", "brt --step 2 volume_up", "notices pause", ""];
  const file = me.file("config.toml", `watch = ["song", "sogn", "scroll_lock"]\n${runs.map(entry).join("")}`);
  const { status, stdout, stderr } = await me.run(["config", "check", file]);
  const hints = [...(stdout + stderr).matchAll(/config.toml:(\d+):.*?(?:did you mean "(\w+)"\?)?$/gm)];
  expect(hints.map(([, line, name]) => `${line} ${name}`)).toEqual(["1 song", "2 volume_up", "5 dismiss"]);
  expect(status).toBe(1);
});
