// Which output a key reaches, and on which server.
import { describe, expect, test } from "bun:test";
import { readFileSync, rmSync } from "node:fs";
import { connect, createServer } from "node:net";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { keyboard, watching } from "../support/keys.ts";
import { defer, until } from "../support/process.ts";
import { appears, load, makeDefault, pactl, pipeWireNode, playTone } from "../support/recording.ts";
import { only, pipeWire, pulseAudio, SERVERS, volumesOf } from "../support/sound.ts";
import { user } from "../support/user.ts";
import { xvfb } from "../support/xvfb.ts";

async function addSink(me, module, name, ...args) {
  const index = await load(me, module, `sink_name=${name}`, ...args);
  await appears(me, "sink", name);
  return index;
}

const socketOf = (me) => `${me.env.XDG_RUNTIME_DIR}/pulse/native`;

/** The sinks that `output_next` makes the default until it is back at the first. */
async function round(me, press) {
  const seen = [];
  for (;;) {
    await press("output_next");
    const now = await pactl(me, "get-default-sink");
    if (seen.includes(now)) return seen.sort();
    seen.push(now);
  }
}

describe.each(SERVERS)("%s", (name, server) => {
  test("output_next passes by effects, and reaches a combined and a network sink", async () => {
    const [me, far] = [user(), user()];
    await Promise.all([server(me), pulseAudio(far)]);
    const { press } = await keyboard(me, only(me));
    if (name === "PipeWire")
      await pipeWireNode(
        me,
        "factory.name=support.null-audio-sink node.name=easyeffects_sink media.class=Audio/Sink audio.position=[FL FR] monitor.channel-volumes=false",
      );
    else await addSink(me, "null-sink", "PulseEffects_apps");
    await addSink(me, "remap-sink", "filter", "master=a");
    await addSink(me, "combine-sink", "both", "slaves=a,b");
    await addSink(
      me,
      name === "PipeWire" ? "tunnel-sink" : "tunnel-sink-new",
      "far",
      `server=unix:${socketOf(far)}`,
      "sink=a",
    );
    await until(async () => (await pactl(me, "list", "short", "sink-inputs")).match(/^\d+\t\d{1,5}\t/gm)?.length === 3);
    expect(await round(me, press)).toEqual(["a", "b", "both", "far"]);

    // Beside a sound card, a null sink is a dummy.
    await addSink(me, "null-sink", "card", "sink_properties=device.class=sound");
    expect(await round(me, press)).toEqual(["both", "card", "far"]);
    await makeDefault(me, "sink", name === "PipeWire" ? "easyeffects_sink" : "PulseEffects_apps");
    await pactl(me, "unload-module", name === "PipeWire" ? "module-tunnel-sink" : "module-tunnel-sink-new");
    expect([await press("volume_down"), await volumesOf(me, "sink-volume card")]).toEqual(["95 volume", [95, 95]]);
  });

  test("--device playing is the output with a running stream, or else the default one", async () => {
    const me = user();
    await server(me);
    const { press } = await keyboard(me, only(me));
    await me.shell("pactl set-sink-volume a 40%; pactl set-sink-volume b 70%");
    await addSink(me, "remap-sink", "filter", "master=a");
    const watch = await watching(me, ["volume", "--device=playing"]);
    expect(await press("volume_up", "--device=playing")).toBe("45 volume");
    await until(
      () => watch.stdout.includes("45"),
      () => watch.stderr,
    );
    playTone(me, "b");
    await until(
      () => watch.stdout.includes("70"),
      () => watch.stdout,
    );
    expect(await press("volume_up", "--device=playing")).toBe("75 volume");
    expect(await volumesOf(me)).toEqual([45, 45]);
  });

  test("the balance lowers the other side, and lasts through silence", async () => {
    const me = user();
    await server(me);
    const { run, press } = await keyboard(me, only(me));
    await me.shell("pactl set-sink-volume a 80%");
    for (const [line, shown, volumes] of [
      ["balance_left", "45 balance", [80, 72]],
      ["balance_left --step=100", "0 balance", [80, 0]],
      ["balance_right --step=75", "75 balance", [40, 80]],
      ["volume_set --to=0", "0 volume", [0, 0]],
      ["balance_right", "80 balance", [0, 0]],
      ["volume_set --to=50", "50 volume", [20, 50]],
      ["balance_center", "50 balance", [50, 50]],
    ])
      expect([line, await press(...line.split(" ")), await volumesOf(me)]).toEqual([line, shown, volumes]);
    await addSink(me, "null-sink", "mono", "channels=1 channel_map=mono");
    expectOneLine(await run("balance_left", "--device=mono"), /has no left and right/);
  });

  test("with no sound card there is no sound output", async () => {
    const me = user();
    await server(me);
    if (name === "PulseAudio")
      await me.shell("pactl load-module module-always-sink; pactl unload-module module-null-sink");
    else
      for (const sink of JSON.parse(await pactl(me, "--format=json", "list", "sinks")))
        await me.shell(`pw-cli destroy ${sink.properties["object.id"]}`);
    await until(async () => (await pactl(me, "get-default-sink")) === "auto_null");
    const { run, sent } = await keyboard(me);
    for (const preset of ["volume_down", "volume_mute", "output_next"])
      expectOneLine(await run(preset), /No sound output/);
    expect(sent()).toEndWith("error -- No sound output");
    me.script("pactl", `unset PULSE_RUNTIME_PATH; exec ${Bun.which("pactl")} "$@"`);
    const env = { PULSE_RUNTIME_PATH: `${me.home}/away` };
    expectOneLine(await me.run(["brt", "volume_down"], { env }), /No sound output/);
    expect(await volumesOf(me, "sink-volume auto_null")).toEqual([100, 100]);
  });
});

test("an output that goes away during a press gives one line, and the next one stays as it is", async () => {
  const me = user();
  await pulseAudio(me);
  const SET_SINK_VOLUME = 36;
  const module = await addSink(me, "null-sink", "usb");
  await makeDefault(me, "sink", "usb");
  const relay = createServer((client) => {
    const server = connect(socketOf(me));
    server.pipe(client).on("error", () => undefined);
    client.on("data", async (bytes) => {
      if (bytes[24] === SET_SINK_VOLUME) await pactl(me, "unload-module", module);
      server.write(bytes);
    });
  });
  await new Promise((resolve) => relay.listen(`${me.home}/native`, resolve));
  defer(() => relay.close());
  const { run } = await keyboard(me, { PULSE_RUNTIME_PATH: me.home });
  expectOneLine(await run("volume_down"), /the sound device "usb" has gone/);
  expect([await volumesOf(me), await volumesOf(me, "sink-volume b")].flat()).toEqual([100, 100, 100, 100]);
});

test("a named server that is away is an error, and the local one stays as it is", async () => {
  const me = user();
  await pipeWire(me);
  const away = `${me.home}/away`;
  await keyboard(me);
  expectOneLine(
    await me.run(["brt", "volume_down"], { env: { PULSE_SERVER: away } }),
    /: no sound server at \S+away: /,
  );
  me.file(".config/pulse/client.conf", `default-server = unix:${away}\n`);
  expectOneLine(await me.run(["brt", "mic_mute"]), /: no sound server at \S+away: /);
  rmSync(`${me.home}/.config/pulse/client.conf`);
  expect([await volumesOf(me), await pactl(me, "get-source-mute", "m")]).toEqual([[100, 100], "Mute: no"]);
});

test("the server is the one that libpulse finds", async () => {
  const [local, other, screen] = [user(), user(), await xvfb()];
  await Promise.all([pulseAudio(local), pulseAudio(other)]);
  await Promise.all([local.shell("pactl set-sink-volume a 40%"), other.shell("pactl set-sink-volume a 90%")]);
  const probe = Bun.listen({ hostname: "127.0.0.1", port: 0, socket: { data: () => undefined } });
  const { port } = probe;
  probe.stop(true);
  // Over TCP a server does not know the user, and demands its cookie.
  const [guarded, cookie] = [`tcp:127.0.0.1:${port}`, other.file("cookie", Buffer.alloc(256, 7))];
  await load(other, "native-protocol-tcp", `listen=127.0.0.1 port=${port} auth-cookie=${cookie}`);
  const [there, here] = [socketOf(other), socketOf(local)];
  const xprop = (name, value) =>
    local.launch(["xprop", "-root", "-f", name, "8s", "-set", name, value], { env: screen.env }).done;
  await xprop("PULSE_SERVER", guarded);
  await xprop("PULSE_COOKIE", readFileSync(cookie, "hex"));
  const levels = { local: 40, other: 90 };
  const conf = ".config/pulse/client.conf";
  const names = (place) => `default-server = ${place}\n`;
  for (const [server, files, env = {}] of [
    ["local", {}],
    ["other", { [conf]: `; a comment\r\n  default-server=unix:${there} # another\r\n` }],
    ["local", { [conf]: `; ${names(there)}` }],
    ["other", { [conf]: names(here), [`${conf}.d/1.conf`]: names(here), [`${conf}.d/2.conf`]: names(there) }],
    ["local", { [conf]: names(there), [`${conf}.d/1.conf`]: names(""), [`${conf}.d/2.txt`]: names(there) }],
    ["other", { [conf]: ".include more\n", ".config/pulse/more": names(there) }],
    ["other", { ".pulse/client.conf": names(there), [conf]: names(here) }],
    ["other", { mine: names(there), [conf]: names(here) }, { PULSE_CLIENTCONFIG: "HOME/mine" }],
    ["other", { "folder/client.conf": names(there) }, { PULSE_CONFIG_PATH: "HOME/folder" }],
    ["local", { [conf]: names(there) }, { PULSE_SERVER: here }],
    ["other", {}, { PULSE_SERVER: `{elsewhere}unix:${here} HOME/away unix:${there}` }],
    ["other", { [conf]: `${names(guarded)}cookie-file = ${cookie}\n` }],
    ["local", {}, screen.env],
    ["other", { [conf]: names(here) }, { ...screen.env, SSH_CONNECTION: "from somewhere" }],
  ]) {
    const me = user({ XDG_RUNTIME_DIR: local.env.XDG_RUNTIME_DIR });
    for (const [path, text] of Object.entries(files)) me.file(path, text);
    for (const [name, value] of Object.entries(env)) me.env[name] = value.replace("HOME", me.home);
    expectSuccess(await me.run(["brt", "volume_down", "--step=1", "--png=card.png"], { env: only(me) }));
    // pactl must see the step, on the server that the row names.
    expect({ files, env, level: (await volumesOf(me))[0] }).toEqual({ files, env, level: --levels[server] });
  }
});
