// What the daemon draws and plays with no key.
import { expect, test } from "bun:test";
import { expectSuccess } from "../support/expect.ts";
import { battery } from "../support/power.ts";
import { asleep, until } from "../support/process.ts";
import { SERVERS } from "../support/sound.ts";
import { user } from "../support/user.ts";
import { KEY, keysOf } from "../support/x11-keys.ts";
import { xvfb } from "../support/xvfb.ts";

async function watchingDaemon(me) {
  const daemon = me.start(["daemon", "--watch"]);
  await until(async () => /ok +watch/.test((await me.run(["doctor"])).stdout));
  await asleep(daemon.pid);
  return daemon;
}

test("nothing shows at start-up, and a critical battery's card outlasts others until the charger goes in", async () => {
  const screen = await xvfb();
  const keys = await keysOf(screen);
  await keys.tap(KEY.num);
  const me = user(screen.env);
  me.file(".config/osd/config.toml", "timeout = 200");
  const set = battery(me, 6);
  await watchingDaemon(me);
  expect((await screen.shot()).bounds()).toBeFalsy();
  set(5, false);
  await screen.shown();
  await keys.tap(KEY.caps);
  await screen.until((picture) => picture.bands().length === 2, "both cards");
  const left = await screen.until((picture) => picture.bands().length === 1, "one card");
  expect(left.bounds().y).toBeLessThan(200);
  set(5, true);
  await screen.cleared();
});

test.each(SERVERS)("feedback plays one sound at a time on %s, and only when it is asked for", async (_, server) => {
  const me = user((await xvfb()).env);
  await server(me);
  await me.shell("pactl set-sink-volume a 10%");
  // The real player runs, and then waits for us, which stands for a long sound.
  await me.shell("mkfifo gate; touch played");
  me.script("paplay", `${Bun.which("paplay")} "$@"; echo $? "$@" >> ~/played; cat ~/gate`);
  const played = async () => (await Bun.file(`${me.home}/played`).text()).split("\n").filter(Boolean);
  const press = async (preset) => expectSuccess(await me.run(["brt", preset]));
  await press("volume_down");
  me.file(".config/osd/config.toml", "feedback = true");
  await press("mic_up");
  await press("volume_show");
  expect(me.processes(/paplay/)).toEqual([]);
  await press("volume_up");
  await press("volume_up");
  await until(async () => (await played()).length);
  expect(me.processes(/paplay/)).toHaveLength(1);
  expect(await played()).toEqual(["0 --device=a /usr/share/sounds/freedesktop/stereo/audio-volume-change.oga"]);

  await me.shell("echo > gate");
  await until(() => me.processes(/paplay/).length === 0);
  me.file(".config/gtk-3.0/settings.ini", "[Settings]\ngtk-sound-theme-name=mine\n");
  me.file(".local/share/sounds/mine/index.theme", "[Sound Theme]\nInherits=base\n");
  const own = me.file(".local/share/sounds/base/stereo/audio-volume-change.wav", "");
  await press("volume_down");
  await until(async () => (await played())[1]?.endsWith(own));
});
