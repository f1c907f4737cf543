// A feature of an external monitor, such as 10 for its brightness, through ddcutil.
import { findLights } from "../../desktop/lights.ts";
import { attribute, sysfsPath } from "../../desktop/sysfs.ts";
import { attemptAsync, OsdError } from "../../system/error.ts";
import { listFolder } from "../../system/files.ts";
import { leaveNote, readNote } from "../../system/runtime.ts";
import { type Backend, type Device, deviceNamed, type Open, UnknownDevice } from "../backend.ts";
import { execute, failureOf, type Output, PLAIN_LOCALE, succeeded } from "../execute.ts";

const BRIGHTNESS = "10";
const LISTING = "ddcutil-detect";

type Monitor = Device & { number: string };

/** A monitor goes by its connector, such as DP-1, or where that is unknown by `ddcutil:N`. */
function monitorsIn(listing: string): Monitor[] {
  return listing.split(/^(?=\S)/m).flatMap((entry) => {
    const number = /^Display (\d+)/.exec(entry)?.[1];
    const name = /DRM.connector: +card\d+-(\S+)/i.exec(entry)?.[1] ?? `ddcutil:${number}`;
    return number ? [{ number, name, description: /Monitor: +[^:\n]*:([^:\n]+)/.exec(entry)?.[1] ?? name }] : [];
  });
}

const connectors = (): string =>
  listFolder(sysfsPath("class/drm"))
    .filter((name) => attribute(sysfsPath(`class/drm/${name}`), "status") === "connected")
    .join(" ");

export const open: Open = ({ name, subject: feature }, context): Backend => {
  const ddcutil = async (...words: string[]): Promise<Output> =>
    succeeded(await execute(["ddcutil", ...words], context, PLAIN_LOCALE));
  const detect = async (): Promise<string> => (await ddcutil("detect", "--brief")).stdout;

  /** Detecting takes seconds, so the list is kept for as long as the same monitors are plugged in. */
  async function monitorNamed(asked: string): Promise<Monitor> {
    const plugged = `${connectors()}\n`;
    const note = readNote(LISTING);
    const kept = note?.startsWith(plugged) ? deviceNamed(asked, monitorsIn(note)) : undefined;
    if (kept) return kept;
    const listing = await detect();
    leaveNote(LISTING, plugged + listing);
    const found = deviceNamed(asked, monitorsIn(listing));
    if (!found) throw new UnknownDevice(asked, monitorsIn(listing));
    return found;
  }

  async function findMonitor(): Promise<Monitor> {
    const { device } = context;
    if (device === undefined && feature === BRIGHTNESS && findLights("class/backlight/*").length)
      throw new OsdError("command", "ddcutil is not used unasked where there is a backlight");
    const [named, number = "1"] = /^ddc(?:util)?(?::?(\d+))?$/i.exec(device ?? "ddcutil") ?? [];
    return named ? { number, name: `ddcutil:${number}`, description: `display ${number}` } : monitorNamed(device ?? "");
  }
  let display: string[] = [];

  return {
    name,
    async devices() {
      const listing = await attemptAsync(detect);
      return listing instanceof OsdError ? [] : monitorsIn(listing);
    },
    async read() {
      const device = await findMonitor();
      display = context.device === undefined ? [] : ["--display", device.number];
      const output = await ddcutil(...display, "--brief", "getvcp", feature);
      const [units = -1, full = 0] = /^VCP \w+ C (\d+) (\d+)/m.exec(output.stdout)?.slice(1).map(Number) ?? [];
      if (full <= 0) throw failureOf(output);
      return { units, full, muted: false, device };
    },
    async set(units, from) {
      // It checks the result itself, and reading again would take another half second.
      await ddcutil(...display, "setvcp", feature, `${units}`);
      return { ...from, units };
    },
  };
};
