import { percentDecoded } from "../../input/percent.ts";
import { attempt, OsdError, quote } from "../../system/error.ts";
import { env } from "../../system/paths.ts";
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

export function busAddresses(kind: BusKind): Address[] {
  const variable = `DBUS_${kind.toUpperCase()}_BUS_ADDRESS`;
  const list = env(variable);
  if (list === undefined) {
    const folder = env("XDG_RUNTIME_DIR");
    if (kind === "system") return [unixAddress(SYSTEM_SOCKET)];
    if (folder) return [unixAddress(`${folder}/bus`)];
    throw new OsdError("command", `there is no session bus: ${variable} is not set`);
  }
  const addresses = socketsIn(list).map((path) => attempt(() => unixAddress(path)));
  const usable = addresses.filter((address): address is Address => !(address instanceof OsdError));
  if (usable.length === 0) throw new OsdError("command", `${variable} names no Unix socket: ${quote(list)}`);
  return usable;
}
