// The library's controls, in programs of their own on each runtime.
import { describe, expect, test } from "bun:test";
import { Control } from "../../lib/index.ts";
import { expectSuccess } from "../support/expect.ts";
import { device } from "../support/keys.ts";
import { examples } from "../support/manual.ts";
import { BUN, DENO, ROOT, until } from "../support/process.ts";
import { pulseAudio, volumesOf } from "../support/sound.ts";
import { user } from "../support/user.ts";

describe.each([
  ["Bun", [BUN]],
  ["Deno", [DENO, "run", "--allow-ffi", "--allow-env", "--node-modules-dir=manual"]],
])("%s", (_, runtime) => {
  const program = (me, source) =>
    me.launch([...runtime, me.file("program.ts", source.replace('"osd"', `"${ROOT}/lib/index.ts"`))], {
      env: { NO_COLOR: "1" },
    });

  test("the manual's example sets the volume, follows it, and ends by itself", async () => {
    const me = user();
    await pulseAudio(me);
    const running = program(me, examples("ts").find(([, source]) => source.includes("Control.open"))[1]);
    const prints = (text) =>
      until(
        () => running.stdout === text,
        () => `${text}, not ${running.stdout}${running.stderr}`,
      );
    await prints("35 false\n");
    expect(await volumesOf(me)).toEqual([35, 35]);
    await me.shell("pactl set-sink-volume a 60%");
    await prints("35 false\n60 false\n");
    await me.shell("pactl set-sink-mute a 1");
    expectSuccess(await running.done);
    expect(running.stdout).toEndWith("60 true\n");
  });

  test("changes keep their order and their limits, and a control of the config is polled", async () => {
    const me = user();
    const raw = device(me, "backlight/panel", 500, 1000);
    me.file("fan", "20");
    me.file("config.toml", '[[controls]]\nname = "fan"\n[[controls.backends]]\nget = ["cat", "fan"]');
    const running = program(
      me,
      `import { Control } from "osd";
      using screen = await Control.open("brightness", { limit: 80, exponent: 2 });
      const changes = [screen.set(200), ...Array.from({ length: 10 }, () => screen.adjust(-2))];
      await Promise.all(changes);
      console.log(JSON.stringify(await screen.read()));
      await screen.setMuted(true).catch((error) => console.log(error.code));
      using sound = await Control.open("volume", { device: "a" });
      await new Promise((resolve) => sound.subscribe(console.log, (error) => resolve(console.log(error.code))));
      using fan = await Control.open("fan", { config: "config.toml", interval: 50 });
      await new Promise((resolve) => fan.subscribe(({ percent }) => (console.log(percent), percent === 70 && resolve(0))));
      fan.close();
      await fan.read().catch((error) => console.log(error.code));`,
    );
    await until(
      () => running.stdout.endsWith("20\n"),
      () => running.stdout + running.stderr,
    );
    me.file("fan", "70");
    expectSuccess(await running.done);
    expect(running.stdout).toBe('{"percent":60,"muted":false,"device":"panel"}\ncommand\ncommand\n20\n70\nclosed\n');
    expect(raw()).toBe(360);
  });
});

test.each([
  [() => Control.open("volum"), /did you mean "volume"/],
  [() => Control.open(5), /the name must be a string/],
  [() => Control.open("volume", { limit: "loud" }), /limit must be/],
  [() => Control.open("volume", { player: ["mpv"] }), /takes no player/],
  [() => Control.open("player_volume", { device: "a" }), /takes a player/],
  [async () => (await Control.open("brightness")).set("high"), /the level must be a number/],
  [async () => (await Control.open("mic")).setMuted("yes"), /muted must be true or false/],
  [async () => (await Control.open("caps")).set(100), /caps can only be shown/],
  [async () => (await Control.open("mic")).subscribe(), /the listener must be a function/],
])("wrong argument %# is refused", async (call, message) => {
  const error = await call().catch((thrown) => thrown);
  expect([error.code, error.message]).toEqual(["argument", expect.stringMatching(message)]);
});
