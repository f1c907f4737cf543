// Where the sound server listens, and the cookie that it may demand.
import { attempt, OsdError } from "../../system/error.ts";
import { readFile, status, userId } from "../../system/files.ts";
import { configHomes, env } from "../../system/paths.ts";
import { type Address, hostName, tcpAddresses, unixAddress } from "../../system/socket.ts";

const COOKIE_BYTES = 256;
const PORT = 4713;
const SYSTEM_SOCKET = "/var/run/pulse/native";

export const userRuntime = (): string => env("XDG_RUNTIME_DIR") ?? `/run/user/${userId()}`;

/** Socket paths, and `HOST[:PORT]` for other machines. A `{machine}` before one says where it is meant to be used. */
export function servers(): string[] {
  const named = env("PULSE_SERVER")?.trim().split(/\s+/);
  if (!named) return [`${env("PULSE_RUNTIME_PATH") ?? `${userRuntime()}/pulse`}/native`, SYSTEM_SOCKET];
  return named.flatMap((each) => {
    const [, machine, server = ""] = /^(?:\{(.*?)\})?(?:unix:|tcp[46]?:)?(.*)$/.exec(each) ?? [];
    return machine === undefined || isThisMachine(machine) ? [server] : [];
  });
}

function isThisMachine(name: string): boolean {
  return name === hostName() || name === `${attempt(() => readFile("/etc/machine-id", 2 ** 20))}`.trim();
}

export function addressesOf(server: string): Address[] {
  if (server.startsWith("/")) return [unixAddress(server)];
  const [, host = "", port = PORT] = /^\[?(.*?)\]?(?::(\d+))?$/.exec(server) ?? [];
  const found = attempt(() => tcpAddresses(host, Number(port), "command"));
  return found instanceof OsdError ? [] : found;
}

export function findCookie(): Uint8Array {
  const paths = [
    env("PULSE_COOKIE"),
    ...configHomes().map((home) => `${home}/pulse/cookie`),
    `${env("HOME")}/.pulse-cookie`,
  ];
  const path = paths.find((each) => each !== undefined && status(each)?.kind === "file");
  const bytes = path === undefined ? undefined : attempt(() => readFile(path, 2 ** 20));
  return bytes instanceof Uint8Array && bytes.length === COOKIE_BYTES ? bytes : new Uint8Array(COOKIE_BYTES);
}
