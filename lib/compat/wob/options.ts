import { emptyGroup, type Group } from "../../formats/tree.ts";
import { text } from "../../options/types.ts";
import { modernColor } from "./settings.ts";

const setting = (key: string, name: string, short?: string) => ({ key, short, type: text(name), help: `Sets ${key}` });

/** The options of wob releases that had no wob.ini, which barrette files still pass. */
export const SETTING_OPTIONS = {
  timeout: setting("timeout", "MS", "t"),
  max: setting("max", "N", "m"),
  width: setting("width", "PIXELS", "W"),
  height: setting("height", "PIXELS", "H"),
  offset: setting("border_offset", "PIXELS", "o"),
  border: setting("border_size", "PIXELS", "b"),
  padding: setting("bar_padding", "PIXELS", "p"),
  anchor: { ...setting("anchor", "EDGE", "a"), repeats: true },
  margin: setting("margin", "PIXELS", "M"),
  "background-color": setting("background_color", "#AARRGGBB"),
  "border-color": setting("border_color", "#AARRGGBB"),
  "bar-color": setting("bar_color", "#AARRGGBB"),
  "overflow-mode": setting("overflow_mode", "MODE"),
  "overflow-background-color": setting("overflow_background_color", "#AARRGGBB"),
  "overflow-border-color": setting("overflow_border_color", "#AARRGGBB"),
  "overflow-bar-color": setting("overflow_bar_color", "#AARRGGBB"),
} as const;

export function overridesFrom(options: Record<string, unknown>): Group {
  const group = emptyGroup({ file: "the command line", line: 1 });
  for (const [name, { key }] of Object.entries(SETTING_OPTIONS)) {
    const value = options[name];
    if (typeof value === "string")
      group.entries.set(key, { kind: "string", value: modernColor(value.trim()), file: group.file, line: 1 });
  }
  return group;
}
