import { searchStyles } from "../lib/compat/style-files.ts";
import { FULL_VALUE } from "../lib/input/ranges.ts";
import { decimal, milliseconds, styleName } from "../lib/options/types.ts";
import { styleParser } from "../lib/overlay/style-parser.ts";
import { openSettings } from "../lib/settings/open.ts";
import { readWithoutTheme } from "../lib/settings/settings.ts";
import { warnOnce } from "../lib/system/error.ts";
import { executablePath, runningExecutable } from "../lib/system/startup.ts";
import { defineCommand } from "./cli/command.ts";
import { CONFIG_OPTION } from "./cli/config-option.ts";
import { finish, openBarStage } from "./cli/display-options.ts";
import { FEED_OPTIONS, feedBar, onReplaced } from "./cli/feed.ts";

export const command = defineCommand({
  summary: "Show each number on standard input as a bar",
  usage: ["[OPTIONS]"],
  description: `Reads lines of the form VALUE[%][!] [STYLE] [-- LABEL] and shows the newest. A ! chooses the alternate
    colours, as for a muted volume. It ends at "end" or "quit", or when the input has ended and the bar has gone. Styles
    come from osd's config, then from xob's styles.cfg, and are read again when they are saved.`,
  examples: [
    "echo 65 | osd bar",
    "echo '40! mic -- Muted' | osd bar -t 3000",
    "osd watch volume | osd bar -q -s light",
  ],
  options: {
    max: { short: "m", type: decimal("N", ...FULL_VALUE), help: "The value of a full bar (default 100)" },
    timeout: {
      short: "t",
      type: milliseconds,
      help: "Hide this long after the last value; 0 never does (default 1000)",
    },
    style: { short: "s", type: styleName, help: "The style to use (default: yours named default, or else card)" },
    ...CONFIG_OPTION,
    quiet: { short: "q", help: "Do not print an Update line for each value" },
    "no-animation": { help: "Turn gliding and fading off" },
    ...FEED_OPTIONS,
    "until-replaced": { help: "End when this executable is replaced or removed", since: "0.2" },
    version: { short: "v", help: "Show the version" },
  },

  async run(call) {
    const { options, tool, warn } = call;
    const search = tool?.bar?.search(options.config, warn) ?? searchStyles(options.config);
    const config = openSettings(search, warn, tool && readWithoutTheme);
    const choice = {
      style: options.style,
      max: options.max ?? 100,
      timeout: options.timeout,
      animate: !options["no-animation"],
      fallback: tool?.bar?.style,
    };
    const parser = styleParser(() => config.current.styles(), choice, warnOnce(warn));
    // Reports an unknown style now and not at the first value.
    parser.resolve({ value: 0, alternate: false, names: [], label: undefined });
    const stage = await openBarStage(call, config);
    feedBar(call, stage, { ...parser, parse: tool?.bar?.parse ?? parser.parse }, config, !options.quiet);
    if (options["until-replaced"]) onReplaced(executablePath(), runningExecutable(), () => finish(stage));
  },
});
