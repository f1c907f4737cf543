// libpulse's client.conf, so that we reach the same server as every other program.
import { fromBytes } from "../../system/bytes.ts";
import { attempt } from "../../system/error.ts";
import { besideFile, listFolder, readFile, status } from "../../system/files.ts";
import { configHomes, env } from "../../system/paths.ts";

const SYSTEM_FILE = "/etc/pulse/client.conf";
const MAX_FILE_BYTES = 2 ** 20;
/** Stops files that include each other. */
const MAX_FILES = 100;

/** Undefined where there is no such file, or it cannot be read. */
export function readSmallFile(path: string): Buffer | undefined {
  const bytes = status(path)?.kind === "file" ? attempt(() => readFile(path, MAX_FILE_BYTES)) : undefined;
  return bytes instanceof Uint8Array ? bytes : undefined;
}

/** Only one is read: a user's file hides the system's. */
function mainFile(): string {
  const folder = env("PULSE_CONFIG_PATH");
  const folders = folder ? [folder] : [`${env("HOME")}/.pulse`, ...configHomes().map((home) => `${home}/pulse`)];
  const own = folders.map((each) => `${each}/client.conf`);
  return env("PULSE_CLIENTCONFIG") ?? own.find((path) => status(path)) ?? SYSTEM_FILE;
}

/** The settings by name, such as `default-server`. An empty value takes back an earlier one. */
export function readClientConf(): Map<string, string> {
  const settings = new Map<string, string>();
  let files = 0;
  const read = (path: string): void => {
    const bytes = files++ < MAX_FILES ? readSmallFile(path) : undefined;
    for (const line of (bytes && fromBytes(bytes).match(/^[^#;\n]+/gm)) ?? []) {
      const included = /^\s*\.include (.*\S)/.exec(line)?.[1];
      const equals = line.indexOf("=");
      const [name, value] = [line.slice(0, equals).trim(), line.slice(equals + 1).trim()];
      if (included) read(besideFile(path, included.trim()));
      else if (equals > 0 && value) settings.set(name, value);
      else if (equals > 0) settings.delete(name);
    }
  };
  const main = mainFile();
  read(main);
  for (const name of listFolder(`${main}.d`).sort()) if (name.endsWith(".conf")) read(`${main}.d/${name}`);
  return settings;
}
