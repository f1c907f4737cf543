import { loadWob, modernColor } from "../lib/compat/wob/settings.ts";
import { emptyGroup, type Group } from "../lib/formats/tree.ts";
import { defineCommand, original } from "../lib/options/command.ts";
import { text } from "../lib/options/types.ts";
import { wobDialect } from "../lib/overlay/dialects.ts";
import { LiveConfig } from "../lib/settings/live.ts";
import { warnOnce } from "../lib/system/error.ts";
import { FEED_OPTIONS, feedBar } from "./cli/feed.ts";
import { CONFIG_OPTION, configSearch } from "./cli/settings.ts";

const setting = (key: string, name: string, short?: string) => ({ key, short, type: text(name), help: `Sets ${key}` });

/** The options of wob releases that had no wob.ini, which barrette files still pass. */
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
  "background-color": setting("background_color", "#AARRGGBB"),
  "border-color": setting("border_color", "#AARRGGBB"),
  "bar-color": setting("bar_color", "#AARRGGBB"),
  "overflow-mode": setting("overflow_mode", "MODE"),
  "overflow-background-color": setting("overflow_background_color", "#AARRGGBB"),
  "overflow-border-color": setting("overflow_border_color", "#AARRGGBB"),
  "overflow-bar-color": setting("overflow_bar_color", "#AARRGGBB"),
} as const;

function overridesFrom(options: Record<string, unknown>): Group {
  const group = emptyGroup({ file: "the command line", line: 1 });
  for (const [name, { key }] of Object.entries(SETTING_OPTIONS)) {
    const value = options[name];
    if (typeof value === "string")
      group.entries.set(key, { kind: "string", value: modernColor(value.trim()), file: group.file, line: 1 });
  }
  return group;
}

export const command = defineCommand({
  summary: "Show a bar as wob does, from wob.ini",
  usage: ["[OPTIONS]"],
  description: `Reads lines of the form VALUE [STYLE], or VALUE and three colours for the background, border and bar, and
    shows the newest. Settings come from wob.ini and are read again when it is saved.`,
  examples: ["echo 65 | osd wob"],
  options: {
    ...CONFIG_OPTION,
    ...original({
      verbose: { short: "v", help: "Print an Update line for each value" },
      version: { short: "V", help: "Show the version" },
    }),
    ...SETTING_OPTIONS,
    ...FEED_OPTIONS,
  },

  async run(call) {
    const overrides = overridesFrom(call.options);
    const config = new LiveConfig(
      configSearch(call.options.config, "wob"),
      (files, problems) => loadWob(files, problems, overrides),
      call.warn,
    );
    await feedBar(
      call,
      wobDialect(() => config.current, warnOnce(call.warn)),
      config,
      call.options.verbose === true,
    );
  },
});
