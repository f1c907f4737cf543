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
}

/** Many batteries announce only plugging and unplugging. On the minute, a look shares the clock's wake-up. */
const LOOK_MS = 60_000;
const FOLDER = "class/power_supply";

const supplies = (): string[] => listFolder(sysfsPath(FOLDER)).map((name) => sysfsPath(`${FOLDER}/${name}`));

/** A mouse's or a headset's has the scope `Device`. */
const isOwnBattery = (device: string): boolean =>
  attribute(device, "type") === "Battery" &&
  attribute(device, "scope") !== "Device" &&
  attribute(device, "present") !== "0";

/** `size` is in microwatt-hours, and NaN where the driver does not tell. */
function measure(device: string): { share: number; size: number } {
  const figure = (name: string): number => Number.parseFloat(attribute(device, name) ?? "");
  const unit = figure("energy_full") > 0 ? "energy" : "charge";
  const full = figure(`${unit}_full`);
  const counted = figure(`${unit}_now`) / full;
  const volts = unit === "energy" ? 1 : (figure("voltage_min_design") || figure("voltage_now")) / 1e6;
  return { share: Math.min(1, Number.isFinite(counted) ? counted : figure("capacity") / 100), size: full * volts };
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
  return { percent: Math.round((100 * held) / whole), charging };
}

/** Calls back now, and whenever the charge may have changed. */
export function followBatteries(onChange: (charge: Charge | undefined) => void): Cancel {
  let stopTicks: Cancel | undefined;
  const look = (): void => {
    const charge = readCharge();
    if (charge) stopTicks ??= onTick(LOOK_MS, look);
    onChange(charge);
  };
  // The kernel speaks only of its own tree. In another, a write to `uevent` announces a change, as it does there.
  const ownTree = sysfsPath(FOLDER) === `/sys/${FOLDER}`;
  const announcers = supplies().map((device) => `${device}/uevent`);
  const stopEvents = ownTree ? onUevent("power_supply", look) : watchFiles(announcers, "save", look);
  look();
  return () => {
    stopTicks?.();
    stopEvents();
  };
}
