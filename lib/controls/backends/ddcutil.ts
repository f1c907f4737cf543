// A feature of an external monitor, such as 10 for its brightness, through ddcutil.
import { busesOf, connectedConnectors, connectorName, edidOf, isBuiltInPanel } from "../../desktop/connectors.ts";
import { BACKLIGHTS, busOfLight, findLights } from "../../desktop/lights.ts";
import { attemptAsync, OsdError } from "../../system/error.ts";
import { leaveNote, readNote } from "../../system/runtime.ts";
import { type Backend, type Device, deviceNamed, FinalError, type Open, UnknownDevice } from "../backend.ts";
import { execute, failureOf, PLAIN_LOCALE, type ProgramResult, succeeded } from "../execute.ts";

const BRIGHTNESS = "10";
const NOTE = "ddcutil-monitors";
/** A monitor that did not answer may have been asleep, so a listing that has one is kept only this long. */
const UNSURE_LISTING_MS = 60_000;

interface Monitor extends Device {
  /** The number of its I2C bus, which stays the same while it is plugged in. */
  bus: string;
  /** ddcutil numbers the monitors that answer, anew at each run. Undefined for one that did not. */
  number: string | undefined;
}

/** A monitor goes by its connector, such as DP-1, or where that is unknown by `ddcutil:N`. */
function monitorsIn(listing: string): Monitor[] {
  const connectors = connectedConnectors();
  const monitors = listing.split(/^(?=\S)/m).flatMap((entry): Monitor[] => {
    const number = /^Display (\d+)/.exec(entry)?.[1];
    const bus = /I2C bus: +\/dev\/i2c-(\d+)/.exec(entry)?.[1];
    if (bus === undefined) return [];
    // ddcutil can confuse monitors of one model, so the kernel's word on whose bus it is comes first.
    const connector =
      connectors.find((each) => busesOf(each).includes(bus)) ?? /DRM.connector: +(card\d+-\S+)/i.exec(entry)?.[1];
    const name = connector === undefined ? number && `ddcutil:${number}` : connectorName(connector);
    if (!name || (number === undefined && isBuiltInPanel(name))) return [];
    return [{ bus, number, name, description: /Monitor: +[^:\n]*:([^:\n]+)/.exec(entry)?.[1] ?? name }];
  });
  // Behind a dock a monitor can show on two buses, and answer on one.
  return monitors.filter(({ name, number }) => number || !monitors.some((each) => each.name === name && each.number));
}

/** Changes when a monitor is plugged in, swapped, or given another bus. Bytes 8 to 17 of an EDID identify it. */
const fingerprint = (): string =>
  connectedConnectors()
    .map((each) => `${connectorName(each)}:${busesOf(each)}:${edidOf(each).toString("hex", 8, 18)}`)
    .join(" ");

const answering = (monitors: readonly Monitor[]): Monitor[] => monitors.filter(({ number }) => number !== undefined);

export const open: Open = ({ name, subject: feature }, context): Backend => {
  /** The one that the last read found. */
  let monitor: Monitor;

  const ddcutil = async (...words: string[]): Promise<ProgramResult> =>
    succeeded(await execute(["ddcutil", ...words], context, PLAIN_LOCALE));

  /** Detecting takes seconds, so its result is kept in a note, which also serves presses that have no daemon. */
  async function detect(): Promise<Monitor[]> {
    const plugged = fingerprint();
    const { stdout } = await ddcutil("detect", "--brief");
    leaveNote(NOTE, `${plugged}\n${Date.now()}\n${stdout}`);
    return monitorsIn(stdout);
  }

  function cached(): Monitor[] | undefined {
    const [plugged, time, ...lines] = readNote(NOTE)?.split("\n") ?? [];
    if (time === undefined || plugged !== fingerprint()) return undefined;
    const monitors = monitorsIn(lines.join("\n"));
    const isSure = answering(monitors).length === monitors.length && (monitors.length > 0 || plugged !== "");
    return isSure || Date.now() - Number(time) < UNSURE_LISTING_MS ? monitors : undefined;
  }

  async function findMonitor(): Promise<Monitor> {
    const { device: asked = "ddcutil" } = context;
    if (context.device === undefined && feature === BRIGHTNESS && findLights(BACKLIGHTS).length)
      throw new OsdError("command", "ddcutil is not used unasked where there is a backlight");
    const [byNumber, number = "1"] = /^ddc(?:util)?(?::?(\d+))?$/i.exec(asked) ?? [];
    const pick = (monitors: readonly Monitor[]): Monitor | undefined =>
      byNumber ? monitors.find((each) => each.number === number) : deviceNamed(asked, monitors);
    const known = pick(cached() ?? []);
    if (known) return known;
    const monitors = await detect();
    const found = pick(monitors);
    if (found) return found;
    if (context.device === undefined) throw new OsdError("command", "ddcutil finds no monitor that answers");
    throw new UnknownDevice(asked, answering(monitors));
  }

  async function onMonitor(...words: string[]): Promise<ProgramResult> {
    const output = await attemptAsync(() => ddcutil("--bus", monitor.bus, ...words));
    if (!(output instanceof OsdError)) return output;
    leaveNote(NOTE, "");
    // A user's control may have another way to the default monitor, but none to one that was named.
    const Failure = context.device === undefined ? OsdError : FinalError;
    throw new Failure(output.code, `${monitor.name} does not answer: ${output.message}`);
  }

  return {
    name,
    async devices() {
      const monitors = await attemptAsync(detect);
      return monitors instanceof OsdError ? [] : answering(monitors);
    },
    async allDevices() {
      const monitors = cached() ?? (await attemptAsync(detect));
      // The ddcci driver shows a monitor as a backlight, which the sysfs back end moves.
      const taken = feature === BRIGHTNESS ? findLights(BACKLIGHTS).map(busOfLight) : [];
      const own = answering(monitors instanceof OsdError ? [] : monitors).filter(({ bus }) => !taken.includes(bus));
      return own.map((each) => each.name);
    },
    async read() {
      monitor = await findMonitor();
      const output = await onMonitor("--brief", "getvcp", feature);
      const [units = -1, full = 0] = /^VCP \w+ C (\d+) (\d+)/m.exec(output.stdout)?.slice(1).map(Number) ?? [];
      if (full <= 0) throw failureOf(output);
      return { units, full, muted: false, device: { name: monitor.name, description: monitor.description } };
    },
    async set(units, from) {
      // It checks the result itself, and reading again would take another half second.
      await onMonitor("setvcp", feature, `${units}`);
      return { ...from, units };
    },
  };
};
