// wob's lines of input, and the look that each gets.
import { parseReading, type Reading } from "../../input/values.ts";
import type { BarDialect } from "../../overlay/bar-feed.ts";
import { quote, type Warn } from "../../system/error.ts";
import type { DrawContext } from "../../widgets/context.ts";
import { modernColor, parseWobColor, type WobColors, type WobOutput, type WobSettings, wobStyle } from "./settings.ts";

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
