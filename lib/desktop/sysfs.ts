import { attempt } from "../system/error.ts";
import { readFile } from "../system/files.ts";
import { env } from "../system/paths.ts";

/** Such as `class/backlight`. */
export const sysfsPath = (path: string): string => `${env("OSD_SYSFS") ?? "/sys"}/${path}`;

/** Undefined where the device has no such attribute, or cannot say it now. */
export function attribute(device: string, name: string): string | undefined {
  const bytes = attempt(() => readFile(`${device}/${name}`, 2 ** 20));
  return bytes instanceof Uint8Array ? bytes.toString().trim() : undefined;
}
