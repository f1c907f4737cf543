// What the daemon knows of players and devices over time.
import { expect, test } from "bun:test";
import { rmSync } from "node:fs";
import { sessionBus } from "../support/bus.ts";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { fakePlayer, mpv, reports, track } from "../support/players.ts";
import { asleep, signal, until } from "../support/process.ts";
import { load, makeDefault, pactl } from "../support/recording.ts";
import { pulseAudio, volumesOf } from "../support/sound.ts";
import { user } from "../support/user.ts";
import { xvfb } from "../support/xvfb.ts";

async function desktop() {
  const screen = await xvfb();
  const me = user(screen.env);
  await sessionBus(me);
  const daemon = me.start(["daemon"]);
  await until(async () => (await me.run(["doctor"])).stdout.match(/^ok +daemon/m));
  await asleep(daemon.pid);
  return { screen, me, daemon, press: async (...words) => expectSuccess(await me.run(["brt", ...words])) };
}

test("with no playerctld, the key goes to the player that was last worked by its own button", async () => {
  const { me, press } = await desktop();
  const [one, two] = await Promise.all(["one", "two"].map((name) => fakePlayer(me, name, "plain")));
  for (const action of ["play_pause", "play_pause"]) await press(`media_${action}`, "--player=one");
  for (const status of ["Playing", "Paused"]) {
    await me.shell("playerctl -p two play-pause");
    await reports(me, "-p two status", status);
  }
  await press("media_play_pause");
  await reports(me, "-p two status", "Playing");
  expect([one, two].map(({ stdout }) => stdout.match(/PlayPause/g).length)).toEqual([2, 3]);
});

test("a player that has been frozen, and one that has started again, get their keys", async () => {
  const { me, press } = await desktop();
  const file = me.file("1.wav", track("A", "Song"));
  const first = mpv(me, file);
  await reports(me, "-p mpv status", "Playing");
  signal(first.pid, "SIGSTOP");
  expectOneLine(await me.run(["brt", "media_pause"]), /mpv does not answer/);
  signal(first.pid, "SIGCONT");
  await press("media_pause");
  await reports(me, "-p mpv status", "Paused");
  await first.stop();
  mpv(me, file);
  await reports(me, "status", "Playing");
  await press("media_play_pause");
  await reports(me, "status", "Paused");
});

test("the card follows a title that comes after the press has ended", async () => {
  const { screen, me, press } = await desktop();
  me.file(".config/osd/config.toml", "timeout = 0\nanimate = false");
  await fakePlayer(me, "browser", "plain", "A long title of the old song");
  await press("media_next");
  await reports(me, "metadata title", "Late");
  const late = await screen.until((picture) => picture.bounds()?.width < 200, "the narrow card of the short title");
  expect(late.bounds().width).toBeGreaterThan(60);
});

test("a press reaches the output and the server of the moment", async () => {
  const [{ me, press }, other] = [await desktop(), user()];
  await Promise.all([pulseAudio(me), pulseAudio(other)]);
  await press("volume_down");
  const usb = await load(me, "null-sink", "sink_name=usb");
  await makeDefault(me, "sink", "usb");
  await press("volume_down", "--step=20");
  expect([await volumesOf(me), await volumesOf(me, "sink-volume usb")].flat()).toEqual([95, 95, 80, 80]);
  await pactl(me, "unload-module", usb);
  await makeDefault(me, "sink", "a");
  const conf = me.file(".config/pulse/client.conf", `default-server = ${other.env.XDG_RUNTIME_DIR}/pulse/native`);
  await press("volume_down", "--step=50");
  rmSync(conf);
  await press("volume_down");
  expect([await volumesOf(me), await volumesOf(other)].flat()).toEqual([90, 90, 50, 50]);
});
