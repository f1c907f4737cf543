// The keys of a bar's style.

import { childOf } from "../formats/path.ts";
import { isScalar, type Node } from "../formats/tree.ts";
import { findNamedIcon } from "../image/theme.ts";
import { didYouMean } from "../input/suggest.ts";
import type { Sides } from "../render/box.ts";
import { type Alignment, MAX_PIXELS, parseAlignment, parseSides } from "../render/geometry.ts";
import { ICON_NAMES } from "../render/icons.ts";
import { besideFile, status } from "../system/files.ts";
import { expandPath } from "../system/paths.ts";
import type { BarStyle, ColorRange, Measure, Palette } from "../widgets/bar-style.ts";
import { MAX_ICON_SIZE } from "../widgets/context.ts";
import {
  color,
  flag,
  keyOf,
  listOf,
  milliseconds,
  number,
  oneOf,
  parsed,
  type Reader,
  type Readers,
  record,
  text,
  Unfit,
  whole,
  word,
  words,
} from "./read.ts";

const pixels = whole(0, MAX_PIXELS);
const measureKeys = record<Measure>({ relative: number(-100, 100), offset: whole(-MAX_PIXELS, MAX_PIXELS) });

const measure: Reader<Measure> = (node, current, problems) => {
  // xob passes over a bare number here, and users' files have them.
  if (isScalar(node)) throw new Unfit("a group of relative and offset", "warning");
  return measureKeys(node, current, problems);
};

const PALETTE_KEYS: Readers<Palette> = { fg: color, bg: color, border: color, track: color, text: color };
const palette = record<Palette>(PALETTE_KEYS);
const bound = number(0, Number.MAX_SAFE_INTEGER);

export const anchor: (node: Node) => Alignment = parsed(
  parseAlignment,
  'up to two of top, bottom, left, right and center, such as "bottom right"',
);

export function sides(node: Node): Sides {
  const found = parseSides(isScalar(node) ? String(node.value) : words(node).join(" "));
  if (!found) throw new Unfit("one to four sizes in pixels, for top, right, bottom and left");
  return found;
}

/** Relative to the file that names it. */
export const filePath = (node: Node): string => besideFile(node.file, expandPath(text(node)));

export function icon(node: Node): string {
  const name = text(node);
  if (/^(none|auto)$/i.test(name)) return name.toLowerCase();
  // A dot may be part of a name, as in org.gnome.Maps.
  if (name.includes("/") || (name.includes(".") && status(filePath(node)))) return filePath(node);
  const known = findNamedIcon(name) ?? (name.includes(".") ? filePath(node) : undefined);
  if (known) return known;
  // Themes come and go, so a running program does without the icon.
  const hint = didYouMean(name, ICON_NAMES).replace(/; (.*)/, " ($1)");
  throw new Unfit(`an icon of ours or of your theme, or an image file${hint}`, "typo");
}

export const STYLE_KEYS: Readers<BarStyle> = {
  x: measure,
  y: measure,
  anchor,
  margin: sides,
  length: measure,
  thickness: (node) => pixels((node.kind === "group" && childOf(node, "absolute")) || node),
  outline: pixels,
  border: pixels,
  padding: pixels,
  orientation: oneOf("horizontal", "vertical"),
  overflow: oneOf("proportional", "hidden", "wrap"),
  color: record({ normal: palette, alt: palette, overflow: palette, altoverflow: palette }),
  ranges: listOf(
    record<ColorRange>({ ...(PALETTE_KEYS as Readers<ColorRange>), from: bound, to: bound }),
    { from: 0, to: Number.POSITIVE_INFINITY },
    (range) => range,
  ),
  radius: pixels,
  reverse: flag,
  ticks: whole(0, 1000),
  blocks: whole(0, 1000),
  layout: oneOf("row", "stack"),
  icon,
  iconSize: whole(4, MAX_ICON_SIZE),
  number: flag,
  label: text,
  font: text,
  gap: pixels,
  monitor: word,
  timeout: milliseconds,
  animate: flag,
  glide: milliseconds,
  fadeIn: milliseconds,
  fadeOut: milliseconds,
};

const styleKeys = record<BarStyle & { inherit?: string }>({ ...STYLE_KEYS, inherit: text });

/** Reads a style over the one that it inherits from. */
export const readStyle: Reader<BarStyle> = (node, base, problems) => {
  const keys = node.kind === "group" ? [...node.entries.keys()].map(keyOf) : [];
  // Its own x or y outranks an inherited anchor, and a time of its own asks for motion.
  const repositioned = keys.includes("x") || keys.includes("y");
  const timed = keys.some((key) => key === "glide" || key === "fadein" || key === "fadeout");
  return styleKeys(
    node,
    { ...base, anchor: repositioned ? undefined : base.anchor, animate: timed || base.animate },
    problems,
  );
};
