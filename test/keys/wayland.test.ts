// Real key events under sway, a stand-in for Hyprland, and a compositor that lets us bind nothing.
import { expect, test } from "bun:test";
import { appendFileSync, mkdirSync } from "node:fs";
import { createServer } from "node:net";
import { expectSuccess } from "../support/expect.ts";
import { keyUser } from "../support/key-user.ts";
import { asleep, defer, must, until } from "../support/process.ts";
import { sway } from "../support/wayland.ts";

async function onSway(config = "") {
  const screen = await sway();
  const reload = (more) => {
    appendFileSync(screen.config, `${more}\n`);
    return screen.command("reload");
  };
  if (config) await reload(config);
  const me = keyUser({ ...screen.env, SWAYSOCK: screen.toolEnv.SWAYSOCK });
  const wtype = (...args) => must(["wtype", ...args], { env: screen.toolEnv });
  return { screen, me, reload, wtype, tap: (key) => wtype("-k", key) };
}

test("--keys on sway: the keys work when locked and after a reload, and the user's own stay", async () => {
  const { screen, me, reload, tap, wtype } = await onSway("bindsym --locked XF86AudioNext nop osd brt mark");
  const daemon = await me.daemon("--keys");
  await me.doctorSays(/left to your own bindings: XF86AudioNext$/m);
  await tap("XF86AudioNext");
  await me.acted("mark");
  // Held for longer than the repeat's delay of 600 ms.
  await wtype("-P", "XF86AudioMute", "-s", "800", "-p", "XF86AudioMute");
  await me.acted("mark", "volume_mute");

  await reload("bindsym --locked XF86AudioMute nop osd brt mark");
  await me.doctorSays(/left to your own bindings: XF86AudioMute, XF86AudioNext$/m);
  const locker = await screen.lock();
  await tap("XF86MonBrightnessUp");
  await until(() => me.brightness() === 55);
  await locker.stop("SIGUSR1");

  await daemon.stop("SIGTERM");
  await me.daemon();
  await tap("XF86AudioRaiseVolume");
  await tap("XF86AudioMute");
  await me.acted("mark", "volume_mute", "mark");
});

test.each(["--stop", "SIGINT"])("the bindings of a killed daemon are taken over, and go at %s", async (way) => {
  const { screen, me, tap } = await onSway("bindsym F9 nop osd brt mark\nmode other {\nbindsym F1 nop\n}");
  await (await me.daemon("--keys")).stop("SIGKILL");
  await screen.command("mode other");
  const daemon = await me.daemon("--keys");
  await me.doctorSays(/14 of 14 keys are bound/);
  await screen.command("mode default");
  await tap("XF86AudioMute");
  await me.acted("volume_mute");
  if (way === "--stop") expectSuccess(await me.run(["daemon", "--stop"]));
  else daemon.kill(way);
  await daemon.done;
  await me.daemon();
  await tap("XF86AudioMute");
  await tap("F9");
  await me.acted("volume_mute", "mark");
});

test("the words of a key in the table are never read by sway", async () => {
  const { screen, me, tap } = await onSway();
  me.configure(`[[keys]]\nkey = "F9"\nrun = ["brt", "brightness_up", "--device", "a; exit"]`);
  me.file("sys/class/backlight/a; exit/max_brightness", "100\n");
  const file = me.file("sys/class/backlight/a; exit/brightness", "10\n");
  await me.daemon("--keys");
  await tap("F9");
  await until(async () => Number(await Bun.file(file).text()) === 15);
  await screen.command("nop");
});

test("of two daemons that reach one sway, one acts, and the other takes over when it ends", async () => {
  const { screen, me, tap } = await onSway("bindsym F9 nop osd brt mark\nbindsym F10 nop osd brt media_next");
  const first = await me.daemon();
  // Another name for the display makes it another desktop's daemon.
  await me.shell(`ln -s ${screen.env.WAYLAND_DISPLAY} run/nested`);
  const env = { WAYLAND_DISPLAY: "nested" };
  const second = me.start(["daemon"], { env });
  await until(async () => (await me.run(["doctor"], { env })).stdout.includes("another daemon acts"));
  await tap("F9");
  await me.acted("mark");
  await asleep(second.pid);
  await first.stop("SIGKILL");
  await tap("F10");
  await me.acted("mark", "media_next");
});

/** Hyprland needs a graphics device, so this keeps its list of bindings. sway is the display. */
async function hyprland(me, language, ownBinds) {
  const folder = `${me.env.XDG_RUNTIME_DIR}/hypr/test`;
  mkdirSync(folder, { recursive: true });
  const listeners = new Set();
  const state = { binds: [...ownBinds], failures: 0 };
  const [bind, unbind] = {
    lua: [/^eval hl\.bind\("(\w+)", hl\.dsp\.event\("(.*?)"\), /, /(?<=^eval .*)hl\.unbind\("(\w+)"\)/g],
    hyprlang: [/^keyword bindle? ,(\w+),event,(.*)$/, /(?<=^\[\[BATCH\]\].*)keyword unbind ,(\w+)/g],
  }[language];
  const answer = (request) => {
    if (request === "j/status") return JSON.stringify({ configProvider: language });
    if (request === "j/binds") return JSON.stringify(state.binds);
    const [, key, words] = bind.exec(request) ?? [];
    const gone = [...request.matchAll(unbind)].map(([, name]) => name);
    const description = /description = "(.*)"/.exec(request)?.[1] ?? "";
    const repeat = /bindle|repeating = true/.test(request);
    if (key) state.binds.push({ key, modmask: 0, arg: language === "lua" ? "7" : words, description, repeat, words });
    state.binds = state.binds.filter((each) => !gone.includes(each.key));
    return key || gone.length ? "ok" : "unknown request";
  };
  for (const [name, onClient] of [
    [
      ".socket.sock",
      (client) => client.on("data", (data) => client.end(state.failures-- > 0 ? "" : answer(`${data}`))),
    ],
    [".socket2.sock", (client) => listeners.add(client)],
  ]) {
    const server = createServer((client) => onClient(client.on("error", () => undefined)));
    await new Promise((resolve) => server.listen(`${folder}/${name}`, resolve));
    defer(() => server.close());
  }
  me.env.HYPRLAND_INSTANCE_SIGNATURE = "test";
  const emit = (line) => listeners.forEach((client) => void client.write(`${line}\n`));
  return Object.assign(state, {
    emit,
    tap: (key) => state.binds.filter((each) => each.key === key).map(({ words }) => emit(`custom>>${words}`)),
    reload() {
      state.binds = [...ownBinds];
      emit("configreloaded>>");
    },
  });
}

test.each(["lua", "hyprlang"])("--keys on Hyprland with a %s config", async (language) => {
  const me = keyUser((await sway()).env);
  const users = [{ key: "XF86AudioNext", modmask: 0, arg: "1", words: "osd brt mark" }];
  const compositor = await hyprland(me, language, users);
  await (await me.daemon("--keys")).stop("SIGKILL");
  const daemon = await me.daemon("--keys");
  await me.doctorSays(/left to your own bindings: XF86AudioNext$/m);
  expect(compositor.binds).toHaveLength(14);
  compositor.emit("custom>>another program's event");
  compositor.tap("XF86AudioNext");
  await me.acted("mark");
  // Its first requests get no answer, as in a stall.
  compositor.failures = 2;
  compositor.reload();
  await until(() => compositor.binds.length === 14);
  compositor.tap("XF86AudioMute");
  await me.acted("mark", "volume_mute");
  await daemon.stop("SIGTERM");
  expect(compositor.binds).toEqual(users);
});

test.each([
  ["niri", 'XF86AudioMute allow-when-locked=true repeat=false { spawn "osd" "brt" "volume_mute"; }'],
  ["river", "riverctl map -repeat $mode None XF86AudioRaiseVolume spawn 'osd brt volume_up'"],
  ["labwc:wlroots", '<keybind key="XF86AudioMute" allowWhenLocked="yes"><action name="Execute" command="osd brt'],
  ["KDE", "XF86AudioMute          osd brt volume_mute"],
])("on %s it says that it cannot bind keys, and prints the lines to add", async (XDG_CURRENT_DESKTOP, line) => {
  const me = keyUser({ ...(await sway()).env, XDG_CURRENT_DESKTOP });
  const daemon = me.start(["daemon", "--keys"]);
  await me.doctorSays(/note +keys +this desktop lets no program bind keys/);
  const [heading, ...lines] = daemon.stdout.trimEnd().split("\n");
  expect(heading).toStartWith("osd cannot bind keys on");
  expect(lines).toHaveLength(14);
  expect(lines.join("\n")).toContain(line);
  expect((await me.run(["daemon", "--keys"])).stdout).toBe(daemon.stdout);
});
