// Parses wob's input lines and chooses the style for each.
import { parseReading, type Reading } from "../../input/values.ts";
import type { LineParser } from "../../overlay/bar-feed.ts";
import type { MonitorChoice } from "../../overlay/monitors.ts";
import { quote, type Warn } from "../../system/error.ts";
import type { DrawContext } from "../../widgets/context.ts";
import { alphaLast, type ColorOrder, likelyOrder } from "./color-order.ts";
import type { CommandLine } from "./options.ts";
import { parseWobColor, type WobColors, type WobOutput, type WobSettings, wobStyle } from "./settings.ts";

interface WobReading extends Reading {
  /** For the background, border and bar. */
  colors?: readonly string[];
}

/** Captures the value with its `%` and `!`, the style, and the label after `--`. */
const LINE_PARTS = /^([+-]?[\d.,]+[%!]*(?:\s+[%!]+(?=\s|$))*)(.*?)(\s--(?:\s.*)?)?$/s;
/** `!` and `@MONITOR` may follow a style, unless they are part of its name. */
const MODIFIERS = /\s(?:%?!|@\S+)(?=\s|$)/g;

/** All that follows the value is the style's name, which may hold spaces and digits. */
function parseWobLine(line: string, { styles }: WobSettings): ReturnType<LineParser<WobReading>["parse"]> {
  const [, value, rest = "", label = ""] = (/\s/.test(line) && LINE_PARTS.exec(line.trim())) || [];
  if (value === undefined || !/^\s/.test(rest)) return parseReading(line);
  const modifiers = styles.has(rest.trim().toLowerCase()) ? null : rest.match(MODIFIERS);
  const reading = parseReading(value + (modifiers?.join("") ?? "") + label);
  if (typeof reading === "string") return reading;
  const name = (modifiers ? rest.replace(MODIFIERS, "") : rest).trim();
  const words = name.split(/\s+/);
  if (words.length === 3 && words.every((word) => parseWobColor(word) !== undefined))
    return { ...reading, colors: words };
  return name ? { ...reading, names: [name] } : reading;
}

/** Parses the colours on input lines. If the command line did not decide their order, it is guessed from them. */
function colorReader(knownOrder: ColorOrder | undefined): (words: readonly string[]) => Partial<WobColors> {
  let order: ColorOrder = "argb";
  return (words) => {
    order = knownOrder ?? likelyOrder(words.map((word, index) => ({ word, isBar: index === 2 }))) ?? order;
    const [backgroundColor, borderColor, barColor] = words.map((word) => parseWobColor(alphaLast(word, order)));
    return { backgroundColor, borderColor, barColor };
  };
}

function matches(output: WobOutput, [name, description]: DrawContext["monitor"]): boolean {
  return output.name === name || (output.match !== undefined && `${name}\n${description}`.includes(output.match));
}

export function wobParser(
  current: () => WobSettings,
  { outputs, order }: CommandLine,
  warn: Warn,
): LineParser<WobReading> {
  const readColors = colorReader(order);
  return {
    parse: (line) => parseWobLine(line, current()),
    resolve: ({ names: [name], colors: words }) => {
      const settings = current();
      const named = name === undefined ? undefined : settings.styles.get(name.toLowerCase());
      if (name !== undefined && !named) warn(`unknown style ${quote(name)}`);
      const colors = { ...(named ?? settings), ...(words && readColors(words)) };
      const outputFor = (monitor: DrawContext["monitor"]): WobOutput | undefined =>
        settings.outputs.find((each) => matches(each, monitor));
      const chosen: MonitorChoice = ({ name, description }) =>
        outputs ? outputs.includes("*") || outputs.includes(name) : outputFor([name, description]) !== undefined;
      return {
        max: settings.max,
        icon: undefined,
        look: {
          style: { ...wobStyle(settings, settings, colors), monitor: settings.outputMode === "all" ? "all" : "active" },
          styleOn: (monitor) => wobStyle(settings, outputFor(monitor) ?? settings, colors),
          monitor: outputs || settings.outputMode === "whitelist" ? chosen : undefined,
        },
      };
    },
  };
}
