// An output or a microphone of PulseAudio or PipeWire, or the balance of an output.
import { type Connection, REQUEST_TIMEOUT_MS, ServerTimeout } from "../../desktop/pulse/connection.ts";
import {
  type Direction,
  deviceGone,
  FULL_VOLUME,
  findDevice,
  isDummy,
  listDevices,
  type SoundDevice,
  setDefault,
  setMuted,
  setVolumes,
} from "../../desktop/pulse/devices.ts";
import { SoundServer } from "../../desktop/pulse/server.ts";
import { attemptAsync, OsdError, quote } from "../../system/error.ts";
import {
  ALL_DEVICES,
  awaitState,
  type Backend,
  deviceNamed,
  differs,
  FinalError,
  finalIfFailed,
  noDevice,
  type Open,
  SoundServerStalled,
  type State,
  UnknownDevice,
} from "../backend.ts";
import { balancedVolumes, balanceOf, scaledVolumes } from "../sound/channels.ts";
import { isMicrophone, type Selection, selectDefault, selectSource, single } from "../sound/microphones.ts";
import { audibleSink, deviceInUse, listOutputs } from "../sound/outputs.ts";

/** As a device's name: the one that a program is using. */
const PLAYING = "playing";

const mutedTogether = ({ silencers, virtual }: Selection): SoundDevice[] => [
  ...silencers,
  ...(virtual ? [virtual] : []),
];

function levelOf(selection: Selection): State {
  const { name, description, port, volumes } = selection.device;
  const muted = selection.obstacle === undefined && selection.silencers.every((each) => each.muted);
  return {
    units: Math.max(...volumes),
    full: FULL_VOLUME,
    muted,
    partlyMuted: (!muted && mutedTogether(selection).some((each) => each.muted)) || undefined,
    cannotMute: selection.obstacle,
    channels: volumes,
    device: { name, description: port === undefined ? description : `${port} – ${description}` },
  };
}

function balanceState(selection: Selection): State {
  const balance = balanceOf(selection.device);
  if (balance === undefined)
    throw new FinalError("command", `${quote(selection.device.description)} has no left and right`);
  return { ...levelOf(selection), units: Math.round(balance * 100), full: 100, channels: undefined };
}

export const open: Open = ({ name, subject }, context): Backend => {
  const isBalance = subject.toLowerCase() === "balance";
  const direction: Direction = subject.toLowerCase() === "source" ? "source" : "sink";
  const stateOf = isBalance ? balanceState : levelOf;
  const soundServer = new SoundServer(context.device === PLAYING);
  /** What the last read or change found. */
  let selection: Selection;

  async function connect(): Promise<Connection> {
    const connection = await soundServer.connection();
    connection.timeout = Math.min(context.timeout, REQUEST_TIMEOUT_MS);
    return connection;
  }

  const devices = async (): Promise<SoundDevice[]> =>
    (await listDevices(await connect(), direction)).filter((each) => each.monitorOf === undefined);

  async function selectUsual(server: Connection, device: SoundDevice | undefined): Promise<Selection | undefined> {
    if (direction === "source") return selectDefault(server, device, context);
    const usable = device ?? (await listOutputs(server, { combined: true })).find((each) => each.plugged);
    return usable && !isDummy(usable) ? single(await audibleSink(server, usable)) : undefined;
  }

  async function select(server: Connection): Promise<Selection | undefined> {
    const asked = context.device;
    if (asked === undefined) return selectUsual(server, await findDevice(server, direction));
    const named = deviceNamed(asked, await listDevices(server, direction));
    if (named) return direction === "source" ? selectSource(server, named, context) : single(named);
    if (asked === PLAYING) return selectUsual(server, await deviceInUse(server, direction));
    throw new FinalError("argument", new UnknownDevice(asked, await devices()).message);
  }

  async function read(): Promise<State> {
    soundServer.checkAddress();
    const found = await attemptAsync(async () => select(await connect()));
    if (found instanceof OsdError) {
      // The programs that come next would wait for a frozen server too, and may ignore which server was named.
      if (found instanceof ServerTimeout) throw new SoundServerStalled(found.code, found.message);
      throw soundServer.isNamed ? new FinalError(found.code, found.message) : found;
    }
    if (!found) throw noDevice(context);
    selection = found;
    return stateOf(found);
  }

  /** Reads the same devices again, so that one which has gone is never replaced by the new default. */
  async function reread(server: Connection): Promise<State> {
    const names = new Set([selection.device, ...mutedTogether(selection)].map((each) => each.name));
    const found = await Promise.all([...names].map((each) => findDevice(server, direction, each)));
    const now = (device: SoundDevice): SoundDevice => {
      const same = found.find((each) => each?.name === device.name);
      if (!same) throw deviceGone(device.name);
      return same;
    };
    const { device, silencers, virtual } = selection;
    selection = { ...selection, device: now(device), silencers: silencers.map(now), virtual: virtual && now(virtual) };
    return stateOf(selection);
  }

  async function set(units: number, from: State): Promise<State> {
    const server = await connect();
    const { device } = selection;
    const volumes = isBalance ? balancedVolumes(device, units / 100) : scaledVolumes(device, units);
    await setVolumes(server, direction, device.name, volumes);
    return awaitState(
      () => reread(server),
      (state) => differs(state, from),
    );
  }

  async function mute(muted: boolean): Promise<State> {
    if (muted && selection.obstacle) throw new OsdError("command", `Not muted: ${selection.obstacle}`);
    const server = await connect();
    await Promise.all(mutedTogether(selection).map((each) => setMuted(server, direction, each.name, muted)));
    const isDone = (): boolean => mutedTogether(selection).every((each) => each.muted === muted);
    const state = await awaitState(() => reread(server), isDone);
    if (muted && !state.muted) throw new OsdError("command", `Not muted: ${quote(selection.device.name)} stays on`);
    return state;
  }

  async function advance(count: number, from: State): Promise<State> {
    const server = await connect();
    const [all, usual] = await Promise.all([devices(), findDevice(server, direction)]);
    const usable = direction === "sink" ? await listOutputs(server, { combined: true }) : all.filter(isMicrophone);
    // From the sink of EasyEffects, the next one is that after the output which it plays on.
    const current = direction === "sink" ? selection.device : usual;
    const at = all.findIndex((each) => each.name === current?.name);
    const onward = [...all.slice(at + 1), ...all.slice(0, at + 1)].filter(
      (each) => each.plugged && usable.some(({ index }) => index === each.index),
    );
    const next = onward[(count - 1) % onward.length];
    if (!next || next.name === usual?.name) return from;
    await setDefault(server, direction, next.name);
    await awaitState(
      () => findDevice(server, direction),
      (now) => now?.name === next.name,
    );
    const state = await read();
    return { ...state, device: levelOf(single(next)).device };
  }

  async function allDevices(): Promise<(string | undefined)[]> {
    const server = await connect();
    const [all, usual] = await Promise.all([devices(), findDevice(server, direction)]);
    if (deviceNamed(ALL_DEVICES, all)) return [ALL_DEVICES];
    const first = await selectUsual(server, usual);
    if (!first) throw noDevice(context);
    if (direction === "sink") {
      const names = (await listOutputs(server, { combined: false })).map((each) => each.name);
      return names.sort((a, b) => Number(b === first.device.name) - Number(a === first.device.name));
    }
    // The default stands for what it brings with it. A source that ignores its volume needs a turn only to be refused.
    const others = await Promise.all(all.filter(isMicrophone).map((each) => selectSource(server, each, context)));
    const needed = others.filter(({ virtual, obstacle }) => !virtual || obstacle !== undefined);
    const names = needed.map(({ device, virtual = device }) => virtual.name);
    return [undefined, ...names.filter((each) => each !== first.device.name && each !== first.virtual?.name)];
  }

  // A request that failed may still take effect, so no other back end may try it again.
  return {
    name,
    devices,
    allDevices,
    read,
    set: (units, from) => finalIfFailed(() => set(units, from)),
    setMuted: isBalance ? undefined : (muted) => finalIfFailed(() => mute(muted)),
    advance: (count, from) => finalIfFailed(() => advance(count, from)),
    follow: (onChange) => soundServer.subscribe(onChange),
    close: () => soundServer.close(),
  };
};
