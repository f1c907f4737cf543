// From DISPLAY to an open socket, and the cookie that the server may demand.
import { attempt, OsdError } from "../../system/error.ts";
import { readFile, status } from "../../system/files.ts";
import { env } from "../../system/paths.ts";
import { connect, hostBytes, hostName, isLoopback, tcpAddresses, unixAddress } from "../../system/socket.ts";

export const COOKIE_NAME = "MIT-MAGIC-COOKIE-1";
const FAMILY_LOCAL = 256;
const FAMILY_WILD = 65535;

export interface Dialled {
  fd: number;
  screen: number;
  cookie: Buffer | undefined;
}

/** The cookie in the Xauthority file for a display number on one of `hosts`; with no hosts, on this machine. */
function findCookie(number: string, hosts: readonly Buffer[]): Buffer | undefined {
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
  let underOldHostName: Buffer | undefined;
  while (at < file.length) {
    const [family, address, display, name, cookie] = [word(), field(), field(), field(), field()];
    if (name.toString() !== COOKIE_NAME || (display.length > 0 && display.toString() !== number)) continue;
    const local = family === FAMILY_LOCAL && hosts.length === 0;
    if (family === FAMILY_WILD || hosts.some((host) => host.equals(address))) return cookie;
    if (local && address.toString() === hostName()) return cookie;
    if (local) underOldHostName ??= cookie;
  }
  return underOldHostName;
}

export function dial(display: string): Dialled {
  const match = /^(?:(?:unix|tcp|inet6?|local)\/)?\[?(.*?)\]?:(\d+)(?:\.(\d+))?$/.exec(display);
  const what = `cannot open the X display ${display}`;
  if (!match) throw new OsdError("display", `${what}: DISPLAY should look like :0`);
  const [, host = "", number = "", screen = "0"] = match;
  const path = `/tmp/.X11-unix/X${Number(number)}`;
  const local = host === "" || host === "unix";
  // A local display never falls back to TCP.
  const addresses = local ? [`\0${path}`, path].map(unixAddress) : tcpAddresses(host, 6000 + Number(number), "display");
  const fd = connect(addresses, "display", what);
  const hosts = local || addresses.some(isLoopback) ? [] : addresses.map(hostBytes);
  return { fd, screen: Number(screen), cookie: findCookie(number, hosts) };
}
