// The three kinds of theme file: our own, a base16 scheme and pywal's colors.json.
import { childOf, lookup } from "../formats/path.ts";
import { faultAt, type Group, type Node } from "../formats/tree.ts";
import { type Color, parseColor, parseLiteralColor } from "../render/color.ts";
import { MAX_PIXELS } from "../render/geometry.ts";
import { referenceOf } from "../render/resource-color.ts";
import type { ColorChoice } from "../widgets/theme.ts";
import {
  key,
  number,
  type Problem,
  parsed,
  type Readers,
  readValue,
  record,
  text,
  Unfit,
  whole,
  word,
} from "./read.ts";

export interface ThemeValues extends ColorChoice {
  font?: string;
  radius?: number;
}

export interface ThemeFile extends ThemeValues {
  inherit?: Node & { value: string };
}

const A_COLOR = 'a colour such as "#ff8800", "orange" or "xrdb:color4"';

/** A theme's colour cannot be given as another of the theme's colours. */
const ownColor: (node: Node) => Color = parsed((written) => {
  const color = parseColor(written);
  return color !== undefined && referenceOf(color)?.role ? undefined : color;
}, A_COLOR);

const THE_THEMES = { default: "the theme's" };

export const THEME_FILE_KEYS: Required<Readers<ThemeFile>> = {
  inherit: key((node: Node) => ({ ...node, kind: "string", value: text(node) }), "The theme to start from", {
    default: '"dark"',
  }),
  background: key(ownColor, "Behind cards, notifications and the panel", THE_THEMES),
  foreground: key(ownColor, "Text and icons", THE_THEMES),
  accent: key(ownColor, "The filled part of a bar, and the focused workspace", THE_THEMES),
  border: key(ownColor, "The line round a card", { default: "between background and foreground" }),
  warning: key(ownColor, "A level past its maximum, a low battery, an urgent workspace", THE_THEMES),
  critical: key(ownColor, "Tints the error card and critical notifications", THE_THEMES),
  opacity: key(number(0, 1), "How solid the background is; it needs a compositor", THE_THEMES),
  radius: key(whole(0, MAX_PIXELS), "The radius of rounded corners, in pixels", { default: "each style's own" }),
  font: key(text, 'A font such as "Inter" or "Inter 13". Text of osd cat and osd show keeps its own size', {
    default: '"Sans"',
  }),
};

/** base16 schemes leave out the `#`, and often the quotes, so that YAML takes `282828` for a number. */
function paletteColor(node: Node): Color {
  const written = word(node).trim();
  const color = parseLiteralColor(/^[0-9a-f]{6}$/i.test(written) ? `#${written}` : written);
  if (color === undefined) throw new Unfit('a colour such as "1d2021" or "#1d2021"');
  return color;
}

/** For each of our colours, the path to it in another program's file. */
type Paths = Partial<Record<Exclude<keyof ColorChoice, "opacity">, string>>;

const BASE16: Paths = {
  background: "base00",
  foreground: "base05",
  accent: "base0D",
  warning: "base09",
  critical: "base08",
};

/** pywal's numbered colours come from the wallpaper, so none of them is sure to be red or orange. */
const PYWAL: Paths = { background: "special.background", foreground: "special.foreground", accent: "colors.color4" };

function readPalette(root: Node, paths: Paths, problems: Problem[]): ThemeValues {
  const entries = Object.entries(paths).map(([name, path]) => {
    const node = lookup(root, path.split("."));
    if (!node) throw faultAt(root, `this theme lacks ${path}`);
    return [name, readValue<Color | undefined>(paletteColor, path, node, undefined, problems)];
  });
  return Object.fromEntries(entries.filter(([, color]) => color !== undefined));
}

const isBase16 = (node: Node | undefined): node is Group =>
  node?.kind === "group" && [...node.entries.keys()].some((name) => /^base0[0-9a-f]$/i.test(name));

/** Whether a tree has something that only a theme has. */
export function hasThemeKeys(root: Group): boolean {
  const ownKey = ["inherit", "warning", "critical"].some((name) => childOf(root, name)?.kind === "string");
  return (
    ownKey || [root, childOf(root, "palette")].some(isBase16) || lookup(root, ["special", "background"]) !== undefined
  );
}

export function readThemeFile(root: Group, problems: Problem[]): ThemeFile {
  const base16 = [root, childOf(root, "palette")].find(isBase16);
  if (base16) return readPalette(base16, BASE16, problems);
  if (childOf(root, "special")) return readPalette(root, PYWAL, problems);
  const own: Problem[] = [];
  const values = record<ThemeFile>(THEME_FILE_KEYS)(root, {}, own);
  if (Object.keys(values).length === 0 && own.every(({ severity }) => severity === "warning"))
    throw faultAt(root, "this is not a theme: it sets no background, foreground or accent");
  problems.push(...own);
  // A theme that was copied from a web page may have no-break spaces in its font's name.
  return values.font ? { ...values, font: values.font.replace(/\s/g, " ") } : values;
}
