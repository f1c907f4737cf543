// The charge of the machine's batteries, taken as one.
import { listFolder } from "../system/files.ts";
import type { Cancel } from "../system/loop.ts";
import { onUevent } from "../system/uevents.ts";
import { onTick } from "../system/wall-clock.ts";
import { watchFiles } from "../system/watch.ts";
import { attribute, sysfsPath } from "./sysfs.ts";

export interface Charge {
  percent: number;
  charging: boolean;
  /** A charger is in. A full battery, or one that is held at a limit, is not charging then. */
  plugged: boolean;
}

/** Many batteries announce only plugging and unplugging. On the minute, a poll shares the clock's wake-up. */
const POLL_MS = 60_000;
const FOLDER = "class/power_supply";

const supplies = (): string[] => listFolder(sysfsPath(FOLDER)).map((name) => sysfsPath(`${FOLDER}/${name}`));

/** A mouse's or a headset's has the scope `Device`. */
const isOwnBattery = (device: string): boolean =>
  attribute(device, "type") === "Battery" &&
  attribute(device, "scope") !== "Device" &&
  attribute(device, "present") !== "0";

/** `size` is in microwatt-hours, and NaN where the driver does not report it. */
function measure(device: string): { share: number; size: number } {
  const figure = (name: string): number => Number.parseFloat(attribute(device, name) ?? "");
  const unit = figure("energy_full") > 0 ? "energy" : "charge";
  const full = figure(`${unit}_full`);
  const counted = figure(`${unit}_now`) / full;
  const volts = unit === "energy" ? 1 : (figure("voltage_min_design") || figure("voltage_now")) / 1e6;
  return { share: Math.min(1, Number.isFinite(counted) ? counted : figure("capacity") / 100), size: full * volts };
}

/** By the chargers where the kernel lists any, since a battery's status lags behind them. */
function isPlugged(batteries: readonly string[]): boolean {
  const chargers = supplies()
    .filter((device) => attribute(device, "type") !== "Battery" && attribute(device, "scope") !== "Device")
    .flatMap((device) => attribute(device, "online") ?? []);
  if (chargers.length) return chargers.some((online) => online !== "0");
  return !batteries.some((device) => attribute(device, "status") === "Discharging");
}

/** Undefined on a machine with no battery. */
export function readCharge(): Charge | undefined {
  const devices = supplies().filter(isOwnBattery);
  const batteries = devices.map(measure).filter(({ share }) => share >= 0);
  if (batteries.length === 0) return undefined;
  const comparable = batteries.every(({ size }) => size > 0);
  let [held, whole] = [0, 0];
  for (const { share, size } of batteries) {
    held += share * (comparable ? size : 1);
    whole += comparable ? size : 1;
  }
  const charging = devices.some((device) => attribute(device, "status") === "Charging");
  return { percent: Math.round((100 * held) / whole), charging, plugged: isPlugged(devices) };
}

/** Calls back now, and whenever the charge may have changed. */
export function followBatteries(onChange: (charge: Charge | undefined) => void): Cancel {
  let stopTicks: Cancel | undefined;
  const poll = (): void => {
    const charge = readCharge();
    if (charge) stopTicks ??= onTick(POLL_MS, poll);
    onChange(charge);
  };
  // The kernel sends events only for /sys. Under OSD_SYSFS, a write to a device's `uevent` file stands for one.
  const ownTree = sysfsPath(FOLDER) === `/sys/${FOLDER}`;
  const ueventFiles = supplies().map((device) => `${device}/uevent`);
  const stopEvents = ownTree ? onUevent("power_supply", poll) : watchFiles(ueventFiles, "save", poll);
  poll();
  return () => {
    stopTicks?.();
    stopEvents();
  };
}
