// Today's osd is installed over a release whose processes go on running.
import { describe, expect, test } from "bun:test";
import { sessionBus } from "../support/bus.ts";
import { expectSuccess } from "../support/expect.ts";
import { device } from "../support/keys.ts";
import { asleep, OSD, procFile, until } from "../support/process.ts";
import { pulseAudio } from "../support/sound.ts";
import { user } from "../support/user.ts";
import { xvfb } from "../support/xvfb.ts";
import { HAS_HISTORY, RELEASES, released } from "./released.ts";

const STAYING = '[default]\ninherit = "card"\ntimeout = 0\n[notice]\ninherit = "notice"\ntimeout = 0\n';

async function desktopOf(version) {
  const screen = await xvfb();
  const me = user({ ...screen.env, LC_ALL: "C.UTF-8" });
  me.env.PATH = `${me.home}/.local/bin:${me.env.PATH}`;
  me.file(".config/osd/config.toml", STAYING);
  const level = device(me, "backlight/panel", 50, 100);
  await sessionBus(me);
  const works = async (line) => {
    const result = await me.shell(line);
    expectSuccess(result);
    return result.stdout;
  };
  await works(`${(await released(version)).osd} install`);
  /** How many of our windows are on screen. A card over another looks like one. */
  const windows = async () => {
    const { children } = await screen.ask("QueryTree", screen.root);
    const states = await Promise.all(children.map((id) => screen.ask("GetWindowAttributes", id).catch(() => ({}))));
    return states.filter(({ mapState }) => mapState === 2).length;
  };
  return {
    screen,
    me,
    level,
    works,
    upgrade: () => works(`${OSD} install`),
    start: (words) => me.launch(["sh", "-c", `exec osd ${words}`]),
    /** Waits for that many windows, and for every process to come to rest with no more of them. */
    async showing(count) {
      await until(async () => (await windows()) === count, `${count} windows`);
      for (const { pid } of me.processes(/osd /)) await until(() => !procFile(pid, "cmdline") || asleep(pid));
      await until(async () => (await windows()) === count, `still ${count} windows`);
    },
  };
}

const ended = (pid) => until(() => !procFile(pid, "cmdline"), `the end of process ${pid}`);

describe.skipIf(!HAS_HISTORY).each(RELEASES)("over %s", (version) => {
  test("the next press replaces its bar, and messages still show", async () => {
    const { me, level, works, upgrade, showing } = await desktopOf(version);
    await works("osd brt brightness_up && osd send Before");
    await showing(2);
    const [oldBar] = me.processes(/ bar /);

    await upgrade();
    await works("osd brt brightness_up && osd send After");
    expect(level()).toBe(60);
    await ended(oldBar.pid);
    await showing(3);
    await works("osd brt brightness_up && osd send Again");
    expect(level()).toBe(65);
    await showing(4);
  });

  test("osd daemon takes over from its bar and notifier, and is the one process left", async () => {
    const { me, level, works, upgrade, start, showing } = await desktopOf(version);
    if (version !== "0.1") {
      start("serve --dbus");
      await until(async () => (await me.shell("notify-send Before")).status === 0);
    } else await works("osd send Before");
    await works("osd brt brightness_up");
    await showing(2);
    const old = me.processes(/osd (bar|serve)/);
    expect(old).toHaveLength(2);

    await upgrade();
    const daemon = start("daemon --watch --notifications");
    for (const { pid } of old) await ended(pid);
    await until(async () => (await me.shell("notify-send After")).status === 0);
    await works("osd brt brightness_up && osd send Message");
    expect(level()).toBe(60);
    // Neither release can hand over what it showed.
    await showing(3);
    expect(me.processes(/osd /).map(({ pid }) => pid)).toEqual([daemon.pid]);
  });

  test("its watch goes on printing", async () => {
    const { me, works, upgrade, start } = await desktopOf(version);
    await pulseAudio(me);
    const watch = start("watch volume");
    await until(async () => (await works("pactl list clients")).includes("osd") || me.processes(/subscribe/).length);
    await asleep(watch.pid);
    await upgrade();
    await works("osd brt volume_down");
    await until(
      () => watch.stdout === "95\n",
      () => `95, not ${watch.stdout}${watch.stderr}`,
    );
  });
});

describe.skipIf(!HAS_HISTORY)("over 0.2", () => {
  test("its notification daemon still takes notifications, messages and a pause", async () => {
    const { me, works, upgrade, start, showing } = await desktopOf("0.2");
    start("serve --dbus");
    await until(async () => (await me.shell("notify-send Before")).status === 0);
    await upgrade();
    await works("notify-send After && osd send Message");
    await showing(3);
    await works("osd notices dismiss");
    expect(await works("osd notices status")).toStartWith("active, 2 shown, 0 waiting");
    await works("osd notices pause");
    await showing(0);
    await works("osd notices toggle");
    await showing(2);
  });

  test("its watch --show goes on showing changes, and a press works beside it", async () => {
    const { me, works, upgrade, start, showing } = await desktopOf("0.2");
    await pulseAudio(me);
    const watch = start("watch --show");
    await until(async () => (await works("pactl list clients")).includes("osd"));
    await asleep(watch.pid);
    await upgrade();
    await works("pactl set-sink-volume a 50%");
    await showing(1);
    await works("osd brt volume_down");
    expect(await works("pactl get-sink-volume a")).toContain(" 45%");
    expect(watch.status).toBeUndefined();
  });

  test("its panel follows a press, and its wheel still steps", async () => {
    const { screen, me, works, upgrade, start } = await desktopOf("0.2");
    await pulseAudio(me);
    me.file(".config/osd/panel.yml", "position: top\nleft: [{ name: volume, track: 100 }]");
    const panel = start("panel");
    const strip = (picture) => picture.crop({ x: 0, y: 0, width: 300, height: 30 });
    const before = strip(await screen.until((picture) => strip(picture).colors().size > 10));
    await upgrade();
    await works("osd brt volume_down");
    await screen.until((picture) => strip(picture).differences(before) > 0);
    await screen.tool("xdotool", "mousemove", "30", "15", "click", "5");
    await until(async () => (await works("pactl get-sink-volume a")).includes(" 90%"), "a step of the wheel");
    expect(panel.status).toBeUndefined();
  });
});
