// The sound server's sinks (outputs) and sources (inputs).
import { OsdError, quote } from "../../system/error.ts";
import type { Connection } from "./connection.ts";
import { malformed, NO_INDEX, type Properties, propertiesIn, type Value } from "./wire.ts";

export type Direction = "sink" | "source";

export interface SoundDevice {
  index: number;
  name: string;
  description: string;
  /** The socket or speaker in use, where it has several. */
  port: string | undefined;
  volumes: number[];
  /** Where each channel's speaker stands, by PulseAudio's numbers. */
  positions: number[];
  muted: boolean;
  /** False where every port says that nothing is in it. */
  plugged: boolean;
  /** For a monitor: the index of the sink whose sound it repeats. */
  monitorOf: number | undefined;
  /** A `null` device passes its sound to nothing but its monitor. */
  kind: "hardware" | "network" | "null" | "other";
  suspended: boolean;
  /** Shared with the streams by which a filter reaches other devices. */
  group: string | undefined;
  /** It accepts a volume and a mute, and its sound stays the same. */
  ignoresVolume: boolean;
}

export const FULL_VOLUME = 65536;
const UNPLUGGED = 1;
const SUSPENDED = 2;
const [HARDWARE, NETWORK] = [0x4, 0x8];
const COMMANDS = {
  sink: { info: 21, list: 22, volume: 36, mute: 39, choose: 44 },
  source: { info: 23, list: 24, volume: 38, mute: 40, choose: 45 },
} as const;
/** Where the fields stand in a device's record. After its ports come the active one and a counted list of formats. */
const FIELD = {
  index: 0,
  name: 1,
  description: 2,
  positions: 4,
  module: 5,
  volumes: 6,
  muted: 7,
  monitorOf: 8,
  driver: 11,
  flags: 12,
  properties: 13,
  state: 16,
  portCount: 19,
} as const;
const PORT_FIELDS = 4;
const PIPEWIRE_NULL = "support.null-audio-sink";
/** These programs move every stream to their own sink, and play the result on the default one. */
const EFFECTS_SINK = /^((easyeffects|pulseeffects|jamesdsp)_sink|PulseEffects_(apps|mic))$/;

/** PipeWire names the group of a filter and its streams. In PulseAudio they belong to one module. */
export const groupOf = (properties: Properties, module: Value | undefined): string | undefined =>
  properties["node.link-group"] ?? (typeof module === "number" && module !== NO_INDEX ? `${module}` : undefined);

function kindOf(flags: number, driver: Value | undefined, properties: Properties): SoundDevice["kind"] {
  if (flags & NETWORK || properties["node.network"] === "true" || properties["device.bus"] === "network")
    return "network";
  if (flags & HARDWARE || properties["device.class"] === "sound") return "hardware";
  return driver === "module-null-sink.c" || properties["factory.name"] === PIPEWIRE_NULL ? "null" : "other";
}

/** PipeWire's null devices apply their volume to what they pass on only if they were made to. */
function ignoresVolume(name: string, direction: Direction, properties: Properties): boolean {
  const applied = properties["monitor.channel-volumes"];
  if (direction === "sink") return applied === "false" || EFFECTS_SINK.test(name);
  const isNull = properties["factory.name"] === PIPEWIRE_NULL && properties["media.class"] !== "Audio/Sink";
  return isNull && applied !== "true" && applied !== "1";
}

export function readDevices(values: readonly Value[], direction: Direction): SoundDevice[] {
  const devices: SoundDevice[] = [];
  const countAt = (index: number): number => {
    const count = values[index];
    if (typeof count !== "number" || count > values.length - index) throw malformed();
    return count;
  };
  for (let at = 0; at < values.length; ) {
    const record = values.slice(at, at + FIELD.portCount);
    const field = (key: keyof typeof FIELD): Value | undefined => record[FIELD[key]];
    const [name, description, volumes] = [field("name"), field("description"), field("volumes")];
    const [positions, monitorOf] = [field("positions"), field("monitorOf")];
    if (typeof name !== "string" || !Array.isArray(volumes) || volumes.length === 0) throw malformed();
    const first = at + FIELD.portCount + 1;
    const ports = Array.from({ length: countAt(first - 1) }, (_, index) =>
      values.slice(first + index * PORT_FIELDS, first + (index + 1) * PORT_FIELDS),
    );
    at = first + ports.length * PORT_FIELDS;
    const active = ports.length > 1 ? ports.find(([port]) => port === values[at])?.[1] : undefined;
    at += 2 + countAt(at + 1);
    const properties = propertiesIn(field("properties"));
    devices.push({
      index: Number(field("index")),
      name,
      description: typeof description === "string" ? description : name,
      port: typeof active === "string" ? active : undefined,
      volumes,
      positions: Array.isArray(positions) ? positions : [],
      muted: field("muted") === true,
      plugged: ports.length === 0 || ports.some(([, , , available]) => available !== UNPLUGGED),
      monitorOf: direction === "source" && monitorOf !== NO_INDEX ? Number(monitorOf) : undefined,
      kind: kindOf(Number(field("flags")), field("driver"), properties),
      suspended: field("state") === SUSPENDED,
      group: groupOf(properties, field("module")),
      ignoresVolume: ignoresVolume(name, direction, properties),
    });
  }
  return devices;
}

/** What both servers make when there is no sound card. */
export const isDummy = ({ name }: SoundDevice): boolean => /^auto_null(\.monitor)?$/.test(name);

export async function listDevices(server: Connection, direction: Direction): Promise<SoundDevice[]> {
  return readDevices((await server.request(COMMANDS[direction].list)) ?? [], direction);
}

/** With no name, the default one. */
export async function findDevice(
  server: Connection,
  direction: Direction,
  name: string = `@DEFAULT_${direction.toUpperCase()}@`,
): Promise<SoundDevice | undefined> {
  return readDevices((await server.request(COMMANDS[direction].info, NO_INDEX, name)) ?? [], direction)[0];
}

export const deviceGone = (name: string): OsdError =>
  new OsdError("command", `the sound device ${quote(name)} has gone`);

async function change(server: Connection, name: string, command: number, ...args: Value[]): Promise<void> {
  if (!(await server.request(command, ...args))) throw deviceGone(name);
}

export function setVolumes(server: Connection, direction: Direction, name: string, volumes: number[]): Promise<void> {
  return change(server, name, COMMANDS[direction].volume, NO_INDEX, name, volumes);
}

export function setMuted(server: Connection, direction: Direction, name: string, muted: boolean): Promise<void> {
  return change(server, name, COMMANDS[direction].mute, NO_INDEX, name, muted);
}

export function setDefault(server: Connection, direction: Direction, name: string): Promise<void> {
  return change(server, name, COMMANDS[direction].choose, name);
}
