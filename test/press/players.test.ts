// Media keys, on real players.
import { expect, test } from "bun:test";
import { sessionBus } from "../support/bus.ts";
import { expectOneLine } from "../support/expect.ts";
import { keyboard } from "../support/keys.ts";
import { mpv, reports, track } from "../support/players.ts";
import { signal, until } from "../support/process.ts";
import { only } from "../support/sound.ts";
import { user } from "../support/user.ts";

test.each([
  ["MPRIS", (me) => only(me)],
  [
    "playerctl",
    (me) => {
      me.script(
        "playerctl",
        `DBUS_SESSION_BUS_ADDRESS=${me.env.DBUS_SESSION_BUS_ADDRESS} exec ${Bun.which("playerctl")} "$@"`,
      );
      return { DBUS_SESSION_BUS_ADDRESS: "unix:path=/nonexistent" };
    },
  ],
])("through %s they show the new state, and the artist and title as text", async (way, environment) => {
  const me = user();
  await sessionBus(me);
  mpv(me, me.file("1.wav", track("Zoë", "One")), me.file("2.wav", track("Zoë", "<b>$(Two)")));
  await reports(me, "metadata title", "One");
  const { press } = await keyboard(me, environment(me));
  expect(await press("media_show")).toBe("play -- Zoë – One");
  for (const [name, icon, status] of [
    ["play_pause", "pause", "Paused"],
    ["pause", "pause", "Paused"],
    ["play", "play", "Playing"],
  ]) {
    expect(await press(`media_${name}`)).toBe(`${icon} -- Zoë – One`);
    await reports(me, "status", status);
  }
  const next = await press("media_next");
  await reports(me, "metadata title", "Two");
  // playerctl is only given a fixed time to learn the title.
  if (way === "playerctl") return;
  expect(next).toBe("next -- Zoë – <b>$(Two)");
  expect(await press("media_previous")).toBe("previous -- Zoë – One");
  expect(await press("media_stop")).toStartWith("stop -- ");
});

test("the playing one is chosen, and then the one that was paused; a frozen one holds up nothing", async () => {
  const me = user();
  await sessionBus(me);
  const { run, press, sent } = await keyboard(me, only(me));
  expectOneLine(await run("media_play"), /No media player is running/);
  const idle = mpv(me, "--pause", me.file("1.wav", track("A", "Idle")));
  await reports(me, "metadata title", "Idle");
  const playing = mpv(me, me.file("2.wav", track("B", "Live")));
  await reports(me, "-a metadata title", "Live");
  await reports(me, "-a status", "Playing");
  expect(await press("media_play_pause")).toEndWith("pause -- B – Live");
  expect(await press("media_play_pause")).toBe("play -- B – Live");
  const names = (await run("--devices", "media_player", "--names")).stdout.trim().split("\n");
  expect(names).toHaveLength(2);
  expect(await press("media_pause", "--player", names[1])).toBe("pause -- B – Live");
  expectOneLine(await run("media_play", "--player=spotify"), /no player "spotify"; choose from mpv, mpv/);

  signal(idle.pid, "SIGSTOP");
  expect(await press("media_play")).toEndWith("play -- B – Live");
  signal(playing.pid, "SIGSTOP");
  const stuck = [1, 2, 3].map(() => run("media_play_pause"));
  for (const each of await Promise.all(stuck)) expectOneLine(each, /does not answer/);
  expect(sent()).toEndWith("media -- mpv does not answer");
});

test("a stream with no title gets a plain card", async () => {
  const me = user();
  await sessionBus(me);
  const [name, path, kind] = [
    "org.mpris.MediaPlayer2.radio",
    "/org/mpris/MediaPlayer2",
    "org.mpris.MediaPlayer2.Player",
  ];
  me.launch(["/usr/bin/python3", "-m", "dbusmock", name, path, kind]);
  const mock = (call) => me.shell(`dbus-send --print-reply --dest=${name} ${path} org.freedesktop.DBus.Mock.${call}`);
  await until(
    async () => (await mock(`AddProperty string:${kind} string:PlaybackStatus variant:string:Playing`)).status === 0,
  );
  await mock(
    `AddMethod string: string:PlayPause string: string: 'string:self.Set("${kind}", "PlaybackStatus", "Paused")'`,
  );
  expect(await (await keyboard(me, only(me))).press("media_play_pause")).toBe("pause -- Paused");
});
