// How `osd bar`, `xob` and `wob` each read a line and find its look.

import {
  modernColor,
  parseWobColor,
  type WobColors,
  type WobOutput,
  type WobSettings,
  wobStyle,
} from "../compat/wob/settings.ts";
import { parseReading, type Reading } from "../input/values.ts";
import { findIcon } from "../render/icons.ts";
import type { StyleBook } from "../settings/style-book.ts";
import { quote, type Warn } from "../system/error.ts";
import type { BarStyle } from "../widgets/bar-style.ts";
import type { DrawContext } from "../widgets/context.ts";
import type { BarDialect } from "./bar-feed.ts";

export interface StyleChoice {
  style: string | undefined;
  max: number;
  /** These win over the style's. */
  timeout: number | undefined;
  animate: boolean;
  /** Under the name xob. */
  classic: boolean;
}

/** The style and the icon that the names on a line ask for. */
function chooseStyle(
  book: StyleBook,
  names: readonly string[],
  choice: StyleChoice,
  warn: Warn,
): { style: BarStyle; icon: string | undefined } {
  const known = (name: string): BarStyle | undefined => {
    const style = book.find(name);
    if (!style && !findIcon(name) && name !== "default") warn(book.unknown(name));
    return style;
  };
  const wanted = choice.style === undefined ? names : [...names, choice.style];
  const style = wanted.map(known).find(Boolean) ?? book.fallback(choice.classic);
  const { timeout = style.timeout } = choice;
  return {
    style: { ...style, timeout, animate: style.animate && choice.animate },
    icon: wanted.map(findIcon).find(Boolean),
  };
}

export function styleDialect(book: () => StyleBook, choice: StyleChoice, warn: Warn): BarDialect {
  return {
    parse: (line) => {
      const reading = parseReading(line);
      return reading === "junk" && choice.classic ? xobReading(line) : reading;
    },
    resolve: ({ names, monitor }) => {
      const { style, icon } = chooseStyle(book(), names, choice, warn);
      return { look: { style, monitor }, max: choice.max, icon };
    },
  };
}

/** xob takes the number that a line starts with, and ends at a line that has none. */
function xobReading(line: string): ReturnType<typeof parseReading> {
  const start = /^\s*[+-]?\d+!?/.exec(line);
  return start ? parseReading(start[0]) : "end";
}

interface WobReading extends Reading {
  colors?: Partial<WobColors>;
}

function parseWobLine(line: string): ReturnType<BarDialect<WobReading>["parse"]> {
  const words = line.length > 20 ? line.trim().split(/\s+/) : [];
  const [backgroundColor, borderColor, barColor] =
    words.length === 4 ? words.slice(1).map(modernColor).map(parseWobColor) : [];
  if (backgroundColor === undefined || borderColor === undefined || barColor === undefined) return parseReading(line);
  const reading = parseReading(words[0] ?? "");
  return typeof reading === "string" ? reading : { ...reading, colors: { backgroundColor, borderColor, barColor } };
}

function matches(output: WobOutput, [name, description]: DrawContext["monitor"]): boolean {
  return output.name === name || (output.match !== undefined && `${name}\n${description}`.includes(output.match));
}

export function wobDialect(current: () => WobSettings, warn: Warn): BarDialect<WobReading> {
  return {
    parse: parseWobLine,
    resolve: ({ names: [name], colors: given }) => {
      const settings = current();
      const named = name === undefined ? undefined : settings.styles.get(name.toLowerCase());
      if (name !== undefined && !named) warn(`unknown style ${quote(name)}`);
      const colors = { ...(named ?? settings), ...given };
      const outputFor = (monitor: DrawContext["monitor"]): WobOutput | undefined =>
        settings.outputs.find((each) => matches(each, monitor));
      const style = wobStyle(settings, settings, colors);
      return {
        max: settings.max,
        icon: undefined,
        look: {
          style: { ...style, monitor: settings.outputMode === "all" ? "all" : "active" },
          styleOn: (monitor) => wobStyle(settings, outputFor(monitor) ?? settings, colors),
          monitor:
            settings.outputMode === "whitelist"
              ? (each) => outputFor([each.name, each.description]) !== undefined
              : undefined,
        },
      };
    },
  };
}
