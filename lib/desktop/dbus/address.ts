import { percentDecoded } from "../../input/percent.ts";
import { attempt, OsdError, quote } from "../../system/error.ts";
import { status } from "../../system/files.ts";
import { env } from "../../system/paths.ts";
import { peek } from "../../system/runtime.ts";
import { type Address, unixAddress } from "../../system/socket.ts";

export type BusKind = "session" | "system";

const SYSTEM_SOCKET = "/var/run/dbus/system_bus_socket";

/** The Unix sockets in a list of D-Bus addresses, in order. An abstract one starts with a NUL. */
export function socketsIn(list: string): string[] {
  return list.split(";").flatMap((address) => {
    const [, key, value] = /^unix:(?:.*,)?(path|abstract)=([^,]+)/.exec(address.trim()) ?? [];
    return value === undefined ? [] : [`${key === "abstract" ? "\0" : ""}${percentDecoded(value)}`];
  });
}

/** Where no session started a bus, as under startx, the first program that needs one has dbus-launch note it in a file. */
function autolaunchedSockets(): string[] {
  const [, host = "", number] = /^(.*):(\d+)(?:\.\d+)?$/.exec(env("DISPLAY") ?? "") ?? [];
  const machine = (peek("/var/lib/dbus/machine-id") ?? peek("/etc/machine-id"))?.trim();
  if (number === undefined || !machine) return [];
  const display = /^(localhost(\.localdomain)?)?$/.test(host) ? number : `${host}:${number}`.replaceAll(":", "_");
  const note = peek(`${env("HOME")}/.dbus/session-bus/${machine}-${display}`) ?? "";
  return socketsIn(/^DBUS_SESSION_BUS_ADDRESS='?([^'\n]*)/m.exec(note)?.[1] ?? "");
}

function socketsOf(kind: BusKind, list: string | undefined): string[] {
  if (list !== undefined) return list.startsWith("autolaunch:") ? autolaunchedSockets() : socketsIn(list);
  if (kind === "system") return [SYSTEM_SOCKET];
  const folder = env("XDG_RUNTIME_DIR");
  const usual = folder ? [`${folder}/bus`] : [];
  return usual.some(status) ? usual : [...autolaunchedSockets(), ...usual];
}

export function busAddresses(kind: BusKind): Address[] {
  const variable = `DBUS_${kind.toUpperCase()}_BUS_ADDRESS`;
  const list = env(variable);
  const addresses = socketsOf(kind, list).map((path) => attempt(() => unixAddress(path)));
  const usable = addresses.filter((address): address is Address => !(address instanceof OsdError));
  if (usable.length > 0) return usable;
  if (list === undefined) throw new OsdError("command", `there is no session bus: ${variable} is not set`);
  throw new OsdError("command", `${variable} names no Unix socket: ${quote(list)}`);
}
