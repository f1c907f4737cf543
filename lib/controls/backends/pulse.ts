// An output or a microphone of PulseAudio or PipeWire.
import { type Connection, Frozen, REQUEST_TIMEOUT_MS } from "../../desktop/pulse/connection.ts";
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
import { SoundServer } from "../../desktop/pulse/server.ts";
import { attemptAsync, OsdError } from "../../system/error.ts";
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
  const soundServer = new SoundServer();

  async function connect(): Promise<Connection> {
    const connection = await soundServer.connection();
    connection.timeout = Math.min(context.timeout, REQUEST_TIMEOUT_MS);
    return connection;
  }

  const devices = async (): Promise<SoundDevice[]> =>
    (await listDevices(await connect(), direction)).filter((each) => !each.monitor);

  async function chosen(): Promise<SoundDevice> {
    const server = await connect();
    if (context.device !== undefined) {
      const all = await listDevices(server, direction);
      const found = deviceNamed(context.device, all);
      if (found) return found;
      const offered = all.filter((each) => !each.monitor);
      throw new FinalError("argument", new UnknownDevice(context.device, offered).message);
    }
    // With no microphone the default source is a sink's monitor, and changing that can change the speakers.
    const usual = await findDevice(server, direction);
    const found = usual && !usual.monitor ? usual : (await devices()).find((each) => each.plugged);
    if (!found) throw noDevice(context);
    return found;
  }

  async function read(): Promise<State> {
    const device = await attemptAsync(chosen);
    // The programs that come next would wait for the same server.
    if (device instanceof OsdError)
      throw device instanceof Frozen ? new FinalError(device.code, device.message) : device;
    return stateOf(device);
  }

  /** A request that failed may still take effect, so nothing else may try it again. */
  async function change(
    from: State,
    request: (server: Connection, device: string) => Promise<void>,
    readBack?: () => Promise<State>,
  ): Promise<State> {
    const device = from.device?.name ?? "";
    const state = await attemptAsync(async () => {
      const server = await connect();
      const same = async (): Promise<State> =>
        stateOf((await findDevice(server, direction, device)) ?? (await chosen()));
      await request(server, device);
      return awaitChange(readBack ?? same, from);
    });
    if (state instanceof OsdError) throw new FinalError(state.code, state.message);
    return state;
  }

  async function advance(count: number, from: State): Promise<State> {
    const ring = (await devices()).filter((each) => each.plugged || each.name === from.device?.name);
    const at = ring.findIndex((each) => each.name === from.device?.name);
    const onward = [...ring.slice(at + 1), ...ring.slice(0, at + 1)].filter((each) => each.plugged);
    const next = onward[(count - 1) % onward.length];
    if (!next || next.name === from.device?.name) return from;
    return change(from, (server) => setDefault(server, direction, next.name), read);
  }

  return {
    name,
    devices,
    read,
    set: (units, from) => change(from, (server, device) => setVolumes(server, direction, device, scaled(from, units))),
    setMuted: (muted, from) => change(from, (server, device) => setMuted(server, direction, device, muted)),
    advance,
    follow: (onChange) => soundServer.subscribe(onChange),
    close: () => soundServer.close(),
  };
};
