import { wobParser } from "../lib/compat/wob/lines.ts";
import { OLD_OPTIONS, readCommandLine } from "../lib/compat/wob/options.ts";
import { loadWob } from "../lib/compat/wob/settings.ts";
import { WOB_FILES } from "../lib/compat/wob/tool.ts";
import { since } from "../lib/options/option.ts";
import { LiveConfig } from "../lib/settings/live.ts";
import { searchFor } from "../lib/settings/locations.ts";
import { warnOnce } from "../lib/system/error.ts";
import { defineCommand } from "./cli/command.ts";
import { CONFIG_OPTION } from "./cli/config-option.ts";
import { openBarStage } from "./cli/display-options.ts";
import { FEED_OPTIONS, feedBar } from "./cli/feed.ts";

export const command = defineCommand({
  summary: "Show a bar as wob does, from wob.ini",
  usage: ["[OPTIONS]"],
  description: `Reads lines of the form VALUE [STYLE], or VALUE and three colours for the background, border and bar, and
    shows the newest. Settings come from wob.ini and are read again when it is saved.`,
  examples: ["echo 65 | osd wob"],
  options: {
    ...CONFIG_OPTION,
    ...since("older tool", {
      verbose: { short: "v", help: "Print an Update line for each value" },
      version: { short: "V", help: "Show the version" },
    }),
    ...OLD_OPTIONS,
    ...FEED_OPTIONS,
  },

  async run(call) {
    const commandLine = readCommandLine(call.options);
    const config = new LiveConfig(
      searchFor(call.options.config, WOB_FILES),
      (files, problems) => loadWob(files, problems, commandLine.settings),
      call.warn,
    );
    feedBar(
      call,
      await openBarStage(call),
      wobParser(() => config.current, commandLine, warnOnce(call.warn)),
      config,
      call.options.verbose === true,
    );
  },
});
