// Most presses never get here: main.ts hands them to a daemon that is running.
import { type ClientPress, pressAsClient, pressHere, showError } from "../lib/press/client.ts";
import { loadPressConfig } from "../lib/press/config.ts";
import { findPreset } from "../lib/press/press.ts";
import { isTerminal, STDERR } from "../lib/system/descriptors.ts";
import { attemptAsync, OsdError } from "../lib/system/error.ts";
import { type Call, defineCommand } from "./cli/command.ts";
import { openStage } from "./cli/display-options.ts";
import { PRESS_OPTIONS, presetName } from "./cli/press-options.ts";

type BrtCall = Call<typeof PRESS_OPTIONS>;

async function intoFile(call: BrtCall, press: ClientPress): Promise<void> {
  const { config, style, timeout } = call.options;
  const host = (await import("./cli/service.ts")).openHost(call, config);
  const { card } = host;
  await card.stage.theme?.ready;
  await pressHere(press, {
    identity: "",
    show: (reading) => card.show({ ...reading, names: style ? [style, ...reading.names] : reading.names, timeout }),
  });
  await card.complete();
  card.flush();
  host.close();
}

/** The result is a failure that the card has shown already. */
async function run(call: BrtCall): Promise<OsdError | undefined> {
  const { options, operands, warn } = call;
  const config = await loadPressConfig(options.config);
  if (options.list || options.names || options.devices) {
    if (!options.quiet) for (const warning of config.warnings) warn(warning);
    const { listDevices, listPresets } = await import("./cli/listings.ts");
    if (options.devices) await listDevices(config.settings, operands[0], options.names);
    else listPresets(config.settings, options.names);
    return undefined;
  }
  const preset = findPreset(presetName(operands), config);
  const checkMonitor = async (): Promise<void> => {
    const stage = await attemptAsync(() => openStage(call));
    if (!(stage instanceof OsdError)) stage.close();
    else if (stage.code === "argument") throw stage;
  };
  const press = { words: call.words, preset, config, options, warn, checkMonitor };
  if (options.png === undefined) return pressAsClient(press);
  await intoFile(call, press);
  return undefined;
}

export const command = defineCommand({
  summary: "Run a preset, such as volume_up, and show its result",
  usage: ["[OPTIONS] PRESET", "--list", "--devices [CONTROL]"],
  description: `Runs the preset with no shell and shows the result on the card, through osd daemon, which it starts if none is running. Presets
    come from osd's config, then from barrette's, then from those built in. Presses take effect in order, and
    those of a held key are folded into as few changes as the device needs.`,
  examples: [
    "osd brt volume_up",
    "osd brt brightness_down --exponent 4 --min 10",
    "osd brt volume_set --to 30",
    "osd brt --list",
  ],
  operands: { first: { namesFrom: "brt" } },
  options: PRESS_OPTIONS,

  async run(call) {
    const shown = await run(call).catch(async (error: unknown) => {
      // A key binding has no terminal to read the message in.
      const unseen = !isTerminal(STDERR) && call.options.png === undefined;
      if (unseen && error instanceof OsdError && error.code !== "display") await showError(error);
      throw error;
    });
    if (shown) throw shown;
  },
});
