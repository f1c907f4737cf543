// Which player a media key reaches, and what its card says when the player misbehaves.
import { expect, test } from "bun:test";
import { sessionBus } from "../support/bus.ts";
import { expectOneLine } from "../support/expect.ts";
import { keyboard } from "../support/keys.ts";
import { fakePlayer, mpv, reports, track } from "../support/players.ts";
import { until } from "../support/process.ts";
import { only } from "../support/sound.ts";
import { user } from "../support/user.ts";

async function listener() {
  const me = user();
  await sessionBus(me);
  return { me, ...(await keyboard(me, only(me))) };
}

async function playerctld(me) {
  me.launch(["playerctld"]);
  await until(async () =>
    (await me.shell("busctl --user --address=$DBUS_SESSION_BUS_ADDRESS list")).stdout.includes("playerctld"),
  );
}

/** Plays and pauses as its own button does. */
async function workByHand(me, name) {
  for (const status of ["Playing", "Paused"]) {
    await me.shell(`playerctl -p ${name} play-pause`);
    await reports(me, `-p ${name} status`, status);
  }
}

test.each([
  ["with playerctld", playerctld],
  ["without it", () => undefined],
])("an idle browser never takes a key, %s", async (_, prepare) => {
  const { me, run, press } = await listener();
  await prepare(me);
  const music = mpv(me, me.file("1.wav", track("A", "Song")));
  await reports(me, "-p mpv metadata title", "Song");
  const browser = await fakePlayer(me, "chromium.instance7", "idle");
  expect(await press("media_play_pause")).toBe("pause -- A – Song");
  await reports(me, "-p mpv status", "Paused");
  expect(await press("media_play_pause", "--player=chromium,mpv")).toBe("play -- A – Song");
  await music.stop();
  await until(async () => !(await me.shell("playerctl -l")).stdout.includes("mpv"));
  expectOneLine(await run("media_play_pause"), /chromium has nothing to play/);
  expect(browser.stdout).toBe("ready\n");
});

test("with playerctld, the key goes to the player that was last worked by its own button", async () => {
  const { me, press } = await listener();
  await playerctld(me);
  await Promise.all(["one", "two"].map((name) => fakePlayer(me, name, "plain")));
  for (const action of ["play_pause", "play_pause"]) await press(`media_${action}`, "--player=one");
  await workByHand(me, "two");
  expect(await press("media_play_pause")).toBe("play -- two");
});

test("a key passes by a player that cannot do what it asks", async () => {
  const { me, run, press } = await listener();
  await fakePlayer(me, "firefox", "video");
  expectOneLine(await run("media_previous"), /firefox cannot go to the previous track/);
  mpv(me, "--pause", me.file("1.wav", track("A", "One")), me.file("2.wav", track("A", "Two")));
  await reports(me, "-p mpv metadata title", "One");
  expect(await press("media_next")).toEndWith("next -- A – Two");
  expect(await press("media_play_pause")).toBe("pause -- firefox");
});

test("players go by a list of preference, and can be ignored", async () => {
  const { me, run, press } = await listener();
  await Promise.all([
    fakePlayer(me, "firefox.instance_1_9", "video", "Clip"),
    fakePlayer(me, "spotify", "plain", "Song"),
  ]);
  const [clip, song] = ["play -- Clip", "pause -- Song"];
  for (const [config, words, shown] of [
    ["", [], clip],
    ["", ["--player=audacious,spotify"], song],
    ["", ["--player=audacious, Spotify,firefox"], song],
    ["", ["--player=%any,firefox"], song],
    ["", ["--ignore-player=chromium,firefox"], song],
    ['player = ["audacious", "*"]', [], clip],
    ['ignore_player = ["firefox"]', [], song],
    ['ignore_player = "firefox"', ["--player=firefox"], clip],
  ]) {
    me.file(".config/osd/config.toml", config);
    expect([config, words, await press("media_show", ...words)]).toEqual([config, words, shown]);
  }
  expectOneLine(await run("media_play", "--player=vlc,cmus"), /no player "vlc,cmus"; choose from firefox\S*, spotify/);
  expectOneLine(await run("media_play", "--ignore-player=spotify,firefox"), /No media player is running/);
  expectOneLine(await run("volume_up", "--ignore-player=mpv"), /--ignore-player does not apply/);
});

test("media_next_player moves the keys on, also from a playing one, until another starts", async () => {
  const { me, press } = await listener();
  await Promise.all([
    fakePlayer(me, "a.instance2", "video", "Clip"),
    fakePlayer(me, "b", "idle"),
    fakePlayer(me, "c,c.instance5", "plain", "Song"),
    fakePlayer(me, "d", "plain", "Talk"),
  ]);
  expect(await press("media_next_player")).toBe("pause -- c: Song");
  for (const icon of ["play", "pause"]) expect(await press("media_play_pause")).toBe(`${icon} -- Song`);
  expect([await press("media_next_player"), await press("media_next_player")]).toEqual([
    "pause -- d: Talk",
    "play -- a: Clip",
  ]);
  expect([await press("media_play_pause"), await press("media_next_player")]).toEqual([
    "pause -- Clip",
    "pause -- c: Song",
  ]);
  await me.shell("playerctl -p d play-pause");
  await reports(me, "-p d status", "Playing");
  expect(await press("media_show")).toBe("play -- Talk");
});

test.each([
  ["never answers the call", "stuck", "play -- Song"],
  ["plays a file with no tags", "untagged", "play -- Café 100%.ogg"],
  ["gives wrong types", "wrong", "play -- Playing"],
  ["gives a number for its metadata", "scalar", "play -- Playing"],
  ["gives megabytes of text", "long", `play -- ${"y, ".repeat(49)}y – ${"x".repeat(351)}`],
  ["gives more values than we read", "huge", "play -- Playing"],
])("a player that %s gets a plain card", async (_, behaviour, shown) => {
  const { me, press } = await listener();
  const player = await fakePlayer(me, "odd", behaviour, "Song");
  expect(await press("media_play_pause")).toBe(shown);
  expect(player.stdout).toBe("ready\nPlayPause\n");
});

test("a player that quits during a press gives one line", async () => {
  const { me, run } = await listener();
  await fakePlayer(me, "odd", "quits");
  expectOneLine(await run("media_play_pause"), /odd has quit/);
});

test("the card changes when a title comes late", async () => {
  const { me, press } = await listener();
  await fakePlayer(me, "browser", "plain", "Old");
  expect(await press("media_next")).toEndWith("next -- Late");
});

test("player_volume is the player's own, and says so where the player ignores it", async () => {
  const { me, run, press } = await listener();
  mpv(me, "--volume=60", me.file("1.wav", track("A", "Song")));
  await reports(me, "-p mpv metadata title", "Song");
  await fakePlayer(me, "browser", "plain");
  expect([await press("player_volume_up"), await press("player_volume_down", "--step=20")]).toEqual([
    "65 media",
    "45 media",
  ]);
  expect(await press("player_volume_set", "--to=30", "--player=mpv")).toBe("30 media");
  await reports(me, "-p mpv volume", "0.30");
  expectOneLine(await run("player_volume_down", "--player=browser"), /browser ignores changes of its volume/);
});
