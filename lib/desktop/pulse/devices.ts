// The sound server's sinks (outputs) and sources (inputs).
import { OsdError } from "../../system/error.ts";
import type { Connection } from "./connection.ts";
import { malformed, type Value } from "./wire.ts";

export type Direction = "sink" | "source";

export interface SoundDevice {
  name: string;
  description: string;
  /** The socket or speaker in use, where it has several. */
  port: string | undefined;
  volumes: number[];
  muted: boolean;
  /** False where every port says that nothing is in it. */
  plugged: boolean;
  /** A source that only repeats what a sink plays. */
  monitor: boolean;
}

export const FULL_VOLUME = 65536;
const NO_INDEX = 0xffffffff;
const UNPLUGGED = 1;
const COMMANDS = {
  sink: { info: 21, list: 22, volume: 36, mute: 39, choose: 44 },
  source: { info: 23, list: 24, volume: 38, mute: 40, choose: 45 },
} as const;
/** Where the fields stand in a device's record. After its ports come the active one and a counted list of formats. */
const FIELD = { name: 1, description: 2, volumes: 6, muted: 7, monitorOf: 8, portCount: 19 } as const;
const PORT_FIELDS = 4;

export function readDevices(values: readonly Value[], direction: Direction): SoundDevice[] {
  const devices: SoundDevice[] = [];
  const countAt = (index: number): number => {
    const count = values[index];
    if (typeof count !== "number" || count > values.length - index) throw malformed();
    return count;
  };
  for (let at = 0; at < values.length; ) {
    const [name, description, volumes, muted, monitorOf] = Object.values(FIELD).map((field) => values[at + field]);
    if (typeof name !== "string" || !Array.isArray(volumes) || volumes.length === 0) throw malformed();
    const first = at + FIELD.portCount + 1;
    const ports = Array.from({ length: countAt(first - 1) }, (_, index) =>
      values.slice(first + index * PORT_FIELDS, first + (index + 1) * PORT_FIELDS),
    );
    at = first + ports.length * PORT_FIELDS;
    const active = ports.length > 1 ? ports.find(([port]) => port === values[at])?.[1] : undefined;
    at += 2 + countAt(at + 1);
    devices.push({
      name,
      description: typeof description === "string" ? description : name,
      port: typeof active === "string" ? active : undefined,
      volumes,
      muted: muted === true,
      plugged: ports.length === 0 || ports.some(([, , , available]) => available !== UNPLUGGED),
      monitor: direction === "source" && monitorOf !== NO_INDEX,
    });
  }
  return devices;
}

export async function listDevices(server: Connection, direction: Direction): Promise<SoundDevice[]> {
  return readDevices((await server.request(COMMANDS[direction].list)) ?? [], direction);
}

/** With no name, the default one. */
export async function findDevice(
  server: Connection,
  direction: Direction,
  name?: string,
): Promise<SoundDevice | undefined> {
  const reply = await server.request(
    COMMANDS[direction].info,
    NO_INDEX,
    name ?? `@DEFAULT_${direction.toUpperCase()}@`,
  );
  return readDevices(reply ?? [], direction)[0];
}

async function change(server: Connection, command: number, ...args: Value[]): Promise<void> {
  if (!(await server.request(command, ...args))) throw new OsdError("command", "the sound device has gone");
}

export function setVolumes(server: Connection, direction: Direction, name: string, volumes: number[]): Promise<void> {
  return change(server, COMMANDS[direction].volume, NO_INDEX, name, volumes);
}

export function setMuted(server: Connection, direction: Direction, name: string, muted: boolean): Promise<void> {
  return change(server, COMMANDS[direction].mute, NO_INDEX, name, muted);
}

export function setDefault(server: Connection, direction: Direction, name: string): Promise<void> {
  return change(server, COMMANDS[direction].choose, name);
}
