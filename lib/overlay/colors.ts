// Colours of the theme and from X resources are looked up as a scene is drawn, so they can change while it is on screen.
import type { Display } from "../display/display.ts";
import { type Color, parseLiteralColor, withAlpha } from "../render/color.ts";
import { referenceOf } from "../render/resource-color.ts";
import { quote, type Warn } from "../system/error.ts";
import { lazy } from "../system/lazy.ts";
import type { Stage } from "./stage.ts";

/** `color4` is ours first, which `*color4` matches too; a name with a dot is another program's, in full. */
function lookUp(name: string, display: Display): string | undefined {
  return (name.includes(".") ? undefined : display.resource?.(`osd.${name}`)) ?? display.resource?.(name);
}

/** Also as URxvt takes them, and pywal writes them: `[85]#1c1c20` with a percentage, and `rgba:r/g/b/a`. */
function parseResource(value: string): Color | undefined {
  const [, percent, rest] = /^\[(\d{1,2}|100)\](.*)$/.exec(value.trim()) ?? [];
  const [, channels, alpha] = /^rgba:(.*)\/([0-9a-f]{1,4})$/i.exec(value.trim()) ?? [];
  const color = parseLiteralColor(channels ? `rgb:${channels}` : (rest ?? value));
  const share = alpha ? Number.parseInt(alpha, 16) / (16 ** alpha.length - 1) : Number(percent) / 100;
  return color === undefined || Number.isNaN(share) ? color : withAlpha(color, share * 255);
}

function resourceColor(color: Color, display: Display, warn: Warn): Color {
  const reference = referenceOf(color);
  if (!reference) return color;
  const { name, hasFallback, fixedAlpha } = reference;
  const value = lookUp(name, display);
  const found = value === undefined ? undefined : parseResource(value);
  if (found !== undefined) return fixedAlpha ? withAlpha(found, color >>> 24) : found;
  if (value !== undefined) warn(`the X resource ${name} is ${quote(value)}, which is not a colour`);
  else if (!hasFallback) warn(`${display.name} has no X resource ${name}; give a fallback, as in xrdb:${name}:#5294e2`);
  return color >>> 0;
}

/** Gives the plain value of any colour, for one scene. */
export function colorResolver({ display, theme, warn }: Stage): (color: Color) => Color {
  const fromResource = (color: Color): Color => resourceColor(color, display, warn);
  const themeColors = lazy(() => theme?.colors(fromResource));
  return (color) => {
    const { role, fixedAlpha } = referenceOf(color) ?? {};
    if (!role) return fromResource(color);
    const found = themeColors()?.[role] ?? color >>> 0;
    return fixedAlpha ? withAlpha(found, color >>> 24) : found;
  };
}
