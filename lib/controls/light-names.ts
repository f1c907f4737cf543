// Lights as the devices that a user can name.
import { BACKLIGHTS, findLights, lightOfScreen, lightsBeside } from "../desktop/lights.ts";
import { baseName } from "../system/files.ts";
import { type Device, deviceNamed, UnknownDevice } from "./backend.ts";

export const asDevice = (light: string): Device & { light: string } => ({
  name: baseName(light),
  description: baseName(light),
  light,
});

/** Any light of the pattern's class can be named, though only matches are offered. A backlight goes by its connector too. */
export function lightNamed(asked: string, pattern: string): string {
  const found =
    deviceNamed(asked, lightsBeside(pattern).map(asDevice))?.light ??
    (pattern === BACKLIGHTS ? lightOfScreen(asked) : undefined);
  if (!found) throw new UnknownDevice(asked, findLights(pattern).map(asDevice));
  return found;
}
