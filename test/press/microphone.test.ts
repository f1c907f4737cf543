// When the card says muted, a program that records from the default source gets silence, and the speakers play on.
import { describe, expect, test } from "bun:test";
import { expectOneLine } from "../support/expect.ts";
import { keyboard } from "../support/keys.ts";
import { until } from "../support/process.ts";
import { appears, load, makeDefault, pactl, pipeWireNode, playTone, RIGS, recorder } from "../support/recording.ts";
import { only } from "../support/sound.ts";
import { user } from "../support/user.ts";

/** Two microphones, m1 and m2, and music on the speakers. */
async function desk(rig, env = (me) => only(me, "pw-link")) {
  const me = user();
  await rig.start(me);
  for (const name of ["m1", "m2"]) {
    await rig.microphone(me, name);
    await appears(me, "source", name);
  }
  await makeDefault(me, "source", "m1");
  const music = playTone(me, "a");
  return { me, music, ...(await keyboard(me, env(me))) };
}

async function nullSink(me, name) {
  await load(me, "null-sink", `sink_name=${name}`);
  await appears(me, "sink", name);
}

const loopback = (me, source, sink) =>
  load(me, "loopback", `source=${source} sink=${sink} latency_msec=30 source_dont_move=true sink_dont_move=true`);

const mutedOf = async (me, kind) =>
  JSON.parse(await pactl(me, "--format=json", "list", `${kind}s`))
    .flatMap(({ name, mute }) => (mute ? [name] : []))
    .sort();

/** Mutes and unmutes during a call, and gives the sources that were muted. */
async function expectSilence({ me, press }, speakers, call = recorder(me)) {
  await call.hearsTone();
  expect(await press("mic_mute")).toMatch(/^\d+! mic$/);
  await Promise.all([call.hearsSilence(), speakers?.hearsTone()]);
  const [sources, sinks] = await Promise.all([mutedOf(me, "source"), mutedOf(me, "sink")]);
  expect(sinks).toEqual([]);
  expect(await press("mic_mute")).toMatch(/^\d+ mic$/);
  await call.hearsTone();
  await call.stop();
  return sources;
}

describe.each(Object.entries(RIGS))("%s", (_, rig) => {
  test("the call is silent with one of two microphones, an echo canceller, a filter chain or a monitor", async () => {
    const setup = await desk(rig);
    const { me } = setup;
    const speakers = recorder(me, "a.monitor");
    await rig.echoCanceller(me, "no_echo", "m2");
    await rig.filterChain(me, "chain", "m2");
    await nullSink(me, "denoised");
    await loopback(me, "m2", "denoised");
    for (const source of ["m1", "no_echo", "chain", "denoised.monitor", "m2"]) {
      await makeDefault(me, "source", source);
      expect(await expectSilence(setup, speakers)).toEqual([source]);
    }
  });

  test("the speakers' monitor is muted with the microphone, unless the speakers play through it", async () => {
    const setup = await desk(rig);
    const { me, run, press, sent } = setup;
    await makeDefault(me, "source", "a.monitor");
    expect(await expectSilence(setup)).toEqual(["a.monitor", "m1"]);
    await pactl(me, "set-source-mute", "a.monitor", "1");
    expect([await press("mic_mute_off"), await mutedOf(me, "source")]).toEqual([
      expect.stringMatching(/^\d+ mic$/),
      [],
    ]);

    await loopback(me, "a.monitor", "b");
    await recorder(me, "b.monitor").hearsTone();
    expectOneLine(await run("mic_mute"), /Not muted: the speakers play through the default source, "a.monitor"/);
    expect((await me.run(["doctor"])).stdout).toMatch(/^problem +mic +it cannot be muted: the speakers/m);
    expect(sent()).toStartWith("error -- Not muted");
    expect(await mutedOf(me, "source")).toEqual([]);
  });

  test("the source that client.conf gives to programs is silent too", async () => {
    const setup = await desk(rig);
    setup.me.file(".config/pulse/client.conf", "default-source = m2\n");
    expect(await expectSilence(setup)).toEqual(["m1", "m2"]);
  });

  test("--device all mutes every microphone or every output, and each level moves from where it is", async () => {
    const { me, press } = await desk(rig);
    const calls = [recorder(me, "m1"), recorder(me, "m2")];
    await Promise.all(calls.map((call) => call.hearsTone()));
    await press("mic_mute");
    expect(await press("mic_show", "--device=all")).toBe("100 mic");
    expect(await press("mic_mute", "--device=all")).toBe("100! mic");
    await Promise.all(calls.map((call) => call.hearsSilence()));
    expect([await mutedOf(me, "source"), await mutedOf(me, "sink")]).toEqual([["m1", "m2"], []]);
    expect([await press("mic_mute", "--device=all"), await mutedOf(me, "source")]).toEqual(["100 mic", []]);

    await me.shell("pactl set-sink-volume a 40%; pactl set-sink-volume b 70%");
    expect([await press("volume_mute", "--device=all"), await mutedOf(me, "sink")]).toEqual(["40! volume", ["a", "b"]]);
    expect(await press("volume_up", "--device=all", "--unmute")).toBe("45 volume");
    expect(await press("volume_show", "--device=b")).toBe("75 volume");
  });
});

describe("a virtual source that ignores its mute, as that of EasyEffects does", () => {
  async function effects(env) {
    const setup = await desk(RIGS.PipeWire, env);
    const { me } = setup;
    await pipeWireNode(
      me,
      "factory.name=support.null-audio-sink node.name=effects media.class=Audio/Source/Virtual audio.position=[FL FR]",
    );
    await makeDefault(me, "source", "effects");
    const link = (node) =>
      until(async () => (await me.shell(`pw-link "$(pw-link -o | grep -m1 ^${node}:)" effects:input_FL`)).status === 0);
    await link("m2");
    return { ...setup, link };
  }

  test("has the microphone that feeds it muted, and fails where something else plays into it", async () => {
    const setup = await effects();
    const { me, run, press, link } = setup;
    expect(await expectSilence(setup, recorder(me, "a.monitor"))).toEqual(["effects", "m2"]);
    await pactl(me, "set-source-mute", "effects", "1");
    expect(await press("mic_show")).toBe("100 mic");
    await link("paplay");
    for (const words of [["mic_mute"], ["mic_mute_on", "--device=all"]])
      expectOneLine(await run(...words), /Not muted: "effects" ignores its mute, and "paplay" plays into it/);
  });

  test("has every microphone muted where its links are unknown, and is refused through wpctl", async () => {
    const setup = await effects((me) => only(me, "wpctl"));
    expect(await expectSilence(setup)).toEqual(["effects", "m1", "m2"]);
    const env = { PULSE_RUNTIME_PATH: `${setup.me.home}/away` };
    expectOneLine(await setup.me.run(["brt", "mic_mute"], { env }), /Not muted: the default device ignores its mute/);
  });
});
