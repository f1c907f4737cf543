import { BARRETTE_FILES } from "../lib/compat/barrette.ts";
import { type Controls, withControls } from "../lib/controls/controls.ts";
import { LEVEL, STEP } from "../lib/input/ranges.ts";
import { usageError } from "../lib/options/getopt.ts";
import { since } from "../lib/options/option.ts";
import { decimal, text } from "../lib/options/types.ts";
import type { PressConfig } from "../lib/press/config.ts";
import { Delivery, showError } from "../lib/press/deliver.ts";
import { type Press, preparePress } from "../lib/press/press.ts";
import { targetFor } from "../lib/press/target.ts";
import type { PressSettings } from "../lib/settings/commands.ts";
import { filesInUse, OWN_FILES, searchFor } from "../lib/settings/locations.ts";
import { isTerminal, STDERR } from "../lib/system/descriptors.ts";
import { OsdError } from "../lib/system/error.ts";
import { realPath } from "../lib/system/files.ts";
import { takeLock } from "../lib/system/lock.ts";
import { type Call, defineCommand } from "./cli/command.ts";
import { CONFIG_OPTION } from "./cli/config-option.ts";
import { DEVICE_OPTIONS } from "./cli/device-options.ts";
import { DISPLAY_OPTIONS, openStage } from "./cli/display-options.ts";
import { NAMES_OPTION } from "./cli/output.ts";

const OPTIONS = {
  ...CONFIG_OPTION,
  ...since("older tool", {
    debug: { short: "d", help: "Say what is run and what it prints" },
    quiet: { short: "q", help: "Print no warnings" },
    version: { short: "V", help: "Show the version" },
  }),
  step: { type: decimal("PERCENT", ...STEP), help: "How far up and down move (default 5)" },
  limit: { type: decimal("PERCENT", ...LEVEL), help: "Where up stops (default 100)" },
  ...since("0.2", {
    min: { type: decimal("PERCENT", ...LEVEL), help: "Where down stops (default 0, and 1 for the screen)" },
    to: { type: decimal("PERCENT", ...LEVEL), help: "The level for volume_set and its like" },
    unmute: { help: "Raising the level unmutes it" },
    player: {
      type: { ...text("NAME"), complete: { namesFrom: "brt --devices media_player" } },
      help: "The media player to work, such as spotify",
    },
    devices: { help: "List the devices of every control, or of the one named" },
  }),
  ...DEVICE_OPTIONS,
  list: { help: "List the presets and where each comes from" },
  ...NAMES_OPTION,
  ...DISPLAY_OPTIONS,
} as const;

type BrtCall = Call<typeof OPTIONS>;

const NO_CONFIG: PressConfig = { settings: { commands: [], controls: [] }, warnings: [] };

async function onScreen(
  call: BrtCall,
  press: Press,
  settings: PressSettings,
  config: string | undefined,
): Promise<void> {
  const { scale, backend, monitor } = call.options;
  const passed = Object.entries({ config: config && realPath(config), scale, backend });
  const barOptions = passed.flatMap(([name, value]) => (value === undefined ? [] : [`--${name}=${value}`]));
  const target = targetFor(settings.process);
  const delivery = new Delivery(target, barOptions, monitor);
  await delivery.prepare();
  const release = await takeLock(target.lock, true);
  await press(delivery);
  release();
  await delivery.confirm();
  if (monitor !== undefined) (await openStage(call)).close();
}

async function intoFile(call: BrtCall, press: Press): Promise<void> {
  const host = (await import("./cli/service.ts")).openHost(call, call.options.config);
  const { card } = host;
  await press({ identity: `file ${process.pid}`, show: (reading) => card.show(reading) });
  card.flush();
  host.close();
}

async function run(call: BrtCall, controls: Controls): Promise<void> {
  const { options, operands, warn } = call;
  const files = filesInUse(searchFor(options.config, OWN_FILES, BARRETTE_FILES));
  const { settings, warnings, firstError, limitFault } = files.length
    ? (await import("../lib/press/config.ts")).loadPressConfig(files)
    : NO_CONFIG;
  const warnOfProblems = (): void => {
    if (!options.quiet) for (const warning of warnings) warn(warning);
  };
  const [name, extra] = operands;
  if (options.list || options.names || options.devices) {
    warnOfProblems();
    const { listDevices, listPresets } = await import("./cli/listings.ts");
    return options.devices ? listDevices(settings, name, options.names) : listPresets(settings, options.names);
  }
  if (name === undefined || extra !== undefined) throw usageError("name one preset; --list shows them");
  const debug = options.debug ? warn : (): void => undefined;
  const press = await preparePress(name, settings, { controls, tuning: options, limitFault, debug }).catch(
    (error: unknown) => {
      // A preset may be unknown only because its file is broken, and then that is the thing to say.
      const cause = error instanceof OsdError && error.code === "argument" && firstError;
      throw cause ? new OsdError("config", cause) : error;
    },
  );
  warnOfProblems();
  if (options.png !== undefined) await intoFile(call, press);
  else await onScreen(call, press, settings, options.config === undefined ? undefined : files[0]);
}

export const command = defineCommand({
  summary: "Run a preset, such as volume_up, and show its result",
  usage: ["[OPTIONS] PRESET", "--list", "--devices [CONTROL]"],
  description: `Runs the preset with no shell and sends the result to a bar, which it starts if none is running. Presets
    come from osd's config, then from barrette's, then from those built in. Presses take effect in order, and
    those of a held key are folded into as few changes as the device needs.`,
  examples: [
    "osd brt volume_up",
    "osd brt brightness_down --exponent 4 --min 10",
    "osd brt volume_set --to 30",
    "osd brt --list",
  ],
  operands: { first: { namesFrom: "brt" } },
  options: OPTIONS,

  async run(call) {
    try {
      await withControls((controls) => run(call, controls));
    } catch (error) {
      // A key binding has no terminal to read the message in.
      const unseen =
        error instanceof OsdError && error.code !== "display" && !isTerminal(STDERR) && call.options.png === undefined;
      if (unseen) await showError(error);
      throw error;
    }
  },
});
