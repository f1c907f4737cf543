// The name and strength of a wireless link, from the kernel's nl80211 interface. Nothing here starts a scan.
import { decodeBytes } from "../../input/decode.ts";
import { cString } from "../../system/ffi.ts";
import { encodeAttribute, findAttribute, NETLINK, queryKernel } from "../../system/netlink.ts";
import { procText, rowsOf } from "./procfs.ts";

export interface Wireless {
  ssid?: string;
  /** dBm. */
  signal?: number;
}

/** Sends one generic netlink command, and returns the attributes of each reply. */
export type Query = (family: number, command: number, attribute: Buffer, dump?: boolean) => Buffer[];

const CONTROLLER = { family: 16, getFamily: 3, id: 1, name: 2 } as const;
const COMMAND = { getInterface: 5, getStation: 17 } as const;
const ATTRIBUTE = { index: 3, station: 21, ssid: 52 } as const;
const STATION = { signal: 7, averageSignal: 13 } as const;
const GENERIC_HEADER_BYTES = 4;

const queryGeneric: Query = (family, command, attribute, dump) =>
  queryKernel(NETLINK.generic, family, Buffer.concat([Buffer.of(command, 1, 0, 0), attribute]), dump).map((reply) =>
    reply.subarray(GENERIC_HEADER_BYTES),
  );

function queryLink(index: number, query: Query): Wireless {
  const [family] = query(CONTROLLER.family, CONTROLLER.getFamily, encodeAttribute(CONTROLLER.name, cString("nl80211")));
  const id = findAttribute(family, CONTROLLER.id);
  if (id?.length !== 2) return {};
  const which = encodeAttribute(ATTRIBUTE.index, new Uint8Array(Uint32Array.of(index).buffer));
  const [link] = query(id.readUInt16LE(), COMMAND.getInterface, which);
  const [accessPoint] = query(id.readUInt16LE(), COMMAND.getStation, which, true);
  const ssid = findAttribute(link, ATTRIBUTE.ssid);
  const station = findAttribute(accessPoint, ATTRIBUTE.station);
  // Drivers that keep no average report it as 0.
  const signal = [STATION.averageSignal, STATION.signal]
    .map((type) => findAttribute(station, type))
    .find((value) => value?.[0]);
  return { ssid: ssid && decodeBytes(ssid), signal: signal?.readInt8() };
}

/** Drivers from outside the kernel may have only the older interface. */
function legacySignal(name: string): number | undefined {
  const level = Number.parseFloat(rowsOf(procText("net/wireless")).find(([first]) => first === `${name}:`)?.[3] ?? "");
  return level < 0 && level > -256 ? level : undefined;
}

export function readWireless(name: string, index: number, query: Query = queryGeneric): Wireless {
  const { ssid, signal } = queryLink(index, query);
  return { ssid, signal: signal ?? legacySignal(name) };
}

/** NetworkManager's scale, so that the figure agrees with `nmcli`: -100 dBm is 0 and -40 dBm is 100. */
export const strengthOf = (signal: number): number =>
  Math.min(100, Math.max(0, Math.round(((signal + 100) * 100) / 60)));
