// Which sink a volume key means.
import type { Connection } from "../../desktop/pulse/connection.ts";
import { type Direction, findDevice, isDummy, listDevices, type SoundDevice } from "../../desktop/pulse/devices.ts";
import { devicesOfGroup, listStreams } from "../../desktop/pulse/streams.ts";

/** The sinks that lead to a listener. `combined` also gives those that play on several others. */
export async function listOutputs(server: Connection, { combined }: { combined: boolean }): Promise<SoundDevice[]> {
  const [sinks, streams] = await Promise.all([listDevices(server, "sink"), listStreams(server, "sink")]);
  // With no sound card, null sinks are what a remote desktop or a stream is fed from.
  const hasHardware = sinks.some(({ kind }) => kind === "hardware");
  return sinks.filter((sink) => {
    if (isDummy(sink) || sink.ignoresVolume) return false;
    if (sink.kind !== "other") return sink.kind !== "null" || !hasHardware;
    // A filter in front of one sink is only an effect. One whose sink is hidden is the only way to those speakers.
    const targets = devicesOfGroup(streams, sink.group).filter((index) => sinks.some((each) => each.index === index));
    return targets.length === 0 || (combined && targets.length > 1);
  });
}

/** The sink itself, or the output in use where its volume would do nothing, as that of EasyEffects does. */
export async function audibleSink(server: Connection, sink: SoundDevice): Promise<SoundDevice> {
  if (!sink.ignoresVolume) return sink;
  const outputs = (await listOutputs(server, { combined: false })).filter(({ plugged }) => plugged);
  const usual = await findDevice(server, "sink");
  return (
    outputs.find(({ name }) => name === usual?.name) ?? outputs.find((each) => !each.suspended) ?? outputs[0] ?? sink
  );
}

/** The device that a program plays on or records from. Of several, or of none, it is the default one. */
export async function deviceInUse(server: Connection, direction: Direction): Promise<SoundDevice | undefined> {
  const [usual, devices, streams] = await Promise.all([
    findDevice(server, direction),
    listDevices(server, direction),
    listStreams(server, direction),
  ]);
  const running = streams.filter(({ fromProgram, paused }) => fromProgram && !paused).map(({ device }) => device);
  if (usual && running.includes(usual.index)) return usual;
  // The newest stream is the last. What records a monitor is a level meter or a screen recorder.
  const used = running.flatMap((index) =>
    devices.filter((each) => each.index === index && each.monitorOf === undefined),
  );
  return used.at(-1) ?? usual;
}
