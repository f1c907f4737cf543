// Backlights and LEDs as the kernel shows them. A light is the path of its folder.
import { OsdError } from "../system/error.ts";
import { baseName, folderOf, listFolder, realPath } from "../system/files.ts";
import { busesOf, connectedConnectors, connectorName, isBuiltInPanel } from "./connectors.ts";
import { attribute, sysfsPath } from "./sysfs.ts";

export const BACKLIGHTS = "class/backlight/*";
/** The kernel's advice for choosing among several backlights. */
const TYPES = ["firmware", "platform", "raw"];
const SCREEN = { lit: 0, maybeLit: 1, unknown: 2, disabled: 3, disconnected: 4 };
/** Strips above the keys, which look like screens to the kernel. */
const TOUCH_STRIP = /^appletb|touchbar|\.(display-pipe|dsi)\.\d+$/;

/** The connector that a backlight belongs to, or the panel connectors of its graphics card. */
function connectorsOf(light: string): string[] {
  const parent = `${light}/device`;
  if (attribute(parent, "enabled") !== undefined) return [realPath(parent) ?? parent];
  return listFolder(`${parent}/drm`).flatMap((card) =>
    listFolder(`${parent}/drm/${card}`)
      .filter(isBuiltInPanel)
      .map((name) => `${parent}/drm/${card}/${name}`),
  );
}

function screenRank(connector: string, light: string): number {
  const status = attribute(connector, "status");
  if (status === "disconnected") return SCREEN.disconnected;
  if (attribute(connector, "enabled") === "enabled") return SCREEN.lit;
  // NVIDIA's driver calls a lit connector disabled.
  return status === "connected" && baseName(light).startsWith("nvidia") ? SCREEN.maybeLit : SCREEN.disabled;
}

const isTouchStrip = (light: string): boolean => TOUCH_STRIP.test(baseName(light));

/** Lower is better: no touch strip, then the type, then the state of its screen. */
function rank(light: string): number {
  const type = TYPES.indexOf(attribute(light, "type") ?? "");
  const connectors = connectorsOf(light);
  const screen = connectors.length ? Math.min(...connectors.map((each) => screenRank(each, light))) : SCREEN.unknown;
  return (isTouchStrip(light) ? 100 : 0) + (type < 0 ? TYPES.length : type) * 10 + screen;
}

/** Every light of the class that a pattern such as `class/leds/*kbd*` looks in. */
export function lightsBeside(pattern: string): string[] {
  const folder = sysfsPath(folderOf(pattern));
  return listFolder(folder).map((name) => `${folder}/${name}`);
}

/** The lights that match the pattern, best first. */
export function findLights(pattern: string): string[] {
  const literal = baseName(pattern).replace(/[^\w*]/g, "\\$&");
  const name = new RegExp(`^${literal.replace(/\*+/g, ".*")}$`);
  const lights = lightsBeside(pattern).filter((light) => name.test(baseName(light)));
  if (lights.length < 2) return lights;
  const ranks = new Map(lights.map((light) => [light, rank(light)]));
  return lights.sort((a, b) => (ranks.get(a) ?? 0) - (ranks.get(b) ?? 0));
}

/** The ddcci driver names an external monitor's backlight after its I2C bus. */
export const busOfLight = (light: string): string | undefined => /^ddcci(\d+)/.exec(baseName(light))?.[1];

/** One backlight for each screen that has any. A laptop's panel often has several, of which only the best works. */
export function screenLights(): string[] {
  const lights = findLights(BACKLIGHTS).filter((light) => !isTouchStrip(light));
  const internal = lights.filter((light) => busOfLight(light) === undefined);
  const lit = internal.filter((light) => connectorsOf(light).some((each) => screenRank(each, light) === SCREEN.lit));
  // The best light works the first lit panel, even where it is the firmware's and names no connector.
  return [...new Set([...internal.slice(0, 1), ...lit.slice(1), ...lights.filter(busOfLight)])];
}

/** The backlight of the screen on a connector, such as eDP-1. */
export function lightOfScreen(name: string): string | undefined {
  const isNamed = (connector: string): boolean => connectorName(connector).toLowerCase() === name.toLowerCase();
  const buses = connectedConnectors().filter(isNamed).flatMap(busesOf);
  const lights = screenLights();
  return (
    lights.find((light) => buses.includes(busOfLight(light) ?? "") || connectorsOf(light).some(isNamed)) ??
    (isBuiltInPanel(name) ? lights.find((light) => busOfLight(light) === undefined) : undefined)
  );
}

export function readLight(light: string): { raw: number; max: number } {
  const [raw = -1, max = 0] = ["brightness", "max_brightness"].map((name) => Number(attribute(light, name) || -1));
  if (raw >= 0 && max > 0) return { raw, max };
  throw new OsdError("command", `${light} has no brightness`);
}
