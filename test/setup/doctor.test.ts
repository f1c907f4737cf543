import { expect, test } from "bun:test";
import { sessionBus } from "../support/bus.ts";
import { expectSuccess } from "../support/expect.ts";
import { device } from "../support/keys.ts";
import { until } from "../support/process.ts";
import { only, pulseAudio } from "../support/sound.ts";
import { user } from "../support/user.ts";
import { sway, weston } from "../support/wayland.ts";
import { xvfb } from "../support/xvfb.ts";

const tooWide = (text) => text.split("\n").filter((line) => line.length > 80);

test("it finds nothing wrong with a working desktop, in a line each", async () => {
  const me = user((await xvfb()).env);
  await sessionBus(me);
  await pulseAudio(me);
  device(me, "backlight/panel", 5, 10);
  await me.run(["brt", "volume_show"]);
  me.launch(["openbox"]);
  me.start(["serve", "--dbus"]);
  const env = only(me, "pactl");
  const result = await until(async () => {
    const run = await me.run(["doctor"], { env });
    return /^ok +workspaces +4 .*^ok +notifier +osd /ms.test(run.stdout) && run;
  });
  expectSuccess(result);
  for (const finding of [
    /ok +monitor .*1280x720/,
    /note +compositor/,
    /ok +pango/,
    /ok +icons .*Adwaita/,
    /ok +volume +pulse/,
    /ok +brightness +sysfs reads 50/,
    /note +keyboard +none; osd brt keyboard_show says why/,
    /ok +fifo .*\shas\s+a\s+reader/,
  ])
    expect(result.stdout).toMatch(finding);
  expect(tooWide(result.stdout)).toEqual([]);
});

test("it gives a fix for each problem", async () => {
  const me = user();
  me.file(".config/osd/config.toml", `stpe = 5\n[process]\nfifo_path = "${me.file("plain", "")}"`);
  const { status, stdout } = await me.run(["doctor"], { env: only(me) });
  const fixed = [...stdout.matchAll(/^problem +(\w+).*(?:\n .*)*?\n +fix: /gm)].map(([, topic]) => topic);
  expect([status, fixed, tooWide(stdout)]).toEqual([1, ["display", "volume", "config", "fifo"], []]);
});

test("it names layer shell where the compositor lacks it", async () => {
  const me = user((await weston()).env);
  const doctor = async (env) => (await me.run(["doctor"], { env })).stdout;
  expect(await doctor()).toMatch(/^problem +display .*layer shell.*\n +fix: .*XWayland/m);
  expect(await doctor((await xvfb()).env)).toMatch(/^note +display +XWayland stands in/m);
  expect(await doctor((await sway()).env)).toMatch(/^ok +display +the Wayland/m);
});
