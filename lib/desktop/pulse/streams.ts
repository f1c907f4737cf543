// The streams that play to sinks and record from sources.
import type { Connection } from "./connection.ts";
import { type Direction, groupOf } from "./devices.ts";
import { malformed, NO_INDEX, propertiesIn, type Value } from "./wire.ts";

export interface Stream {
  /** The index of its sink or source. */
  device: number;
  /** Shared with the device, or the other stream, of the same filter or loopback. */
  group: string | undefined;
  /** It is a program's own, and not part of a filter or a loopback. */
  fromProgram: boolean;
  paused: boolean;
}

const RECORD_FIELDS = 18;
const FIELD = { module: 2, client: 3, device: 4 } as const;
const LAYOUTS = {
  sink: { list: 30, properties: 13, corked: 14 },
  source: { list: 32, properties: 11, corked: 12 },
} as const;

export function readStreams(values: readonly Value[], direction: Direction): Stream[] {
  if (values.length % RECORD_FIELDS) throw malformed();
  const layout = LAYOUTS[direction];
  return Array.from({ length: values.length / RECORD_FIELDS }, (_, index): Stream => {
    const record = values.slice(index * RECORD_FIELDS, (index + 1) * RECORD_FIELDS);
    const properties = propertiesIn(record[layout.properties]);
    const fromProgram = record[FIELD.client] !== NO_INDEX && properties["node.link-group"] === undefined;
    return {
      device: Number(record[FIELD.device]),
      // In PulseAudio every program's stream belongs to the module that serves the socket.
      group: fromProgram ? undefined : groupOf(properties, record[FIELD.module]),
      fromProgram,
      paused: record[layout.corked] === true,
    };
  });
}

export async function listStreams(server: Connection, direction: Direction): Promise<Stream[]> {
  return readStreams((await server.request(LAYOUTS[direction].list)) ?? [], direction);
}

/** The indexes of the devices that a filter's or a loopback's streams are connected to. */
export function devicesOfGroup(streams: readonly Stream[], group: string | undefined): number[] {
  const own = group === undefined ? [] : streams.filter((stream) => stream.group === group);
  return [...new Set(own.map(({ device }) => device).filter((device) => device !== NO_INDEX))];
}
