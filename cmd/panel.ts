import { BUILT_IN_PANEL } from "../lib/panel/builtin.ts";
import { prepareKnownControls } from "../lib/panel/controls.ts";
import { PANEL_FILES } from "../lib/panel/files.ts";
import { Panel } from "../lib/panel/panel.ts";
import { loadPanel } from "../lib/panel/settings.ts";
import { LiveConfig } from "../lib/settings/live.ts";
import { searchFor } from "../lib/settings/locations.ts";
import { after } from "../lib/system/loop.ts";
import { defineCommand } from "./cli/command.ts";
import { CONFIG_OPTION } from "./cli/config-option.ts";
import { DISPLAY_OPTIONS, finish, openStage } from "./cli/display-options.ts";
import { print } from "./cli/output.ts";

/** How long a picture for a file waits for a slow component. */
const PICTURE_PATIENCE_MS = 2000;

export const command = defineCommand({
  summary: "Show a status bar",
  usage: ["[OPTIONS]", "--print"],
  description: `Shows the panel of osd/panel.yml in the config folder, a bar-config file in YAML, TOML, JSON or libconfig,
    and follows each save. With no file it shows workspaces, the window's title, a clock, the volume and the battery.`,
  examples: ["osd panel", "osd panel --print > ~/.config/osd/panel.yml", "osd panel -c bar.yml --png bar.png"],
  options: {
    ...CONFIG_OPTION,
    print: { help: "Print the built-in panel, to be edited" },
    ...DISPLAY_OPTIONS,
  },

  async run(call) {
    const { options, warn } = call;
    if (options.print) {
      print(BUILT_IN_PANEL);
      return;
    }
    const config = new LiveConfig(searchFor(options.config, PANEL_FILES), loadPanel, warn);
    const stage = await openStage(call);
    const { monitor } = options;
    const settings = () => (monitor === undefined ? config.current : { ...config.current, monitors: [[monitor]] });
    const panel = new Panel(stage, await prepareKnownControls(), settings());
    if (stage.display.live) {
      panel.show();
      config.follow(() => panel.apply(settings()));
      return;
    }
    const draw = (): void => {
      panel.show().flush();
      finish(stage);
    };
    panel.onComplete = () => after(0, draw);
    after(panel.complete ? 0 : PICTURE_PATIENCE_MS, draw);
  },
});
