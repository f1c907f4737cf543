// Backlights and LEDs as the kernel shows them.
import type { Control } from "../settings/commands.ts";
import { attempt, OsdError } from "../system/error.ts";
import { listFolder, readFile, writeInPlace } from "../system/files.ts";
import { env } from "../system/paths.ts";

/** The kernel's advice for choosing among several backlights. */
const PREFERRED_TYPES = ["firmware", "platform", "raw"];

const attribute = (device: string, name: string): string =>
  readFile(`${device}/${name}`, 2 ** 20)
    .toString()
    .trim();

function rank(device: string): number {
  const type = attempt(() => attribute(device, "type"));
  return type instanceof OsdError || !PREFERRED_TYPES.includes(type)
    ? PREFERRED_TYPES.length
    : PREFERRED_TYPES.indexOf(type);
}

/** The devices that match a pattern such as `class/leds/*kbd*`, best first. */
function findDevices(pattern: string): string[] {
  const slash = pattern.lastIndexOf("/");
  const folder = `${env("OSD_SYSFS") ?? "/sys"}/${pattern.slice(0, slash)}`;
  const name = new RegExp(
    `^${pattern
      .slice(slash + 1)
      .replace(/[^\w*]/g, "\\$&")
      .replace(/\*+/g, ".*")}$`,
  );
  return listFolder(folder)
    .filter((each) => name.test(each))
    .map((each) => `${folder}/${each}`)
    .sort((a, b) => rank(a) - rank(b));
}

export function devicesOf({ backends }: Control): string[] {
  return backends.flatMap(({ sysfs }) => (sysfs === undefined ? [] : findDevices(sysfs)));
}

export function findDevice(pattern: string): string {
  const [device] = findDevices(pattern);
  if (device === undefined) throw new OsdError("command", `sysfs has no ${pattern}`);
  return device;
}

export function readDevice(device: string): { raw: number; max: number } {
  const [raw, max] = [Number(attribute(device, "brightness")), Number(attribute(device, "max_brightness"))];
  if (raw >= 0 && max > 0) return { raw, max };
  throw new OsdError("command", `${device} has no brightness`);
}

export function writeDevice(device: string, raw: number): void {
  writeInPlace(`${device}/brightness`, `${raw}\n`);
}
