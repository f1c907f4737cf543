import { OsdError, quote } from "../system/error.ts";
import { type Address, tcpAddresses } from "../system/socket.ts";

export interface Endpoint {
  host: string;
  port: number;
}

/** `PORT`, `HOST:PORT` or `[IPV6]:PORT`. With no host, loopback. */
export function parseEndpoint(text: string): Endpoint | undefined {
  const [, host, port] = /^(?:\[?(.*?)\]?:)?(\d{1,5})$/.exec(text) ?? [];
  return Number(port) >= 1 && Number(port) <= 65535 ? { host: host || "127.0.0.1", port: Number(port) } : undefined;
}

export const endpointName = ({ host, port }: Endpoint): string => `${host.includes(":") ? `[${host}]` : host}:${port}`;

export function addressesOf({ host, port }: Endpoint): [Address, ...Address[]] {
  const [first, ...rest] = tcpAddresses(host, port, "argument");
  if (!first) throw new OsdError("argument", `the host ${quote(host)} has no address`);
  return [first, ...rest];
}
