// An output or a microphone of PulseAudio or PipeWire.
import { Connection, Frozen } from "../../desktop/pulse/connection.ts";
import {
  type Direction,
  FULL_VOLUME,
  findDevice,
  listDevices,
  type SoundDevice,
  setDefault,
  setMuted,
  setVolumes,
} from "../../desktop/pulse/devices.ts";
import { Subscription } from "../../desktop/pulse/subscription.ts";
import { attempt, OsdError } from "../../system/error.ts";
import { leaveNote, readNote } from "../../system/runtime.ts";
import {
  awaitChange,
  type Backend,
  deviceNamed,
  FinalError,
  noDevice,
  type Open,
  type State,
  UnknownDevice,
} from "../backend.ts";

function stateOf({ name, description, port, volumes, muted }: SoundDevice): State {
  const device = { name, description: port === undefined ? description : `${port} – ${description}` };
  return { units: Math.max(...volumes), full: FULL_VOLUME, muted, channels: volumes, device };
}

/** Every channel in the same proportion. Silence has no proportions, so a note keeps them until the way up. */
function scaled({ units: now, channels = [], device }: State, units: number): number[] {
  const note = `balance-${device?.name}`;
  if (units === 0) leaveNote(note, channels.join(" "));
  const kept = now > 0 ? channels : (readNote(note)?.split(" ").map(Number) ?? []);
  const highest = Math.max(...kept);
  const usable = highest > 0 && kept.length === channels.length;
  return channels.map((_, index) => (usable ? Math.round(((kept[index] ?? 0) * units) / highest) : units));
}

export const open: Open = ({ name, subject }, context): Backend => {
  const direction = subject.toLowerCase() as Direction;
  let own: Connection | undefined;
  let subscription: Subscription | undefined;

  function server(): Connection {
    if (subscription) return subscription.connection();
    if (!own || own.closed) own = new Connection();
    return own;
  }

  const devices = (): SoundDevice[] => listDevices(server(), direction).filter((each) => !each.monitor);

  function chosen(): SoundDevice {
    if (context.device !== undefined) {
      const all = listDevices(server(), direction);
      const found = deviceNamed(context.device, all);
      if (found) return found;
      throw new FinalError(
        "argument",
        new UnknownDevice(
          context.device,
          all.filter((each) => !each.monitor),
        ).message,
      );
    }
    // With no microphone the default source is a sink's monitor, and changing that can change the speakers.
    const usual = findDevice(server(), direction);
    const found = usual && !usual.monitor ? usual : devices().find((each) => each.plugged);
    if (!found) throw noDevice(context);
    return found;
  }

  function read(): State {
    const state = attempt(() => stateOf(chosen()));
    // The programs that come next would wait for the same server.
    if (state instanceof OsdError) throw state instanceof Frozen ? new FinalError(state.code, state.message) : state;
    return state;
  }

  /** A request that failed may still take effect, so nothing else may try it again. */
  function change(from: State, request: (device: string) => void, readBack?: () => State): State {
    const device = from.device?.name ?? "";
    const same = (): State => stateOf(findDevice(server(), direction, device) ?? chosen());
    const state = attempt(() => {
      request(device);
      return awaitChange(readBack ?? same, from);
    });
    if (state instanceof OsdError) throw new FinalError(state.code, state.message);
    return state;
  }

  function advance(count: number, from: State): State {
    const ring = devices().filter((each) => each.plugged || each.name === from.device?.name);
    const at = ring.findIndex((each) => each.name === from.device?.name);
    const onward = [...ring.slice(at + 1), ...ring.slice(0, at + 1)].filter((each) => each.plugged);
    const next = onward[(count - 1) % onward.length];
    if (!next || next.name === from.device?.name) return from;
    return change(from, () => setDefault(server(), direction, next.name), read);
  }

  return {
    name,
    devices,
    read,
    set: (units, from) => change(from, (device) => setVolumes(server(), direction, device, scaled(from, units))),
    setMuted: (muted, from) => change(from, (device) => setMuted(server(), direction, device, muted)),
    advance,
    follow(onChange) {
      const started = new Subscription(onChange, context.timeout);
      subscription = started;
      return () => started.end();
    },
  };
};
