// Real sound servers with null devices, in a user's private runtime folder.
import { symlinkSync } from "node:fs";
import { sessionBus } from "./bus.ts";
import { until } from "./process.ts";

const works = async (me, ...argv) => (await me.launch(argv, { input: "" }).done).status === 0;

/** Sinks named a and b, and a source named m. */
export async function pulseAudio(me) {
  const modules = [
    "native-protocol-unix",
    "null-sink sink_name=a",
    "null-sink sink_name=b",
    "null-source source_name=m",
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
    () => works(me, "pactl", "set-default-source", "m"),
    () => `PulseAudio: ${server.stderr}`,
  );
  await me.shell("pactl set-default-sink a");
  return server;
}

/** PipeWire with WirePlumber and no PulseAudio layer. */
export async function pipeWire(me) {
  if (!me.env.DBUS_SESSION_BUS_ADDRESS) await sessionBus(me);
  const server = me.launch(["pipewire"]);
  await until(() => works(me, "pw-cli", "info", "0"), "PipeWire");
  me.launch(["wireplumber"]);
  for (const [name, kind] of [
    ["a", "Sink"],
    ["m", "Source/Virtual"],
  ]) {
    const node = `factory.name=support.null-audio-sink node.name=${name} media.class=Audio/${kind} object.linger=true`;
    await works(me, "pw-cli", "create-node", "adapter", `{ ${node} audio.position=[FL FR] }`);
  }
  const ready = async (device) => /Volume/.test((await me.shell(`wpctl get-volume @DEFAULT_AUDIO_${device}@`)).stdout);
  await until(async () => (await ready("SINK")) && (await ready("SOURCE")), "WirePlumber's default devices");
  return server;
}

/** An environment in which only these programs are installed. */
export function only(me, ...programs) {
  for (const program of programs) symlinkSync(Bun.which(program), `${me.home}/bin/${program}`);
  return { PATH: `${me.home}/bin` };
}
