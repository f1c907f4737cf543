import { COLOR_NAMES } from "./color-names.ts";
import { refer, referenceOf } from "./resource-color.ts";
import { type ColorRole, DARK_COLORS, isColorRole } from "./theme-colors.ts";

/** 0xAARRGGBB, not premultiplied. Until it is drawn, the bits above those may name an X resource or a theme colour. */
export type Color = number;

export const WHITE: Color = 0xffffffff;
export const BLACK: Color = 0xff000000;
export const CLEAR: Color = 0;

export function rgba(red: number, green: number, blue: number, alpha: number = 255): Color {
  return ((alpha << 24) | (red << 16) | (green << 8) | blue) >>> 0;
}

export function withAlpha(color: Color, alpha: number): Color {
  const plain = ((Math.round(alpha) << 24) | (color & 0xffffff)) >>> 0;
  const reference = referenceOf(color);
  return reference ? refer({ ...reference, fixedAlpha: true }, plain) : plain;
}

/** The colour made solid, unless it is wholly clear. */
export function opaque(color: Color): Color {
  return color >>> 24 ? withAlpha(color, 255) : CLEAR;
}

function fromChannels(channels: number[]): Color | undefined {
  const [red = 0, green = 0, blue = 0, alpha = 255] = channels.map(Math.round);
  return channels.every((channel) => channel >= 0 && channel <= 255) ? rgba(red, green, blue, alpha) : undefined;
}

function parseHex(digits: string): Color | undefined {
  if (digits.length === 8)
    return withAlpha(Number.parseInt(digits.slice(0, 6), 16), Number.parseInt(digits.slice(6), 16));
  const size = digits.length / 3;
  if (!Number.isInteger(size) || size > 4) return undefined;
  // As in X, short forms give a channel's high bits: #f00 is #f00000.
  const channel = (index: number): string => `${digits.slice(index * size, (index + 1) * size)}0`.slice(0, 2);
  return fromChannels([0, 1, 2].map((index) => Number.parseInt(channel(index), 16)));
}

/** An X11 name, `#rgb` to `#rrrrggggbbbb`, `#rrggbbaa`, `rgb:r/g/b` or `rgba(r, g, b, a)`, in any letter case. */
export function parseLiteralColor(text: string): Color | undefined {
  const spec = text.toLowerCase().replace(/\s/g, "");
  if (/^#[0-9a-f]+$/.test(spec)) return parseHex(spec.slice(1));
  if (/^rgb:[0-9a-f]{1,4}(\/[0-9a-f]{1,4}){2}$/.test(spec)) {
    const scaled = (part: string): number => ((Number.parseInt(part, 16) * 65535) / (16 ** part.length - 1)) >> 8;
    return fromChannels(spec.slice(4).split("/").map(scaled));
  }
  const css = /^rgba?\((\d+),(\d+),(\d+)(?:,([\d.]+))?\)$/.exec(spec);
  if (css) return fromChannels([...css.slice(1, 4).map(Number), Number(css[4] ?? 1) * 255]);
  if (spec === "transparent" || spec === "none") return CLEAR;
  const key = ` ${spec.replace("grey", "gray")}=`;
  const at = COLOR_NAMES.indexOf(key);
  return at < 0 ? undefined : parseHex(COLOR_NAMES.slice(at + key.length, at + key.length + 6));
}

/** A colour of the theme, which is looked up at each paint. */
export function themeColor(role: ColorRole): Color {
  return refer({ name: `theme:${role}`, role, hasFallback: true, fixedAlpha: false }, DARK_COLORS[role]);
}

/** A literal colour, `theme:NAME`, `xrdb:NAME` or `xrdb:NAME:FALLBACK`. */
export function parseColor(text: string): Color | undefined {
  const role = /^theme:(.*)$/.exec(text.trim().toLowerCase().replaceAll("-", "_"))?.[1];
  if (role !== undefined) return isColorRole(role) ? themeColor(role) : undefined;
  const [, name, given] = /^xrdb:([\w-]{1,64}(?:\.[\w-]{1,64}){0,7})(?::(.*))?$/i.exec(text.trim()) ?? [];
  if (name === undefined) return parseLiteralColor(text);
  // If the resources are unset, foreground and background must still differ.
  const fallback = given === undefined ? (/background$/i.test(name) ? BLACK : WHITE) : parseLiteralColor(given);
  return fallback === undefined
    ? undefined
    : refer({ name, hasFallback: given !== undefined, fixedAlpha: false }, fallback);
}

/** Multiplies a colour's alpha by `share`. */
export const faded = (color: Color, share: number): Color => withAlpha(color, (color >>> 24) * share);
