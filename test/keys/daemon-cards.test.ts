// What the daemon draws and plays with no key.
import { expect, test } from "bun:test";
import { sessionBus } from "../support/bus.ts";
import { expectSuccess } from "../support/expect.ts";
import { Picture } from "../support/picture.ts";
import { fakePlayer, mpv, reports, track } from "../support/players.ts";
import { battery } from "../support/power.ts";
import { asleep, defer, until } from "../support/process.ts";
import { SERVERS } from "../support/sound.ts";
import { user } from "../support/user.ts";
import { lock } from "../support/x11-desktop.ts";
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

test("a layout that a key has switched shows once, and one that something else has switched shows too", async () => {
  const screen = await xvfb();
  const keys = await keysOf(screen);
  await screen.tool("setxkbmap", "us,de", "-option", "grp:caps_toggle");
  const me = user(screen.env);
  me.file(".config/osd/config.toml", 'timeout = 0\n[high]\ninherit = "card"\nanchor = "top"');
  const daemon = await watchingDaemon(me);
  expectSuccess(await me.run(["brt", "layout_next", "--style", "high"]));
  // A second showing would have moved the card to the bottom.
  expect((await screen.restingPicture(daemon)).bounds().y).toBeLessThan(200);
  await keys.tap(KEY.caps);
  await screen.until((picture) => picture.bounds()?.y > 400, "the watcher's card");
});

const MAGENTA = 0xff00ff;
const drawCover = (me, path) => me.shell(`convert -size 600x600 xc:#ff00ff ${path}`);

test("a new song shows with its cover, which a locked screen does not", async () => {
  const screen = await xvfb();
  const me = user(screen.env);
  await sessionBus(me);
  me.file(".config/osd/config.toml", "timeout = 0");
  const songs = [me.file("1.wav", track("Zoë", "One")), me.file("2.wav", track("Zoë", "Two"))];
  await drawCover(me, "cover.png");
  mpv(me, "--no-video", ...songs);
  await reports(me, "metadata title", "One");
  const daemon = await watchingDaemon(me);
  await me.shell("playerctl next");
  const picture = await screen.until((each) => each.count(MAGENTA), "the cover");
  expect(picture.bounds(MAGENTA)).toMatchObject({ width: 64, height: 64 });
  await lock(screen);
  expectSuccess(await me.run(["brt", "media_show"]));
  await asleep(daemon.pid);
  const locked = await screen.shot();
  expect(locked.count(0)).toBe(locked.pixels.length);
});

test("a cover comes from a data: URI too; a web address is not fetched, and a bad one is left out", async () => {
  let requests = 0;
  const web = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: () => new Response(`${requests++}`) });
  defer(() => web.stop());
  const me = user();
  await sessionBus(me);
  await drawCover(me, "'a cover.png'");
  await me.shell("mkfifo pipe.png");
  const base64 = (await Bun.file(`${me.home}/a cover.png`).bytes()).toBase64();
  for (const [index, [uri, shows]] of [
    [`data:image/png;base64,${base64}`, true],
    [`file://${me.home}/a%20cover.png`, true],
    [`${web.url}cover.png`, false],
    ["data:image/png;base64,AAAA", false],
    [`file://${me.home}/pipe.png`, false],
    [`file://${me.home}/none.png`, false],
  ].entries()) {
    await fakePlayer(me, `player${index}`, `art=${uri}`);
    expectSuccess(await me.run(["brt", "media_show", "--player", `player${index}`, "--png", "card.png"]));
    const card = await Picture.load(`${me.home}/card.png`);
    expect([uri, card.count(MAGENTA) > 3000, card.bounds().width > 100]).toEqual([uri, shows, true]);
  }
  expect(requests).toBe(0);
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
