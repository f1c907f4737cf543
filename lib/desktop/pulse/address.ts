// Where the sound server listens, and the cookie that it may demand, by the rules of libpulse.
import { attempt, OsdError } from "../../system/error.ts";
import { userId } from "../../system/files.ts";
import { configHomes, env } from "../../system/paths.ts";
import { type Address, hostName, tcpAddresses, unixAddress } from "../../system/socket.ts";
import { readClientConf, readSmallFile } from "./client-conf.ts";

export interface ServerAddress {
  /** Socket paths, and `[tcp:]HOST[:PORT]` for other machines, in the order to try them. */
  places: string[];
  /** The list as the user gave it. A server that is named has no fallback. */
  named: string | undefined;
  cookie: Uint8Array;
  /** The source that libpulse's programs record from in place of the server's default. */
  preferredSource: string | undefined;
  /** What client.conf said, to tell when it has been edited. */
  conf: string;
}

const COOKIE_BYTES = 256;
const PORT = 4713;
const SYSTEM_SOCKET = "/var/run/pulse/native";
const ADDRESS_FAMILIES: Record<string, number> = { "4": 2, "6": 10 };

export const userRuntime = (): string => env("XDG_RUNTIME_DIR") ?? `/run/user/${userId()}`;

const machineId = (): string =>
  `${readSmallFile("/etc/machine-id") ?? readSmallFile("/var/lib/dbus/machine-id") ?? ""}`.trim() || hostName();

/** A `{machine}` before a server says where it is meant to be used. */
function placesIn(list: string): string[] {
  return list.split(/\s+/).flatMap((each) => {
    const [, machine, place] = /^(?:\{(.*?)\})?(?:unix:)?(.*)$/.exec(each) ?? [];
    return place && (machine === undefined || machine === hostName() || machine === machineId()) ? [place] : [];
  });
}

/** With no runtime folder, PulseAudio makes one and links to it from the user's settings. */
function userSockets(): string[] {
  const folder = env("PULSE_RUNTIME_PATH");
  if (folder !== undefined) return [`${folder}/native`];
  const homes = env("XDG_RUNTIME_DIR")
    ? []
    : [`${env("HOME")}/.pulse`, ...configHomes().map((home) => `${home}/pulse`)];
  return [`${userRuntime()}/pulse/native`, ...homes.map((home) => `${home}/${machineId()}-runtime/native`)];
}

function usualPlaces(conf: ReadonlyMap<string, string>): string[] {
  const isOn = (key: string): boolean => /^(1|y|yes|t|true|on)$/i.test(conf.get(key) ?? "");
  const displayHost = isOn("auto-connect-display") && env("DISPLAY")?.split(":")[0];
  return [
    ...userSockets(),
    SYSTEM_SOCKET,
    ...(isOn("auto-connect-localhost") ? ["tcp4:127.0.0.1", "tcp6:[::1]"] : []),
    ...(displayHost ? [displayHost] : []),
  ];
}

function findCookie(published: string | undefined, configured: string | undefined): Uint8Array {
  // A relative path counts from PulseAudio's folder in the user's settings.
  const read = (path: string | undefined): (Buffer | undefined)[] => {
    if (path === undefined) return [];
    return path.startsWith("/")
      ? [readSmallFile(path)]
      : configHomes().map((home) => readSmallFile(`${home}/pulse/${path}`));
  };
  const sources = [
    () => read(env("PULSE_COOKIE")),
    () => [Buffer.from(published ?? "", "hex")],
    () => read(configured),
    () => read("cookie"),
    () => read(`${env("HOME")}/.pulse-cookie`),
  ];
  for (const source of sources) {
    const cookie = source().find((bytes) => bytes && bytes.length >= COOKIE_BYTES);
    if (cookie) return cookie.subarray(0, COOKIE_BYTES);
  }
  return new Uint8Array(COOKIE_BYTES);
}

/** The environment wins over the root window, which is read only under ssh, and that over client.conf. */
export async function findServer(): Promise<ServerAddress> {
  const display = env("SSH_CONNECTION") && env("DISPLAY");
  const root = display ? (await import("./root-window.ts")).publishedSettings(display) : {};
  const conf = readClientConf();
  const named = env("PULSE_SERVER")?.trim() || root.PULSE_SERVER || conf.get("default-server");
  return {
    places: named === undefined ? usualPlaces(conf) : placesIn(named),
    named,
    cookie: findCookie(root.PULSE_COOKIE, conf.get("cookie-file")),
    preferredSource: env("PULSE_SOURCE") || root.PULSE_SOURCE || conf.get("default-source"),
    conf: `${[...conf]}`,
  };
}

export const isOutdated = ({ conf }: ServerAddress): boolean => conf !== `${[...readClientConf()]}`;

export function addressesOf(place: string): Address[] {
  const [, version = "", host = "", port = PORT] = /^(?:tcp([46]?):)?\[?(.*?)\]?(?::(\d+))?$/.exec(place) ?? [];
  const found = attempt(() =>
    place.startsWith("/") ? [unixAddress(place)] : tcpAddresses(host, Number(port), "command"),
  );
  const family = ADDRESS_FAMILIES[version];
  return found instanceof OsdError ? [] : found.filter((address) => family === undefined || address[0] === family);
}
