// Real key events under i3 and openbox.
import { expect, test } from "bun:test";
import { appendFileSync } from "node:fs";
import { keyUser } from "../support/key-user.ts";
import { asleep, scratch, until } from "../support/process.ts";
import { i3, openbox } from "../support/x11-desktop.ts";
import { KEY, keysOf } from "../support/x11-keys.ts";
import { xvfb } from "../support/xvfb.ts";

const [KEY_PRESS, KEY_PRESSES] = [2, 1];

async function desktop(manager = openbox, options) {
  const screen = await xvfb();
  const keys = await keysOf(screen);
  const running = await manager(screen, options);
  return { screen, keys, me: keyUser(screen.env), running };
}

const reaches = (me, level) =>
  until(
    () => me.brightness() === level,
    () => `a brightness of ${level}, not ${me.brightness()}`,
  );

test.each([
  ["openbox", openbox],
  ["i3", i3],
])("--keys under %s: the keys work with the locks on, and after a change of keymap", async (_, manager) => {
  const { screen, keys, me } = await desktop(manager);
  me.configure('[[keys]]\nkey = "Super+a"\nrun = "osd brt mark"');
  const daemon = await me.daemon("--keys");
  await keys.tap(KEY.brightnessUp);
  await reaches(me, 55);
  await screen.shown();
  await keys.tap(KEY.caps);
  await keys.tap(KEY.num);
  await keys.tap(KEY.brightnessUp);
  await reaches(me, 60);
  // On a French keyboard, A is where Q is on an American one.
  await screen.tool("setxkbmap", "fr");
  await asleep(daemon.pid);
  for (const code of [KEY.a, KEY.q]) await keys.tap(KEY.super, code);
  await me.acted("mark");
  await keys.tap(KEY.mute);
  await me.acted("mark", "volume_mute");
});

test("a held toggle acts once, a held step repeats, and typing goes on meanwhile", async () => {
  const { screen, keys, me } = await desktop();
  await screen.tool("xset", "r", "rate", "50", "50");
  await me.daemon("--keys");
  const typed = [];
  screen.client.on("event", ({ type, keycode }) => type === KEY_PRESS && typed.push(keycode));
  const window = await screen.window({ x: 0, y: 0, width: 50, height: 50 }, 0, KEY_PRESSES, 1);
  screen.client.SetInputFocus(window, 1);

  keys.down(KEY.brightnessUp);
  await until(() => me.brightness() >= 70);
  keys.up(KEY.brightnessUp);
  keys.down(KEY.mute);
  // Ten repeats' time.
  await Bun.sleep(250);
  await until(async () => {
    await keys.tap(KEY.a);
    return typed.includes(KEY.a);
  });
  keys.up(KEY.mute);
  await keys.tap(KEY.next);
  await until(() => me.acts().includes("media_next"));
  await keys.tap(KEY.mute);
  await me.acted("volume_mute", "media_next", "volume_mute");
});

test("a key that another program has is left to it and named, and is taken once that lets it go", async () => {
  const { screen, keys, me } = await desktop();
  let theirs = 0;
  screen.client.on("event", ({ type }) => type === KEY_PRESS && theirs++);
  screen.client.GrabKey(screen.root, 0, 0, KEY.mute, 1, 1);
  await screen.ask("GetInputFocus");
  me.configure('[[keys]]\nkey = "Nonsense"\nrun = "osd brt mark"');
  await me.daemon("--keys");
  await me.doctorSays(/left to another program: XF86AudioMute$/m);
  await me.doctorSays(/cannot bind Nonsense: no key has that name/);
  await keys.tap(KEY.num);
  await keys.tap(KEY.mute);
  await keys.tap(KEY.num);
  await keys.tap(KEY.mute);
  await keys.tap(KEY.next);
  await me.acted("media_next");
  expect(theirs).toBe(1);
  screen.client.UngrabKey(screen.root, KEY.mute, 0);
  await screen.ask("GetInputFocus");
  await me.run(["daemon", "--keys"]);
  await keys.tap(KEY.mute);
  await me.acted("media_next", "volume_mute");
});

test("a save changes the table at once", async () => {
  const { keys, me } = await desktop();
  await me.daemon("--keys");
  me.configure('keys = [{ key = "XF86AudioMute", run = "" }, { key = "Shift+F9", run = "brt mark" }]');
  await until(async () => {
    await keys.tap(KEY.shift, KEY.f9);
    return me.acts().length;
  });
  await keys.tap(KEY.mute);
  await keys.tap(KEY.next);
  await until(() => me.acts().includes("media_next"));
  expect(me.acts()).not.toContain("volume_mute");
});

test("a key that is added to i3's config goes to i3 at its reload", async () => {
  const included = `${scratch()}/more`;
  appendFileSync(included, "");
  const { screen, keys, me } = await desktop(i3, { config: `include ${included}` });
  const daemon = await me.daemon("--keys");
  appendFileSync(included, "bindsym XF86AudioMute nop osd brt mark\n");
  await screen.tool("i3-msg", "reload");
  await me.doctorSays(/left to another program: XF86AudioMute$/m);
  await asleep(daemon.pid);
  await keys.tap(KEY.mute);
  await me.acted("mark");
});

test("i3's nop bindings act with no flag, reach no shell, show their mistakes, and outlive a restart", async () => {
  const config = `bindsym XF86MonBrightnessUp nop osd brt brightness_up --step 2
    bindsym XF86AudioMute nop osd brt volume_mtue $(touch $HOME/shell)
    bindsym XF86AudioNext nop somebody's comment
    bindsym F9 nop osd notices pause`;
  const { screen, keys, me } = await desktop(i3, { config });
  me.configure('[error]\ninherit = "card"\ncolor.normal = { bg = "#ff0000" }');
  await me.daemon();
  await keys.tap(KEY.next);
  await keys.tap(KEY.brightnessUp);
  await reaches(me, 52);
  expect((await screen.shown()).count(0xff0000)).toBe(0);
  await keys.tap(KEY.mute);
  await screen.until((picture) => picture.count(0xff0000) > 1000, "the error's card");
  expect(await Bun.file(`${me.home}/shell`).exists()).toBe(false);
  await keys.tap(KEY.f9);
  await until(async () => (await me.run(["notices", "status"])).stdout.startsWith("paused"));

  await screen.tool("i3-msg", "restart");
  await until(async () => {
    await keys.tap(KEY.brightnessUp);
    return me.brightness() > 52;
  });
});
