// Backlights, keyboard lights and lock keys, in a made-up sysfs.
import { describe, expect, test } from "bun:test";
import { chmodSync, copyFileSync, mkdirSync, readFileSync } from "node:fs";
import { systemBus } from "../support/bus.ts";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { device, keyboard, preset } from "../support/keys.ts";
import { AS_ROOT, must, OSD, run, UNPRIVILEGED, until } from "../support/process.ts";
import { only } from "../support/sound.ts";
import { user } from "../support/user.ts";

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

const quoted = (argv) => argv.map((word) => `'${word}'`).join(" ");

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
    if (program !== "sysfs")
      me.script(program, `exec ${quoted(inNamespace(`${me.home}/sys/class`, Bun.which(program)))} "$@"`);
    const { press } = await keyboard(me, only(me));
    expect(await press(`brightness_${way}`)).toBe(`${Math.round((to * 100) / max)} brightness`);
    expect(raw()).toBe(to);
  });
});

const PANEL = { type: "raw", "device/enabled": "enabled", "device/status": "connected" };

test.each([
  [
    "firmware before raw",
    { acpi_video0: { type: "firmware" }, intel_backlight: PANEL, nvidia_0: { type: "raw" } },
    "acpi_video0",
  ],
  [
    "the lit connector's",
    { a_idle: { ...PANEL, "device/enabled": "disabled" }, b_unknown: { type: "raw" }, c_lit: PANEL },
    "c_lit",
  ],
  [
    "that of the card whose panel is lit",
    {
      amdgpu_bl0: { type: "raw", "device/drm/card0/card0-eDP-2/enabled": "disabled" },
      amdgpu_bl1: { type: "raw", "device/drm/card1/card1-eDP-1/enabled": "enabled" },
    },
    "amdgpu_bl1",
  ],
  ["no touch strip", { appletb_backlight: { type: "raw" }, intel_backlight: { type: "raw" } }, "intel_backlight"],
])("of several backlights, %s moves, and no other", async (_, lights, best) => {
  const me = user();
  const raws = Object.entries(lights).map(([name, attributes]) => [
    name,
    device(me, `backlight/${name}`, 50, 100, attributes),
  ]);
  expect(await (await keyboard(me)).press("brightness_up")).toBe("55 brightness");
  expect(raws.filter(([, raw]) => raw() !== 50).map(([name]) => name)).toEqual([best]);
});

test("a floor, a curve, an exact level and a device work by option, in a preset and in the config", async () => {
  const me = user();
  const panel = device(me, "backlight/panel", 5000, 10000, { type: "firmware" });
  const other = device(me, "backlight/other", 10, 100);
  const { run, press } = await keyboard(me, only(me));
  expect([await press("brightness_set", "--to=50", "--exponent=4"), panel()]).toEqual(["50 brightness", 625]);
  expect([await press("brightness_up", "--device=other"), other(), panel()]).toEqual(["15 brightness", 15, 625]);
  me.file(
    ".config/osd/config.toml",
    'exponent = 2\nmin = 20\n[[commands]]\nname = "night"\ncontrol = "brightness"\naction = "set"\nto = 3\nmin = 2\nexponent = 1\ndevice = "other"',
  );
  expect([await press("brightness_down", "--step=50"), panel()]).toEqual(["20 brightness", 400]);
  expect([await press("night"), other()]).toEqual(["3 brightness", 3]);
  me.file(".config/osd/config.toml", '[[controls]]\nname = "brightness"\ndevice = "other"');
  expect([await press("brightness_set", "--to=0"), other()]).toEqual(["1 brightness", 1]);
  expectOneLine(await run("brightness_up", "--device=pannel"), /no device "pannel" .*choose from panel, other$/m);
});

test.each([
  ["brightness_up --unmute", /--unmute does not apply to brightness_up: brightness cannot be muted/],
  ["volume_down --unmute", /only raising/],
  ["volume_up --to 5", /sets no exact level/],
  ["volume_mute --min 5", /moves no level/],
  ["caps_lock --exponent 2", /shows no level/],
  ["volume_up --player mpv", /no media player/],
  ["media_next --device mpv", /--player names/],
  ["output_next --device a", /chooses the device itself/],
  ["mine --device a", /a command of its own/],
  ["volume_set", /needs --to/],
])("%s is refused with the reason", async (line, reason) => {
  const me = user();
  me.file(".config/osd/config.toml", preset("mine", "echo", ["5%"]));
  const result = await me.run(["brt", ...line.split(" ")]);
  expectOneLine(result, reason);
  expect(result.status).toBe(2);
});

test("the keyboard's light can go out and round, and a lock is on if any keyboard says so", async () => {
  const me = user();
  const { press } = await keyboard(me, only(me));
  device(me, "leds/acme::kbd_backlight", 1, 2);
  expect([await press("keyboard_down"), await press("keyboard_up")]).toEqual(["0 keyboard", "50 keyboard"]);
  expect([await press("keyboard_cycle"), await press("keyboard_cycle")]).toEqual(["100 keyboard", "0 keyboard"]);
  for (const [led, on] of [
    ["10::capslock", 0],
    ["3::capslock", 1],
    ["3::numlock", 1],
    ["3::scrolllock", 0],
  ])
    device(me, `leds/input${led}`, on, 1);
  expect(await press("caps_lock")).toBe("caps_lock -- Caps Lock on");
  expect(await press("num_lock")).toBe("num_lock -- Num Lock on");
  expect(await press("scroll_lock")).toBe("! scroll_lock -- Scroll Lock off");
});

/** Someone who may not write the lights' files, with a runtime folder and an executable within their reach. */
function unprivileged(me) {
  copyFileSync(OSD, `${me.home}/osd`);
  mkdirSync(`${me.home}/tmp`);
  chmodSync(`${me.home}/tmp`, 0o1777);
  chmodSync(me.env.XDG_RUNTIME_DIR, 0o711);
  const env = { ...only(me, "setpriv"), XDG_RUNTIME_DIR: "", TMPDIR: `${me.home}/tmp` };
  chmodSync(`${me.home}/bin`, 0o755);
  return (...words) => me.launch([...UNPRIVILEGED, "./osd", ...words], { env, input: "" }).done;
}

function rootsLight(me, path, raw, max, attributes) {
  const read = device(me, path, raw, max, attributes);
  chmodSync(`${me.home}/sys/class/${path}/brightness`, 0o444);
  return read;
}

test("a light that is root's is set through logind, and doctor says so when nothing can set it", async () => {
  const me = user();
  rootsLight(me, "backlight/panel", 50, 100);
  rootsLight(me, "leds/acme::kbd_backlight", 1, 3);
  const osd = unprivileged(me);
  expect((await osd("doctor")).stdout).toMatch(/^problem +brightness +\S+\s+cannot\s+be\s+written.*fix: .*group/ms);
  await systemBus(me);
  const logind = me.launch([
    "/usr/bin/python3",
    "-um",
    "dbusmock",
    "--system",
    "org.freedesktop.login1",
    "/org/freedesktop/login1/session/auto",
    "org.freedesktop.login1.Session",
  ]);
  const add =
    "dbus-send --system --print-reply --dest=org.freedesktop.login1 /org/freedesktop/login1/session/auto org.freedesktop.DBus.Mock.AddMethod string: string:SetBrightness string:ssu string: string:";
  await until(
    async () => (await me.shell(add)).status === 0,
    () => `the mock: ${logind.stderr}`,
  );
  for (const name of ["brightness_up", "keyboard_up"]) expectSuccess(await osd("brt", name, "--png", "tmp/card.png"));
  await until(
    () => logind.stdout.includes("leds"),
    () => logind.stdout,
  );
  expect(logind.stdout.match(/SetBrightness .*/g)).toEqual([
    'SetBrightness "backlight" "panel" 55',
    'SetBrightness "leds" "acme::kbd_backlight" 2',
  ]);
  expect((await osd("doctor")).stdout).toMatch(/^ok +brightness +sysfs reads 50 % from panel$/m);
});

test.skipIf(!canMount || !AS_ROOT)("with no logind, brightnessctl is told the best device", async () => {
  const me = user();
  const lights = [
    ["acpi_video0", "firmware"],
    ["intel_backlight", "raw"],
    ["nvidia_0", "raw"],
  ];
  for (const [name, type] of lights) rootsLight(me, `backlight/${name}`, 50, 100, { type });
  // It stands for a program with rights of its own: it works a copy that anyone may write.
  await must(["sh", "-c", "cp -r sys/class copy; mkdir copy/leds; chmod -R a+w copy"], { cwd: me.home });
  const osd = unprivileged(me);
  const real = quoted([
    Bun.which("unshare"),
    "-rm",
    ...inNamespace(`${me.home}/copy`, Bun.which("brightnessctl")).slice(2),
  ]);
  me.script("brightnessctl", `exec ${real} "$@"`);
  expectSuccess(await osd("brt", "brightness_up", "--png", "tmp/card.png"));
  expect(lights.map(([name]) => Number(readFileSync(`${me.home}/copy/backlight/${name}/brightness`)))).toEqual([
    55, 50, 50,
  ]);
});
