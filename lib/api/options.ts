// Callers' options go through the same readers as config files, so they get the same checks.
import { fromPlain } from "../formats/plain.ts";
import type { Group, Node } from "../formats/tree.ts";
import { FULL_VALUE, MAX_VALUE, MILLISECONDS } from "../input/ranges.ts";
import type { BarContent } from "../overlay/bar.ts";
import { checkPictures } from "../overlay/checks.ts";
import type { TextLook } from "../overlay/text.ts";
import { MAX_PIXELS, parseGeometry } from "../render/geometry.ts";
import {
  color,
  flag,
  milliseconds,
  number,
  oneOf,
  type Problem,
  parsed,
  type Reader,
  record,
  text,
  Unfit,
  whole,
  word,
} from "../settings/read.ts";
import { loadSettings } from "../settings/settings.ts";
import { anchor, icon, sides } from "../settings/style.ts";
import { StyleBook } from "../settings/style-book.ts";
import { OsdError, type OsdErrorCode } from "../system/error.ts";
import type { BarStyle } from "../widgets/bar-style.ts";
import { MAX_EFFECT, MAX_LINES, type TextStyle } from "../widgets/text-style.ts";
import { argumentError, requireNumber, requireObject, requireString } from "./arguments.ts";
import type { BarDetails, BarOptions, TextOptions } from "./types.ts";

const OPTIONS_POSITION = { file: "options", line: 0 };
const pixels = whole(-MAX_PIXELS, MAX_PIXELS);

export function throwFirstProblem(problems: readonly Problem[], code: OsdErrorCode): void {
  const fault = problems.find((problem) => code === "argument" || problem.severity === "error");
  if (fault) throw new OsdError(code, code === "argument" ? fault.reason : fault.message);
}

export function checked<T>(read: Reader<T>, options: object, current: T): T {
  const problems: Problem[] = [];
  const result = read(fromPlain(options, OPTIONS_POSITION), current, problems);
  throwFirstProblem(problems, "argument");
  return result;
}

function barLength(node: Node): TextStyle["barLength"] {
  if (node.kind !== "string" || !node.value.trimEnd().endsWith("%"))
    return Math.max(0, whole(-1, 10000)(node)) || undefined;
  const percent = Number(node.value.trimEnd().slice(0, -1));
  if (!(percent > 0 && percent <= 100)) throw new Unfit('a number of ticks, or a share of the screen up to "100%"');
  return { percent };
}

const readText = record<TextStyle & Omit<TextLook, "style">>({
  lines: whole(1, MAX_LINES),
  font: text,
  color,
  position: oneOf("top", "middle", "bottom"),
  align: oneOf("left", "center", "right"),
  offset: pixels,
  indent: pixels,
  shadow: whole(0, MAX_EFFECT),
  shadowColor: color,
  outline: whole(0, MAX_EFFECT),
  outlineColor: color,
  barLength,
  longLines: oneOf("clip", "wrap", "ellipsis"),
  markup: flag,
  geometry: parsed(parseGeometry, "a geometry such as 80cx24l+30+30*top/left"),
  textAlign: anchor,
  padding: sides,
  background: color,
  radius: whole(0, MAX_PIXELS),
  icon: (node) => (/^(none|auto)$/.test(icon(node)) ? undefined : icon(node)),
  image: (node) => text(node) || undefined,
  monitor: word,
  timeout: (node) => Math.max(0, whole(-1, MILLISECONDS[1])(node)),
  fadeIn: milliseconds,
  fadeOut: milliseconds,
});

export function textLook({ style: base, ...rest }: TextLook, options: TextOptions): TextLook {
  const { monitor, timeout, fadeIn, fadeOut, ...style } = checked(readText, requireObject("the options", options), {
    ...base,
    ...rest,
  });
  checkPictures(style);
  return { style, monitor, timeout, fadeIn, fadeOut };
}

function styleFor(style: BarOptions["style"], config: string | undefined): BarStyle {
  const problems: Problem[] = [];
  if (typeof style === "object") {
    const own = new StyleBook(
      [["default", fromPlain(requireObject("style", style), OPTIONS_POSITION) as Group]],
      {},
      problems,
    );
    throwFirstProblem(problems, "argument");
    return own.fallback();
  }
  if (style !== undefined && typeof style !== "string") throw argumentError("style", "a name or an object", style);
  const book = loadSettings(config === undefined ? [] : [requireString("config", config)], problems).styles();
  throwFirstProblem(problems, "config");
  const found = style === undefined ? book.fallback() : book.find(style);
  if (!found) throw new OsdError("argument", book.unknown(style ?? ""));
  return found;
}

export interface BarSettings {
  style: BarStyle;
  max: number;
}

const readBar = record<{ max: number; timeout: number; monitor?: string }>({
  max: number(...FULL_VALUE),
  timeout: milliseconds,
  monitor: word,
});

export function barSettings({ style: named, config, ...options }: BarOptions): BarSettings {
  const style = styleFor(named, config);
  const { max, ...overrides } = checked(readBar, options, { max: 100, timeout: style.timeout, monitor: style.monitor });
  return { style: { ...style, ...overrides }, max };
}

const readDetails = record<BarContent>({
  value: (node) => Math.max(0, number(-MAX_VALUE, MAX_VALUE)(node)),
  alternate: flag,
  label: text,
  icon,
});

export function barContent(value: number, details: BarDetails, max: number): BarContent {
  return checked(
    readDetails,
    { ...details, value: requireNumber("the value", value) },
    { value: 0, max, alternate: false, label: undefined, icon: undefined },
  );
}
