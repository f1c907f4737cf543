// The options of wob releases that had no wob.ini, which old scripts and barrette files still pass.
import { emptyGroup, type Group } from "../../formats/tree.ts";
import { since, type Values } from "../../options/option.ts";
import { choice, text } from "../../options/types.ts";
import { alphaLast, type ColorOrder, likelyOrder } from "./color-order.ts";

const setting = (key: string, name: string, short?: string) => ({ key, short, type: text(name), help: `Sets ${key}` });

const SETTING_OPTIONS = {
  timeout: setting("timeout", "MS", "t"),
  max: setting("max", "N", "m"),
  width: setting("width", "PIXELS", "W"),
  height: setting("height", "PIXELS", "H"),
  offset: setting("border_offset", "PIXELS", "o"),
  border: setting("border_size", "PIXELS", "b"),
  padding: setting("bar_padding", "PIXELS", "p"),
  anchor: { ...setting("anchor", "EDGE", "a"), repeats: true },
  margin: setting("margin", "PIXELS", "M"),
  "background-color": setting("background_color", "#COLOUR"),
  "border-color": setting("border_color", "#COLOUR"),
  "bar-color": setting("bar_color", "#COLOUR"),
  "overflow-mode": setting("overflow_mode", "MODE"),
  "overflow-background-color": setting("overflow_background_color", "#COLOUR"),
  "overflow-border-color": setting("overflow_border_color", "#COLOUR"),
  "overflow-bar-color": setting("overflow_bar_color", "#COLOUR"),
} as const;

export const OLD_OPTIONS = {
  ...SETTING_OPTIONS,
  ...since("0.2", {
    output: {
      short: "O",
      type: { ...text("NAME"), complete: { namesFrom: "monitors" } },
      repeats: true,
      help: "Show on this output, or with * on all; it may be repeated",
    },
    "color-order": {
      type: choice("argb", "rgba"),
      help: "Read 8 digits after # as wob did up to 0.11, or in 0.12 and 0.13 (default: what the colours suggest)",
    },
  }),
} as const;

export interface CommandLine {
  /** The options, as the equivalent wob.ini settings. */
  settings: Group;
  outputs: readonly string[] | undefined;
  /** Undefined if the command line does not decide it. */
  order: ColorOrder | undefined;
}

export function readCommandLine(options: Values<typeof OLD_OPTIONS>): CommandLine {
  const given = Object.entries(SETTING_OPTIONS).flatMap(([name, { key }]) => {
    const word = options[name as keyof typeof SETTING_OPTIONS]?.trim();
    return word === undefined ? [] : [{ key, word, isBar: key.endsWith("bar_color") }];
  });
  // The overflow options exist only in the wob releases that use RRGGBBAA.
  const overflows = given.some(({ key }) => key.startsWith("overflow"));
  const order = options["color-order"] ?? likelyOrder(given, overflows);
  const settings = emptyGroup({ file: "the command line", line: 1 });
  for (const { key, word } of given) {
    settings.entries.set(key, {
      kind: "string",
      value: alphaLast(word, order ?? "argb"),
      file: settings.file,
      line: 1,
    });
  }
  return { settings, outputs: options.output?.split(" "), order };
}
