// From DISPLAY to an open socket, and the cookie that the server may demand.
import { attempt, OsdError } from "../../system/error.ts";
import { readFile, status } from "../../system/files.ts";
import { env } from "../../system/paths.ts";
import {
  type Address,
  connect,
  hostBytes,
  hostName,
  isLoopback,
  tcpAddresses,
  unixAddress,
} from "../../system/socket.ts";

export const COOKIE_NAME = "MIT-MAGIC-COOKIE-1";
const FAMILY_LOCAL = 256;
const FAMILY_WILD = 65535;
const IPV4_IN_IPV6 = "00000000000000000000ffff";

export interface ServerSocket {
  fd: number;
  screen: number;
  cookie: Buffer | undefined;
}

/** The cookie in the Xauthority file for a display number on one of `hosts`, or on this machine if it is `here`. */
function findCookie(number: number, hosts: readonly Buffer[], here: boolean): Buffer | undefined {
  const path = env("XAUTHORITY") ?? `${env("HOME")}/.Xauthority`;
  const file = status(path) && attempt(() => readFile(path, 2 ** 20));
  if (!file || file instanceof OsdError) return undefined;
  let at = 0;
  const word = (): number => {
    at += 2;
    return at <= file.length ? file.readUInt16BE(at - 2) : 0;
  };
  const field = (): Buffer => {
    const length = word();
    at += length;
    return file.subarray(at - length, at);
  };
  let underHostName: Buffer | undefined;
  let underOldHostName: Buffer | undefined;
  while (at < file.length) {
    const [family, address, display, name, cookie] = [word(), field(), field(), field(), field()];
    if (name.toString() !== COOKIE_NAME || (display.length > 0 && display.toString() !== `${number}`)) continue;
    if (family === FAMILY_WILD) return underHostName ?? cookie;
    if (hosts.some((host) => host.equals(address))) return cookie;
    if (family !== FAMILY_LOCAL || !here) continue;
    if (address.toString() === hostName()) underHostName ??= cookie;
    else underOldHostName ??= cookie;
  }
  return underHostName ?? underOldHostName;
}

/** An IPv4 address that is written as an IPv6 one is stored in Xauthority as its four bytes. */
function authorityAddress(address: Address): Buffer {
  const host = hostBytes(address);
  return host.toString("hex").startsWith(IPV4_IN_IPV6) ? host.subarray(12) : host;
}

/** `/path/to/socket`, which may have `unix:` before it and a screen after it. */
function connectToPath(display: string, what: string): ServerSocket {
  const whole = display.replace(/^unix:/, "");
  const [, path = whole, screen = "0"] = (!status(whole) && /^(.*)\.(\d+)$/.exec(whole)) || [];
  const number = Number(/\/X(\d+)$/.exec(path)?.[1] ?? 0);
  const fd = connect([unixAddress(path)], "display", what);
  return { fd, screen: Number(screen), cookie: findCookie(number, [], true) };
}

export function connectToServer(display: string): ServerSocket {
  const what = `cannot open the X display ${display}`;
  if (/^(unix:)?\//.test(display)) return connectToPath(display, what);
  const match = /^(?:(unix|local|tcp|inet6?)\/)?\[?(.*?)\]?:(\d+)(?:\.(\d+))?$/.exec(display);
  if (!match) throw new OsdError("display", `${what}: DISPLAY should look like :0`);
  const [, protocol, host = "", digits, screen = "0"] = match;
  const number = Number(digits);
  const path = `/tmp/.X11-unix/X${number}`;
  const local = host === "" || host === "unix" || protocol === "unix" || protocol === "local";
  // A local display never falls back to TCP.
  const addresses = local ? [`\0${path}`, path].map(unixAddress) : tcpAddresses(host, 6000 + number, "display");
  const fd = connect(addresses, "display", what);
  const cookie = findCookie(number, local ? [] : addresses.map(authorityAddress), local || addresses.some(isLoopback));
  return { fd, screen: Number(screen), cookie };
}
