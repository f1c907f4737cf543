// `osd watch`, on real sound servers and a made-up sysfs.
import { describe, expect, test } from "bun:test";
import { expectSuccess } from "../support/expect.ts";
import { device, keyboard, watching } from "../support/keys.ts";
import { probeStyle, showsValue } from "../support/probe-style.ts";
import { asleep, OSD, procFile, until } from "../support/process.ts";
import { only, pipeWire, pulseAudio, SERVERS } from "../support/sound.ts";
import { user } from "../support/user.ts";
import { xvfb } from "../support/xvfb.ts";

const children = (pid) => procFile(pid, `task/${pid}/children`).trim();

describe.each(SERVERS)("%s", (_, server) => {
  test("one process with no children follows everything, and prints each change once", async () => {
    const me = user();
    await server(me);
    await me.shell("pactl set-sink-volume a 10%; pactl set-sink-volume b 30%");
    device(me, "backlight/panel", 10, 200);
    device(me, "leds/acme::kbd_backlight", 0, 2, { brightness_hw_changed: "" });
    const watch = await watching(me, [], only(me));
    let expected = "";
    for (const [script, line] of [
      ["pactl set-sink-volume a 30%", "30"],
      ["pactl set-sink-volume a 30%; pactl set-sink-volume b 30%; pactl set-source-volume m 20%", "20 mic"],
      ["pactl set-default-sink b", "30 -- Device-b"],
      ["pactl set-sink-mute b 1", "30!"],
      ["echo 150 > sys/class/backlight/panel/brightness", "75 brightness"],
      ["echo 1 > sys/class/leds/acme::kbd_backlight/brightness_hw_changed", "50 keyboard"],
    ]) {
      await me.shell(script);
      expected += `${line}\n`;
      await watch.prints(expected);
    }
    await asleep(watch.pid);
    expect(children(watch.pid)).toBe("");
  });

  test("it waits for a server that is not up, and outlives its restart", async () => {
    const me = user();
    const watch = me.start(["watch", "volume"], { env: only(me) });
    await until(
      () => procFile(watch.pid, "wchan").includes("poll"),
      () => watch.stderr,
    );
    for (const first of [20, 40]) {
      const running = await server(me);
      let level = first;
      await until(
        async () => {
          await me.shell(`pactl set-sink-volume a ${first + (level++ % 2)}%`);
          return watch.stdout.endsWith(`${first}\n`);
        },
        () => `${first} after ${watch.stdout}${watch.stderr}`,
      );
      await running.stop("SIGTERM");
    }
  });
});

test("without the PulseAudio protocol it follows another program's events, and leaves nothing behind", async () => {
  const me = user();
  await pipeWire(me, { pulse: false });
  const watch = me.start(["watch", "volume"]);
  await until(
    () => me.processes(/pw-dump/).length,
    () => watch.stderr,
  );
  await me.shell("wpctl set-volume @DEFAULT_AUDIO_SINK@ 30%");
  await until(
    () => watch.stdout === "30\n",
    () => watch.stdout,
  );
  await watch.stop();
  await until(() => me.processes(/subscribe|pw-dump/).length === 0, "the event source to end");
});

test("with an operand, a new default device is only a new level", async () => {
  const me = user();
  await pulseAudio(me);
  await me.shell("pactl set-sink-volume a 10%; pactl set-sink-volume b 55%");
  const [usual, named] = [await watching(me, ["volume"]), await watching(me, ["volume", "--device=a"])];
  await me.shell("pactl set-default-sink b; pactl set-sink-volume a 20%");
  await named.prints("20\n");
  await until(
    () => usual.stdout.endsWith("55\n"),
    () => usual.stdout,
  );
});

test("--show leaves what a key press has shown to that press's bar", async () => {
  const screen = await xvfb();
  const me = user(screen.env);
  await pulseAudio(me);
  await me.shell("pactl set-sink-volume a 10%");
  const elsewhere = probeStyle("timeout = 0;", "watcher").replace("0.5; offset = 0; };\n", "0.1; offset = 0; };\n");
  me.file(".config/osd/config.cfg", probeStyle("timeout = 0;") + elsewhere);
  const watch = await watching(me, ["--show", "-s", "watcher"]);
  for (const value of [15, 20]) {
    expectSuccess(await me.run(["brt", "volume_up"]));
    await showsValue(screen, value);
    await asleep(watch.pid);
    expect((await screen.shot()).bands()).toHaveLength(1);
  }
  for (const value of [30, 20]) {
    await me.shell(`pactl set-sink-volume a ${value}%`);
    await showsValue(screen, 20 + value);
  }
});

test("watch --show draws a backlight's change in the newest style, and watch ends with its reader", async () => {
  const screen = await xvfb();
  const me = user(screen.env);
  me.env.PATH = only(me, "sh", "true").PATH;
  device(me, "backlight/panel", 10, 200);
  const shown = await watching(me, ["brightness", "--show"]);
  me.file(".config/osd/config.cfg", probeStyle("timeout = 0; mine = 1;"));
  await until(() => shown.stderr.includes("mine"), "the config to be read");
  const piped = await watching(me, ["brightness"]);
  device(me, "backlight/panel", 150, 200);
  await showsValue(screen, 75);
  await piped.prints("75 brightness\n");
  expectSuccess(await me.shell(`${OSD} watch brightness | true`));
});

test("a press and a watcher run on Deno", async () => {
  const me = user();
  await pulseAudio(me);
  const { sent } = await keyboard(me);
  const watch = me.deno(["watch", "mic"]);
  await until(
    async () => (await me.shell("pactl list clients")).stdout.includes('"osd"'),
    () => watch.stderr,
  );
  await asleep(watch.pid);
  expectSuccess(await me.deno(["brt", "mic_set", "--to=35"], { input: "" }).done);
  expect(sent()).toBe("35 mic");
  await until(
    () => watch.stdout === "35 mic\n",
    () => watch.stdout + watch.stderr,
  );
});

test("--once prints the level as it is, or fails", async () => {
  const me = user();
  const once = (...words) => me.run(["watch", "--once", ...words], { env: only(me) });
  expect(await once("brightness")).toMatchObject({ status: 1, stdout: "" });
  device(me, "backlight/panel", 50, 200);
  expect(await once("brightness")).toMatchObject({ status: 0, stdout: "25 brightness\n" });
  expect((await once("--bare", "brightness")).stdout).toBe("25\n");
  expect((await once()).status).toBe(2);
});

test("a lock key is followed with no event, also on a keyboard that is plugged in again", async () => {
  const me = user();
  device(me, "leds/input3::capslock", 0, 1);
  const watch = me.start(["watch", "caps"], { env: only(me) });
  // It never sleeps, so only a line shows that it has started.
  let [keyboards, lit] = [3, 0];
  await until(async () => {
    if (watch.stdout.includes("Caps Lock on")) return true;
    lit = 1 - lit;
    device(me, `leds/input${++keyboards}::capslock`, lit, 1);
    await me.shell(`rm -r sys/class/leds/input${keyboards - 1}::capslock`);
  });
});
