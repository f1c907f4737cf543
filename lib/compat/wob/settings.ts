// Reads wob.ini into a style of our bar.

import { parseIni } from "../../formats/ini.ts";
import { readSource } from "../../formats/source.ts";
import { emptyGroup, type Group, type Node } from "../../formats/tree.ts";
import { cssSides, type Sides } from "../../render/box.ts";
import { BLACK, type Color, parseColor, WHITE } from "../../render/color.ts";
import { type Alignment, MAX_PIXELS, parseAlignment, parseSignedSides } from "../../render/geometry.ts";
import {
  keyOf,
  lacks,
  milliseconds,
  oneOf,
  type Problem,
  parsed,
  type Readers,
  readValue,
  record,
  report,
  reporting,
  text,
  whole,
} from "../../settings/read.ts";
import { type BarStyle, PLAIN_STYLE } from "../../widgets/bar-style.ts";

export interface WobShape {
  width: number;
  height: number;
  borderOffset: number;
  borderSize: number;
  barPadding: number;
  anchor: Alignment;
  margin: Sides;
  orientation: "horizontal" | "vertical";
}

export type WobColors = Record<
  | "backgroundColor"
  | "borderColor"
  | "barColor"
  | "overflowBackgroundColor"
  | "overflowBorderColor"
  | "overflowBarColor",
  Color
>;

interface WobGeneral extends WobShape, WobColors {
  timeout: number;
  max: number;
  /** Old releases ended at an overflow if this was `none`. */
  overflowMode: "wrap" | "nowrap" | "none";
  outputMode: "focused" | "all" | "whitelist";
}

export interface WobOutput extends WobShape {
  name?: string;
  match?: string;
}

export interface WobSettings extends WobGeneral {
  outputs: WobOutput[];
  styles: Map<string, WobColors>;
}

const DEFAULTS: WobGeneral = {
  width: 400,
  height: 50,
  borderOffset: 4,
  borderSize: 4,
  barPadding: 4,
  anchor: {},
  margin: cssSides([0]),
  orientation: "horizontal",
  backgroundColor: BLACK,
  borderColor: WHITE,
  barColor: WHITE,
  overflowBackgroundColor: BLACK,
  overflowBorderColor: WHITE,
  overflowBarColor: 0xffff0000,
  timeout: 1000,
  max: 100,
  overflowMode: "wrap",
  outputMode: "focused",
};

export function parseWobColor(word: string): Color | undefined {
  // A fallback may be written as wob's other colours are, with no `#`.
  if (/^xrdb:/i.test(word)) return parseColor(word.replace(/^(xrdb:[^:]+:)([0-9a-f]{6}|[0-9a-f]{8})$/i, "$1#$2"));
  return /^#?[0-9a-f]{6}([0-9a-f]{2})?$/i.test(word) ? parseColor(`#${word.replace("#", "")}`) : undefined;
}

/** wob accepts any edges, repeated or not. A bar anchored to two opposite edges is centred between them. */
function parseAnchor(value: string): Alignment | undefined {
  const words = value
    .toLowerCase()
    .split(/[\s/,-]+/)
    .filter(Boolean);
  if (!words.every((word) => parseAlignment(word))) return undefined;
  const onlyOneOf = <Edge extends string>(a: Edge, b: Edge): Edge | undefined =>
    words.includes(a) === words.includes(b) ? undefined : words.includes(a) ? a : b;
  return { horizontal: onlyOneOf("left", "right"), vertical: onlyOneOf("top", "bottom") };
}

const size = whole(0, MAX_PIXELS);
const color = parsed(parseWobColor, "a colour as RRGGBB or RRGGBBAA");

const SHAPE_KEYS: Readers<WobShape> = {
  width: size,
  height: size,
  borderOffset: size,
  borderSize: size,
  barPadding: size,
  anchor: parsed(parseAnchor, "any of top, bottom, left, right and center"),
  margin: parsed(parseSignedSides, "one to four sizes in pixels, for top, right, bottom and left"),
  orientation: oneOf("horizontal", "vertical"),
};
const COLOR_KEYS: Readers<WobColors> = {
  backgroundColor: color,
  borderColor: color,
  barColor: color,
  overflowBackgroundColor: color,
  overflowBorderColor: color,
  overflowBarColor: color,
};

const readGeneral = record<WobGeneral>(
  {
    ...SHAPE_KEYS,
    ...COLOR_KEYS,
    timeout: milliseconds,
    max: whole(1, 1e9),
    overflowMode: oneOf("wrap", "nowrap", "none"),
    outputMode: oneOf("focused", "all", "whitelist"),
  },
  (name, node) => node.kind === "group" && ["output", "style"].includes(keyOf(name)),
);
const readOutput = record<WobOutput>({ ...SHAPE_KEYS, name: text, match: text });

const frameOf = (shape: WobShape): number => 2 * (shape.borderOffset + shape.borderSize + shape.barPadding);

function checkRoom(shape: WobShape, node: Node, problems: Problem[]): void {
  if (Math.min(shape.width, shape.height) > frameOf(shape)) return;
  report(
    problems,
    "error",
    node,
    `width and height must be more than ${frameOf(shape)}, which offset, border and padding take`,
  );
}

/** `overrides` holds settings from the command line. */
export function loadWob(files: readonly string[], problems: Problem[], overrides?: Group): WobSettings {
  const [file] = files;
  const parsedFile = file === undefined ? undefined : reporting(problems, () => parseIni(readSource(file).text, file));
  const root = parsedFile ?? emptyGroup({ file: "wob", line: 1 });
  const fromFile = readGeneral(root, DEFAULTS, problems);
  const general = overrides ? readGeneral(overrides, fromFile, problems) : fromFile;
  checkRoom(general, root, problems);
  const sections = (kind: string): [string, Node][] =>
    [...root.entries].flatMap(([name, node]) =>
      keyOf(name) === kind && node.kind === "group" ? [...node.entries] : [],
    );
  const outputs = sections("output").flatMap(([name, node]) => {
    const output = readValue<WobOutput>(readOutput, name, node, general, problems);
    checkRoom(output, node, problems);
    return (output.name ?? output.match) === undefined ? (lacks(problems, node, "a name or a match") ?? []) : [output];
  });
  const styles = sections("style").map(
    ([name, node]) => [name.toLowerCase(), readValue(record(COLOR_KEYS), name, node, general, problems)] as const,
  );
  return { ...general, outputs, styles: new Map(styles) };
}

export function wobStyle(settings: WobSettings, shape: WobShape, colors: WobColors): BarStyle {
  const [along, across] =
    shape.orientation === "horizontal" ? [shape.width, shape.height] : [shape.height, shape.width];
  const normal = { fg: colors.barColor, bg: colors.backgroundColor, border: colors.borderColor };
  const overflow = {
    fg: colors.overflowBarColor,
    bg: colors.overflowBackgroundColor,
    border: colors.overflowBorderColor,
  };
  // A margin on another edge than the bar's own would shorten it.
  const { horizontal, vertical } = shape.anchor;
  const edges = ["top", "right", "bottom", "left"] as const;
  return {
    ...PLAIN_STYLE,
    anchor: shape.anchor,
    margin: cssSides(edges.map((edge) => (edge === horizontal || edge === vertical ? shape.margin[edge] : 0))),
    length: { relative: 0, offset: Math.max(1, along - frameOf(shape)) },
    thickness: Math.max(1, across - frameOf(shape)),
    outline: shape.borderOffset,
    border: shape.borderSize,
    padding: shape.barPadding,
    orientation: shape.orientation,
    overflow: settings.overflowMode === "wrap" ? "wrap" : "hidden",
    color: { normal, alt: { ...normal, fg: PLAIN_STYLE.color.alt.fg }, overflow, altoverflow: overflow },
    timeout: settings.timeout,
  };
}
