// The connectors of graphics cards, as the kernel shows them. A connector is the path of its folder.
import { attempt } from "../system/error.ts";
import { baseName, linkTarget, listFolder, readFile } from "../system/files.ts";
import { attribute, sysfsPath } from "./sysfs.ts";

const MAX_EDID_BYTES = 2 ** 16;

/** Also by X11's names, such as eDP1, eDP-1-1 and LVDS. */
export const isBuiltInPanel = (name: string): boolean => /^(card\d+-)?(eDP|LVDS|DSI)(?![a-z])/i.test(name);

/** `DP-1` for `card0-DP-1`. */
export const connectorName = (connector: string): string => baseName(connector).replace(/^card\d+-/, "");

export function connectedConnectors(): string[] {
  const folder = sysfsPath("class/drm");
  return listFolder(folder)
    .map((name) => `${folder}/${name}`)
    .filter((connector) => attribute(connector, "status") === "connected");
}

/** The numbers of its I2C buses. DisplayPort has its own as a folder, and the others have a link to the card's. */
export function busesOf(connector: string): string[] {
  const names = [...listFolder(connector), baseName(linkTarget(`${connector}/ddc`) ?? "")];
  return names.flatMap((name) => /^i2c-(\d+)$/.exec(name)?.[1] ?? []);
}

/** What its monitor says of itself. Empty where the driver does not pass that on. */
export function edidOf(connector: string): Buffer {
  const bytes = attempt(() => readFile(`${connector}/edid`, MAX_EDID_BYTES));
  return bytes instanceof Uint8Array ? bytes : Buffer.alloc(0);
}
