import { text } from "../lib/options/types.ts";
import { BUILT_IN_PANEL } from "../lib/panel/builtin.ts";
import { reportRejections } from "../lib/system/signals.ts";
import { defineCommand } from "./cli/command.ts";
import { CONFIG_OPTION } from "./cli/config-option.ts";
import { DISPLAY_OPTIONS } from "./cli/display-options.ts";
import { print } from "./cli/output.ts";

export const command = defineCommand({
  summary: "Show a status bar",
  usage: ["[OPTIONS]", "--refresh NAME", "--print"],
  description: `Shows the panel of osd/panel.yml in the config folder, a bar-config file in YAML, TOML, JSON or libconfig,
    and follows each save. With no file it shows workspaces, the window's title, a clock, the volume and the battery.
    If the same panel already runs, it is left alone.`,
  examples: ["osd panel", "osd panel --print > ~/.config/osd/panel.yml", "osd panel -c bar.yml --png bar.png"],
  options: {
    ...CONFIG_OPTION,
    refresh: { type: text("NAME"), since: "0.3", help: "Make the running panel update the components of that name" },
    print: { help: "Print the built-in panel, to be edited" },
    ...DISPLAY_OPTIONS,
  },

  async run(call) {
    const { options } = call;
    if (options.print) print(BUILT_IN_PANEL);
    else if (options.refresh !== undefined)
      await (await import("../lib/panel/socket.ts")).refreshComponent(options.refresh);
    else {
      const [{ runService }, { start }] = await Promise.all([
        import("./cli/service.ts"),
        import("../lib/panel/service.ts"),
      ]);
      reportRejections();
      await runService(call, start, { file: options.config, monitor: options.monitor });
    }
  },
});
