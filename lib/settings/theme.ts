// The keys at the top of the config that choose a theme and change it, and the theme that they add up to.
import type { Node, Position } from "../formats/tree.ts";
import { SCALE } from "../input/ranges.ts";
import { DEFAULT_THEME, type Theme } from "../widgets/theme.ts";
import { key, number, type Problem, type Readers, reporting, Unfit, word } from "./read.ts";
import { AUTO, loadThemeFiles } from "./theme-files.ts";
import { THEME_FILE_KEYS, type ThemeValues } from "./theme-formats.ts";

export interface ThemeSettings extends ThemeValues {
  /** A name or a path, and where it was written. */
  theme?: Position & { name: string };
  scale?: number;
}

function themeName(node: Node): ThemeSettings["theme"] {
  const name = word(node).trim();
  if (!name) throw new Unfit("the name or the path of a theme");
  return { name, file: node.file, line: node.line };
}

const { accent, background, foreground, font, radius, opacity } = THEME_FILE_KEYS;

export const THEME_KEYS: Readers<ThemeSettings> = {
  theme: key(themeName, "A name that osd themes lists, auto to follow the desktop, or the path of a theme file", {
    default: '"dark"',
  }),
  accent,
  background,
  foreground,
  font,
  scale: key(number(...SCALE), "Multiplies every size, on top of the monitor's own scale", { default: "1" }),
  radius,
  opacity,
};

const COLOR_KEYS = ["background", "foreground", "accent", "border", "warning", "critical", "opacity"] as const;

function colorsOf(layers: readonly ThemeValues[]): Theme["colors"] {
  const choices = layers.map((layer) => COLOR_KEYS.flatMap((name) => (name in layer ? [[name, layer[name]]] : [])));
  return choices.filter((entries) => entries.length > 0).map((entries) => Object.fromEntries(entries));
}

/** A theme that cannot be read is reported, and the default takes its place. `onFile` gets each path to watch. */
export function loadTheme(settings: ThemeSettings, problems: Problem[], onFile?: (path: string) => void): Theme {
  const { theme, scale = DEFAULT_THEME.scale } = settings;
  const layersOf = (name: string): ThemeValues[] => [
    ...((theme && reporting(problems, () => loadThemeFiles(name, theme, problems, onFile))) ?? []),
    settings,
  ];
  const isAuto = theme?.name.toLowerCase() === AUTO;
  const layers = layersOf(isAuto ? "dark" : (theme?.name ?? ""));
  return {
    name: theme?.name ?? DEFAULT_THEME.name,
    colors: colorsOf(layers),
    lightColors: isAuto ? colorsOf(layersOf("light")) : undefined,
    font: layers.findLast((layer) => layer.font)?.font,
    radius: layers.findLast((layer) => layer.radius !== undefined)?.radius,
    scale,
  };
}
