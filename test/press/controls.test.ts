// The built-in presets and `osd watch`, against real sound servers and a made-up sysfs.

import { describe, expect, test } from "bun:test";
import { sessionBus } from "../support/bus.ts";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { device, keyboard } from "../support/keys.ts";
import { probeStyle, showsValue } from "../support/probe-style.ts";
import { AS_ROOT, asleep, OSD, run, until } from "../support/process.ts";
import { only, pipeWire, pulseAudio } from "../support/sound.ts";
import { user } from "../support/user.ts";
import { xvfb } from "../support/xvfb.ts";

const PULSE = {
  start: pulseAudio,
  set: (percent) => `pactl set-sink-volume @DEFAULT_SINK@ ${percent}%`,
  setMic: (percent) => `pactl set-source-volume m ${percent}%`,
  mute: "pactl set-sink-mute @DEFAULT_SINK@ 1",
  get: "pactl get-sink-volume a",
  prints: (percent) => ` ${percent}% `,
};
const PIPEWIRE = {
  start: pipeWire,
  set: (percent) => `wpctl set-volume @DEFAULT_AUDIO_SINK@ ${percent}%`,
  setMic: (percent) => `wpctl set-volume @DEFAULT_AUDIO_SOURCE@ ${percent}%`,
  mute: "wpctl set-mute @DEFAULT_AUDIO_SINK@ 1",
  get: "wpctl get-volume @DEFAULT_AUDIO_SINK@",
  prints: (percent) => (percent / 100).toFixed(2),
};

describe.each([
  ["wpctl", PIPEWIRE, ["wpctl", "pactl"]],
  ["pactl, past a wpctl with no server", PULSE, ["wpctl", "pactl"]],
  ["pamixer", PULSE, ["pamixer"]],
  ["amixer", PULSE, ["amixer"]],
])("%s", (_, server, programs) => {
  test("steps, stops at its limits, mutes, and shows the real state", async () => {
    const me = user({ LANG: "de_DE.UTF-8", LANGUAGE: "de" });
    await server.start(me);
    me.file(".asoundrc", "ctl.!default { type pulse }\n");
    const { press } = await keyboard(me, only(me, ...programs));
    await me.shell(`${server.set(40)}; ${server.setMic(70)}`);
    expect(await press("volume_show")).toBe("40 volume");
    expect(await press("volume_up")).toBe("45 volume");
    expect((await me.shell(server.get)).stdout).toContain(server.prints(45));
    expect(await press("volume_down", "--step", "12")).toBe("33 volume");
    expect(await press("volume_mute")).toBe("33! volume");
    expect(await press("volume_mute")).toBe("33 volume");
    expect(await press("volume_up", "--step=90", "--limit=80")).toBe("80 volume");
    expect(await press("volume_up", "--step=90")).toBe("100 volume");
    expect(await press("volume_up")).toBe("100 volume");
    expect(await press("volume_down", "--step=150")).toBe("0 volume");
    expect(await press("mic_down")).toBe("65 mic");
    expect(await press("mic_up")).toBe("70 mic");
    expect(await press("mic_mute")).toBe("70! mic");
    expect(await press("mic_show")).toBe("70! mic");
  });
});

describe.each([
  ["PulseAudio", PULSE],
  ["PipeWire", PIPEWIRE],
])("%s", (_, server) => {
  test("sixty overlapping presses lose no step, start one bar, and end on the last value", async () => {
    const screen = await xvfb();
    const me = user(screen.env);
    await server.start(me);
    await me.shell(server.set(10));
    me.file(".config/osd/config.cfg", `step = 1;\n${probeStyle("timeout = 0;")}`);
    const presses = await Promise.all(Array.from({ length: 60 }, () => me.run(["brt", "volume_up"])));
    expect(presses.filter(({ status, stderr }) => status !== 0 || stderr)).toHaveLength(0);
    expect((await me.shell(server.get)).stdout).toContain(server.prints(70));
    await showsValue(screen, 70);
    expect(me.processes(/ bar /)).toHaveLength(1);
  });

  test("watch outlives a restart of the server", async () => {
    const me = user();
    const first = await server.start(me);
    const watch = await watching(me, "volume");
    await first.stop("SIGTERM");
    await server.start(me);
    for (const level of [21, 22]) {
      await me.shell(server.set(level));
      await until(
        () => watch.stdout.endsWith(`${level}\n`),
        () => `${level} after ${watch.stdout}`,
      );
    }
  });

  test("watch prints each change once, and leaves nothing behind", async () => {
    const me = user();
    await server.start(me);
    await me.shell(server.set(10));
    const watch = await watching(me, "volume");
    await me.shell(server.set(30));
    await watch.prints("30\n");
    await me.shell(`${server.set(30)}; ${server.setMic(20)}; ${server.mute}`);
    await watch.prints("30\n30!\n");
    await watch.stop();
    await until(() => me.processes(/subscribe|pw-dump/).length === 0, "the event source to end");
  });
});

async function watching(me, ...words) {
  const watch = me.start(["watch", ...words]);
  await asleep(watch.pid);
  watch.prints = (text) =>
    until(
      () => watch.stdout === text,
      () => `${text}, not ${watch.stdout}${watch.stderr}`,
    );
  return watch;
}

test("watch follows the default device", async () => {
  const me = user();
  await pulseAudio(me);
  await me.shell("pactl set-sink-volume a 10%; pactl set-sink-volume b 55%");
  const watch = await watching(me, "volume");
  await me.shell("pactl set-default-sink b");
  await watch.prints("55\n");
});

test("watch --show draws a backlight's change in the newest style, and watch ends with its reader", async () => {
  const screen = await xvfb();
  const me = user(screen.env);
  me.env.PATH = only(me, "sh", "true").PATH;
  device(me, "backlight/panel", 10, 200);
  const shown = await watching(me, "brightness", "--show");
  me.file(".config/osd/config.cfg", probeStyle("timeout = 0; mine = 1;"));
  await until(() => shown.stderr.includes("mine"), "the config to be read");
  const piped = await watching(me, "brightness");
  device(me, "backlight/panel", 150, 200);
  await showsValue(screen, 75);
  await piped.prints("75 brightness\n");
  expectSuccess(await me.shell(`${OSD} watch brightness | true`));
});

test("watch runs on Deno", async () => {
  const me = user();
  await pulseAudio(me);
  const watch = me.deno(["watch", "mic"]);
  await until(
    () => me.processes(/pactl subscribe/).length,
    () => watch.stderr,
  );
  await me.shell(PULSE.setMic(35));
  await until(
    () => watch.stdout === "35 mic\n",
    () => watch.stdout + watch.stderr,
  );
});

test("the config lifts the limit, and channels keep their balance", async () => {
  const me = user();
  await pulseAudio(me);
  me.file(".config/osd/config.toml", "limit = 130\nstep = 20");
  const { press } = await keyboard(me);
  await me.shell("pactl set-sink-volume a 100% 90%");
  expect([await press("volume_up"), await press("volume_up")]).toEqual(["120 volume", "130 volume"]);
  expect((await me.shell(PULSE.get)).stdout).toMatch(/ 130% .* 120% /);
});

test("a step that took effect is not made again by the next back end, though its program failed", async () => {
  const me = user();
  await pulseAudio(me);
  await me.shell(PULSE.set(40));
  me.script("pactl", `${Bun.which("pactl")} "$@"; case $1 in set-*) exit 1; esac`);
  expect(await (await keyboard(me)).press("volume_up")).toBe("45 volume");
});

test("with no working back end, the message says what was tried", async () => {
  const me = user();
  const { run, sent } = await keyboard(me, only(me, "wpctl", "pactl"));
  expectOneLine(await run("volume_up"), /wpctl .*; pactl failed.*; pamixer is not installed; amixer is not installed/);
  expect(sent()).toStartWith("error -- no volume back end works");
});

/** Runs a real program with the made-up tree in place of /sys/class, in a mount namespace of its own. */
const inNamespace = (tree, ...argv) => [
  Bun.which("unshare"),
  AS_ROOT ? "-m" : "-rm",
  "/bin/sh",
  "-c",
  `${Bun.which("mount")} --bind ${tree} /sys/class && exec "$0" "$@"`,
  ...argv,
];
const canMount = (await run(inNamespace("/mnt", "/bin/true"))).status === 0;

describe.each([["sysfs"], ["brightnessctl"], ["light"]])("brightness through %s", (program) => {
  test.skipIf(program !== "sysfs" && !canMount).each([
    [400, 200, "up", 220],
    [400, 200, "down", 180],
    [400, 395, "up", 400],
    [400, 10, "down", 4],
    [7, 3, "up", 4],
    [7, 3, "down", 2],
    [7, 1, "down", 1],
  ])("of %d, %d goes %s to %d", async (max, from, way, to) => {
    const me = user(program === "sysfs" ? {} : { OSD_SYSFS: "/nonexistent" });
    const raw = device(me, "backlight/panel", from, max);
    me.file("sys/class/leds/.keep", "");
    const quoted = (argv) => argv.map((word) => `'${word}'`).join(" ");
    if (program !== "sysfs")
      me.script(program, `exec ${quoted(inNamespace(`${me.home}/sys/class`, Bun.which(program)))} "$@"`);
    const { press } = await keyboard(me, only(me));
    expect(await press(`brightness_${way}`)).toBe(`${Math.round((to * 100) / max)} brightness`);
    expect(raw()).toBe(to);
  });
});

test("the keyboard's light can go out, and Caps Lock shows words", async () => {
  const me = user();
  const { press } = await keyboard(me, only(me));
  device(me, "leds/acme::kbd_backlight", 1, 2);
  expect([await press("keyboard_down"), await press("keyboard_up")]).toEqual(["0 keyboard", "50 keyboard"]);
  device(me, "leds/input3::capslock", 1, 1);
  expect(await press("caps_lock")).toBe("caps_lock -- Caps Lock on");
});

/** Ten minutes of nothing, with an artist and a title. */
function track(artist, title) {
  const chunk = (id, ...parts) => {
    const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
    return Buffer.concat([
      Buffer.from(id),
      Buffer.from(Uint32Array.of(body.length).buffer),
      body,
      Buffer.alloc(body.length % 2),
    ]);
  };
  const format = Uint16Array.of(1, 1, 8000, 0, 8000, 0, 1, 8).buffer;
  const tags = chunk("LIST", "INFO", chunk("IART", `${artist}\0`), chunk("INAM", `${title}\0`));
  return chunk("RIFF", "WAVE", chunk("fmt ", format), tags, chunk("data", Buffer.alloc(4_800_000, 128)));
}

test("media keys work a real player, and show its artist and title as text", async () => {
  const me = user();
  await sessionBus(me);
  const files = [me.file("1.wav", track("Zoë", "One")), me.file("2.wav", track("Zoë", "<b>$(Two)"))];
  me.launch(["mpv", "--ao=null", "--no-terminal", ...files]);
  const reports = (what, text) => until(async () => (await me.shell(`playerctl ${what}`)).stdout.includes(text), text);
  await reports("metadata title", "One");
  const { press } = await keyboard(me);
  expect(await press("media_play_pause")).toBe("media -- Zoë – One");
  await reports("status", "Paused");
  expect(await press("media_next")).toBe("next -- Zoë – <b>$(Two)");
  expect(await press("media_previous")).toBe("previous -- Zoë – One");
});
