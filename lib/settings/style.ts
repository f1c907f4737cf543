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
  key,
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
const measureKeys = record<Measure>({
  relative: key(number(-100, 100), "A share of the screen, where 1 is all of it"),
  offset: key(whole(-MAX_PIXELS, MAX_PIXELS), "Pixels added to that"),
});

const measure: Reader<Measure> = (node, current, problems) => {
  // xob ignores a bare number here, and users' files have them.
  if (isScalar(node)) throw new Unfit("a group of relative and offset", "warning");
  return measureKeys(node, current, problems);
};

const PALETTE_KEYS: Readers<Palette> = {
  fg: key(color, "The filled part of the track"),
  bg: key(color, "The background"),
  border: key(color, "The border"),
  track: key(color, "The empty part of the track", { default: "bg shows" }),
  text: key(color, "The icon, number and label", { default: "as fg" }),
};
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
  // The icon theme may change, so a missing icon does not stop a running program.
  const hint = didYouMean(name, ICON_NAMES).replace(/; (.*)/, " ($1)");
  throw new Unfit(`an icon of ours or of your icon theme, or an image file${hint}`, "typo");
}

const colorSets = record<BarStyle["color"]>({
  normal: key(palette, "For an ordinary value", { default: "white on translucent black" }),
  alt: key(palette, "For a value marked with !, such as a muted volume", { default: "grey" }),
  overflow: key(palette, "For a value past the maximum", { default: "red" }),
  altoverflow: key(palette, "For a value that is both", { default: "dark red" }),
});

const colorRanges = listOf(
  record<ColorRange>({
    from: key(bound, "The lowest value", { type: "a number" }),
    to: key(bound, "The highest value", { type: "a number", default: "no limit" }),
    ...(Object.fromEntries(
      Object.keys(PALETTE_KEYS).map((name) => [name, key(color, `In place of color.normal.${name}`)]),
    ) as Readers<ColorRange>),
  }),
  { from: 0, to: Number.POSITIVE_INFINITY },
  (range) => range,
);

const thickness = (node: Node): number => pixels((node.kind === "group" && childOf(node, "absolute")) || node);

export const STYLE_KEYS: Readers<BarStyle> = {
  x: key(measure, "The centre, from the left", measureKeys.info),
  y: key(measure, "The centre, from the top", measureKeys.info),
  anchor: key(anchor, "The edge or corner to hang on, in place of x and y"),
  margin: key(sides, "The distance from the screen's edges", { type: "one to four sizes, as in CSS", default: "0" }),
  length: key(measure, "The track's length", measureKeys.info),
  thickness: key(thickness, "The track's width, in pixels"),
  outline: key(pixels, "The outer part of the frame, in the background's colour"),
  border: key(pixels, "The middle part of the frame"),
  padding: key(pixels, "The room inside the border"),
  orientation: key(oneOf("horizontal", "vertical"), "The way that the track runs"),
  overflow: key(oneOf("proportional", "hidden", "wrap"), "How a value past the maximum shows; hidden is a full bar"),
  color: key(colorSets, "Four sets of colours. Write one of the theme's as theme:accent"),
  ranges: key(colorRanges, "Colours for ordinary values from one number to another"),
  radius: key(pixels, "Rounds the frame and the track"),
  reverse: key(flag, "Fill from the right or the top"),
  ticks: key(whole(0, 1000), "Draws the track as this many ticks"),
  blocks: key(whole(0, 1000), "Draws the track as this many equal blocks, the last lit one in part"),
  layout: key(oneOf("row", "stack"), "stack puts the icon above a horizontal track, in a square as wide as the track"),
  icon: key(icon, "An icon's name, an image file, none, or auto for the line's icon or else the speaker"),
  iconSize: key(whole(4, MAX_ICON_SIZE), "The icon's side, in pixels"),
  number: key(flag, "Show the value"),
  label: key(text, "Words for lines that bring none; {value}, {max} and {percent} are filled in"),
  font: key(text, "For the label and the number", { default: "Sans 12, and built-in digits" }),
  gap: key(pixels, "Between icon, track and number"),
  monitor: key(word, "As for --monitor"),
  timeout: key(milliseconds, "Milliseconds from the last value until it hides; 0 is for ever"),
  animate: key(flag, "Glide and fade. Setting glide, fade_in or fade_out turns it on"),
  glide: key(milliseconds, "Milliseconds for the fill to reach a new value"),
  fadeIn: key(milliseconds, "Milliseconds to appear, with a compositor"),
  fadeOut: key(milliseconds, "Milliseconds to go, with a compositor"),
};

type StyleTable = BarStyle & { inherit?: string };

export const styleKeys: Reader<StyleTable> = record<StyleTable>({
  inherit: key(text, "The style to start from. A style's own name means the built-in one that it hides"),
  ...STYLE_KEYS,
});

/** Reads a style over the one that it inherits from. */
export const readStyle: Reader<BarStyle> = (node, base, problems) => {
  const keys = node.kind === "group" ? [...node.entries.keys()].map(keyOf) : [];
  // A style that sets x or y drops an inherited anchor, and one that sets a duration turns animation on.
  const repositioned = keys.includes("x") || keys.includes("y");
  const timed = ["glide", "fadein", "fadeout"].some((name) => keys.includes(name));
  return styleKeys(
    node,
    { ...base, anchor: repositioned ? undefined : base.anchor, animate: timed || base.animate },
    problems,
  );
};
