// Real sound servers with null devices, in a user's private runtime folder.
import { rmSync, symlinkSync } from "node:fs";
import { sessionBus } from "./bus.ts";
import { until } from "./process.ts";

const works = async (me, ...argv) => (await me.launch(argv, { input: "" }).done).status === 0;

/** Sinks named a and b, and a source named m. */
export async function pulseAudio(me, { source = true } = {}) {
  const modules = [
    "native-protocol-unix",
    "null-sink sink_name=a sink_properties=device.description=Device-a",
    "null-sink sink_name=b sink_properties=device.description=Device-b",
    ...(source ? ["null-source source_name=m description=Device-m"] : []),
  ];
  const server = me.launch([
    "pulseaudio",
    "-n",
    "--daemonize=no",
    "--exit-idle-time=-1",
    "--use-pid-file=no",
    ...modules.map((module) => `--load=module-${module}`),
  ]);
  await until(
    () => works(me, "pactl", "set-default-sink", "a"),
    () => `PulseAudio: ${server.stderr}`,
  );
  if (source) await me.shell("pactl set-default-source m");
  return server;
}

/** PipeWire with WirePlumber, sinks named a and b, and a source named m. `pulse` adds its PulseAudio layer. */
export async function pipeWire(me, { pulse = true, source = true } = {}) {
  if (!me.env.DBUS_SESSION_BUS_ADDRESS) await sessionBus(me);
  // An earlier WirePlumber may or may not have had time to save its default devices.
  rmSync(`${me.home}/.local/state/wireplumber`, { recursive: true, force: true });
  const server = me.launch(["pipewire"]);
  await until(() => works(me, "pw-cli", "info", "0"), "PipeWire");
  const helpers = [me.launch(["wireplumber"]), ...(pulse ? [me.launch(["pipewire-pulse"])] : [])];
  for (const [name, kind, priority] of [
    ["a", "Sink", 2],
    ["b", "Sink", 1],
    ...(source ? [["m", "Source/Virtual", 3]] : []),
  ]) {
    const node = `factory.name=support.null-audio-sink node.name=${name} node.description=Device-${name} media.class=Audio/${kind}`;
    // Without this a virtual source ignores its own volume and mute.
    const muting = kind === "Sink" ? "" : "monitor.channel-volumes=true";
    await works(
      me,
      "pw-cli",
      "create-node",
      "adapter",
      `{ ${node} priority.session=${priority} object.linger=true ${muting} audio.position=[FL FR] }`,
    );
  }
  const isDefault = async (device, name) =>
    (await me.shell(`wpctl inspect @DEFAULT_AUDIO_${device}@`)).stdout.includes(`node.name = "${name}"`);
  await until(
    async () => (await isDefault("SINK", "a")) && (await isDefault("SOURCE", source ? "m" : "a")),
    "WirePlumber's default devices",
  );
  if (pulse) await until(() => works(me, "pactl", "get-sink-volume", "a"), "pipewire-pulse");
  const stop = async (signal) => void (await Promise.all([server, ...helpers].map((each) => each.stop(signal))));
  return { pid: helpers.at(-1).pid, stop };
}

export const SERVERS = [
  ["PulseAudio", pulseAudio],
  ["PipeWire", pipeWire],
];

/** Each channel of a device, in per cent, as another client sees it. */
export async function volumesOf(me, device = "sink-volume a") {
  return (await me.shell(`pactl get-${device}`)).stdout.match(/\d+(?=%)/g).map(Number);
}

/** An environment in which only these programs are installed. */
export function only(me, ...programs) {
  for (const program of programs) symlinkSync(Bun.which(program), `${me.home}/bin/${program}`);
  return { PATH: `${me.home}/bin` };
}
