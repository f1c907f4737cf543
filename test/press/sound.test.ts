// Volume and microphone, on real sound servers.
import { describe, expect, test } from "bun:test";
import { connect, createServer } from "node:net";
import { encode } from "../../lib/desktop/pulse/wire.ts";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { keyboard } from "../support/keys.ts";
import { probeStyle, showsValue } from "../support/probe-style.ts";
import { defer, signal, until } from "../support/process.ts";
import { only, pipeWire, pulseAudio, SERVERS, volumesOf } from "../support/sound.ts";
import { user } from "../support/user.ts";
import { xvfb } from "../support/xvfb.ts";

const NO_SOCKET = { PULSE_RUNTIME_PATH: "/nonexistent" };

/** Only these programs are installed, and only they can find the server. */
function through(me, programs) {
  for (const program of programs) me.script(program, `unset PULSE_RUNTIME_PATH; exec ${Bun.which(program)} "$@"`);
  return { PATH: `${me.home}/bin`, ...(programs.length && NO_SOCKET) };
}

test.each([
  ["PulseAudio's protocol", pulseAudio, []],
  ["the same on PipeWire", pipeWire, []],
  ["wpctl", pipeWire, ["wpctl"]],
  ["pactl, past a wpctl with no server", pulseAudio, ["wpctl", "pactl"]],
  ["pamixer", pulseAudio, ["pamixer"]],
  ["amixer", pulseAudio, ["amixer"]],
])("%s steps, stops at its limits, mutes, and shows the real state", async (_, server, programs) => {
  const me = user({ LANG: "de_DE.UTF-8", LANGUAGE: "de" });
  await server(me);
  me.file(".asoundrc", "ctl.!default { type pulse }\n");
  const { press } = await keyboard(me, through(me, programs));
  await me.shell("pactl set-sink-volume a 40%; pactl set-source-volume m 70%");
  expect(await press("volume_up")).toBe("45 volume");
  expect(await volumesOf(me)).toEqual([45, 45]);
  for (const [line, shown] of [
    ["volume_show", "45 volume"],
    ["volume_down --step 12", "33 volume"],
    ["volume_mute", "33! volume"],
    ["volume_mute_on", "33! volume"],
    ["volume_up", "38! volume"],
    ["volume_up --unmute", "43 volume"],
    ["volume_mute_off", "43 volume"],
    ["volume_up --step=90 --limit=80", "80 volume"],
    ["volume_up --step=90", "100 volume"],
    ["volume_up", "100 volume"],
    ["volume_set --to 30", "30 volume"],
    ["volume_set --to 150", "100 volume"],
    ["volume_down --step=150 --min 10", "10 volume"],
    ["volume_down --step=150", "0 volume"],
    ["mic_down", "65 mic"],
    ["mic_mute", "65! mic"],
    ["mic_set --to 20", "20! mic"],
    ["mic_mute_off", "20 mic"],
  ])
    expect([line, await press(...line.split(" "))]).toEqual([line, shown]);
});

describe.each(SERVERS)("%s", (_, server) => {
  test("the balance stays, also through silence, and the louder side shows", async () => {
    const me = user();
    await server(me);
    const { press } = await keyboard(me, only(me));
    await me.shell("pactl set-sink-volume a 100% 20%");
    expect(await press("volume_down")).toBe("95 volume");
    expect(await volumesOf(me)).toEqual([95, 19]);
    await press("volume_set", "--to=0");
    await press("volume_set", "--to=50");
    expect(await volumesOf(me)).toEqual([50, 10]);
    await me.shell("pactl set-sink-volume a 0% 60%");
    expect(await press("volume_show")).toBe("60 volume");
  });

  test("with no microphone, its keys say so and the speakers stay as they are", async () => {
    const me = user();
    await server(me, { source: false });
    const { run, sent } = await keyboard(me);
    for (const name of ["mic_mute", "mic_down"]) expectOneLine(await run(name), /No microphone/);
    expect(sent()).toEndWith("error -- No microphone");
    expect((await me.run(["doctor"])).stdout).toMatch(/^note +mic +No microphone/m);
    expectOneLine(await me.run(["brt", "mic_mute"], { env: through(me, ["wpctl", "pactl"]) }), /No microphone/);
    expect((await me.shell("pactl get-sink-mute a")).stdout).toBe("Mute: no\n");
    expect(await volumesOf(me)).toEqual([100, 100]);
  });

  test("a device can be named, listed and switched to", async () => {
    const me = user();
    await server(me);
    const { run, press } = await keyboard(me, only(me));
    await me.shell("pactl set-sink-volume a 40%; pactl set-sink-volume b 70%");
    expect(await press("volume_down", "--device", "b")).toBe("65 volume");
    expect(await press("volume_down", "--device", "device-B")).toBe("60 volume");
    expect([await volumesOf(me), await volumesOf(me, "sink-volume b")]).toEqual([
      [40, 40],
      [60, 60],
    ]);
    expect(await press("output_next")).toBe("60 volume -- Device-b");
    expect((await me.shell("pactl get-default-sink")).stdout).toBe("b\n");
    expect(await press("output_next")).toBe("40 volume -- Device-a");
    expect(await press("input_next")).toBe("100 mic -- Device-m");
    expect((await run("--devices", "--names")).stdout.split("\n").sort()).toEqual(["", "a", "b", "m"]);
    expectOneLine(await run("volume_up", "--device=hdmi"), /no device "hdmi"; choose from a, b$/m);
    expect((await me.run(["doctor"])).stdout).toMatch(/^ok +volume +pulse reads 40 % from a$/m);
  });

  test("thirty overlapping presses lose no step, start one daemon, and end on the last value", async () => {
    const screen = await xvfb();
    const me = user(screen.env);
    await server(me);
    await me.shell("pactl set-sink-volume a 10%");
    me.file(".config/osd/config.cfg", `step = 2;\n${probeStyle("timeout = 0;")}`);
    const presses = await Promise.all(Array.from({ length: 30 }, () => me.run(["brt", "volume_up"])));
    for (const each of presses) expectSuccess(each);
    expect(await volumesOf(me)).toEqual([70, 70]);
    await showsValue(screen, 70);
    expect(me.processes(/ daemon /)).toHaveLength(1);
  });
});

test("a frozen server fails every waiting press in one line, and none takes effect later", async () => {
  const me = user();
  const server = await pulseAudio(me);
  await me.shell("pactl set-sink-volume a 40%");
  const { run, sent } = await keyboard(me);
  signal(server.pid, "SIGSTOP");
  for (const each of await Promise.all([1, 2, 3, 4].map(() => run("volume_up"))))
    expectOneLine(each, /does not answer/);
  expect(sent()).toEndWith("error -- the sound server does not answer");
  signal(server.pid, "SIGCONT");
  expect(await volumesOf(me)).toEqual([40, 40]);
});

const header = (length) => Buffer.from(Uint32Array.of(length, -1, 0, 0, 0).buffer).swap32();

test.each([
  ["hangs up", (client) => client.end()],
  ["ends half way through a packet", (client) => client.end(encode([2, 0, 32]).subarray(0, 27))],
  ["announces a huge packet", (client) => client.write(header(2 ** 31))],
  [
    "sends a packet that is short of its values",
    (client) => client.write(Buffer.concat([header(3), Buffer.from("L12")])),
  ],
  ["refuses us", (client) => client.write(encode([0, 0, 1]))],
])("past a server that %s, the next back end makes the step, once", async (_, behave) => {
  const me = user();
  await pulseAudio(me);
  await me.shell("pactl set-sink-volume a 40%");
  const fake = createServer((client) => client.on("error", () => undefined).once("data", () => behave(client)));
  await new Promise((resolve) => fake.listen(`${me.home}/native`, resolve));
  defer(() => fake.close());
  const { press } = await keyboard(me, { ...through(me, ["pactl"]), PULSE_RUNTIME_PATH: me.home });
  expect(await press("volume_up")).toBe("45 volume");
});

test("a server that hangs up on a change is not asked again by another back end", async () => {
  const me = user();
  await pulseAudio(me);
  await me.shell("pactl set-sink-volume a 40%");
  const SET_SINK_VOLUME = 36;
  const relay = createServer((client) => {
    const server = connect(`${me.env.XDG_RUNTIME_DIR}/pulse/native`);
    server.pipe(client).on("error", () => undefined);
    client.on("data", (bytes) => {
      if (bytes[24] === SET_SINK_VOLUME) client.destroy();
      server.write(bytes);
    });
  });
  await new Promise((resolve) => relay.listen(`${me.home}/native`, resolve));
  defer(() => relay.close());
  const { run } = await keyboard(me, { ...through(me, ["pactl"]), PULSE_RUNTIME_PATH: me.home });
  expectOneLine(await run("volume_up"), /lost the connection/);
  await until(async () => (await volumesOf(me))[0] !== 40);
  expect(await volumesOf(me)).toEqual([45, 45]);
});

test("the config lifts the limit, tunes a built-in control, and unmutes the speakers alone", async () => {
  const me = user();
  await pulseAudio(me);
  me.file(".config/osd/config.toml", 'limit = 130\nstep = 20\nunmute = true\n[[controls]]\nname = "Mic"\nlimit = 110');
  const { press } = await keyboard(me);
  await me.shell("pactl set-sink-mute a 1; pactl set-source-mute m 1");
  expect([await press("volume_up"), await press("volume_up"), await press("mic_up")]).toEqual([
    "120 volume",
    "130 volume",
    "110! mic",
  ]);
});

test.each([
  ["a syntax error", "limit = 60\nmonitor = primary", /config.toml:2: /],
  ["a misspelt limit", "limt = 60", /config.toml:1: .*did you mean "limit"/],
  ["a limit that is no number", 'limit = "sixty"', /config.toml:1: limit must be/],
  ["a limit that fell into a style", "[default]\nthickness = 9\nlimit = 60", /config.toml:3: limit has no effect/],
  ["the limit of a misspelt control", '[[controls]]\nname = "volum"\nlimit = 60', /config.toml:3: limit has no effect/],
])("with %s the volume does not rise, and the screen says why", async (_, config, cause) => {
  const me = user();
  await pulseAudio(me);
  await me.shell("pactl set-sink-volume a 60%");
  me.file(".config/osd/config.toml", config);
  const { run, press, sent } = await keyboard(me);
  for (const words of [["volume_up"], ["volume_set", "--to=65"]]) {
    expectOneLine(await run(...words), cause);
    expect(sent()).toMatch(cause);
  }
  expect([
    await press("-q", "volume_down"),
    await press("-q", "volume_set", "--to=50"),
    await press("-q", "volume_mute"),
  ]).toEqual(["55 volume", "50 volume", "50! volume"]);
});

test("a step that took effect is not made again by the next back end, though its program failed", async () => {
  const me = user();
  await pulseAudio(me);
  await me.shell("pactl set-sink-volume a 40%");
  const env = through(me, ["pamixer"]);
  me.script("pactl", `unset PULSE_RUNTIME_PATH; ${Bun.which("pactl")} "$@"; case $1 in set-*) exit 1; esac`);
  expect(await (await keyboard(me, env)).press("volume_up")).toBe("45 volume");
});

test("with no working back end, the message says what was tried", async () => {
  const me = user();
  const { run, sent } = await keyboard(me, only(me, "wpctl", "pactl"));
  expectOneLine(
    await run("volume_up"),
    /no sound server at .*; wpctl .*; pactl failed.*; pamixer is not installed; amixer is not installed/,
  );
  expect(sent()).toMatch(/^error -- no volume back end works: no sound server at [^;]*; run it in a terminal [^;]*$/);
});
