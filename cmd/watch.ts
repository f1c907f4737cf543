import { Catalogue } from "../lib/controls/catalogue.ts";
import { readingOf } from "../lib/controls/control.ts";
import { DEFAULT_TIMEOUT } from "../lib/controls/execute.ts";
import { patternsOf, prepare } from "../lib/controls/patterns.ts";
import { LevelWatcher } from "../lib/controls/watch.ts";
import { formatReading, type Reading } from "../lib/input/values.ts";
import { usageError } from "../lib/options/getopt.ts";
import { styleName } from "../lib/options/types.ts";
import { filesInUse, OWN_FILES, searchFor } from "../lib/settings/locations.ts";
import { STDOUT } from "../lib/system/descriptors.ts";
import { descriptorStatus } from "../lib/system/files.ts";
import { onHangUp, stopLoop } from "../lib/system/loop.ts";
import { defineCommand } from "./cli/command.ts";
import { DISPLAY_OPTIONS } from "./cli/display-options.ts";
import { print } from "./cli/output.ts";
import { CONFIG_OPTION, loadOrWarn } from "./cli/settings.ts";

function printReading(reading: Reading): void {
  if (!print(`${formatReading(reading)}\n`)) stopLoop();
}

export const command = defineCommand({
  summary: "Print or show a level whenever it changes",
  usage: ["[OPTIONS] volume|mic|brightness"],
  description: `Prints a line for osd bar each time that the level changes, whoever changed it. It follows the default
    device, and outlives a restart of the sound server.`,
  examples: ["osd watch volume | osd bar -q", "osd watch brightness --show"],
  operands: { first: ["volume", "mic", "brightness", "keyboard"] },
  options: {
    show: { help: "Draw the bar and print nothing" },
    style: { short: "s", type: styleName, help: "The style for --show" },
    bare: { help: "Print only the number, for other programs' bars" },
    ...CONFIG_OPTION,
    ...DISPLAY_OPTIONS,
  },

  async run(call) {
    const { options, operands } = call;
    const [name] = operands;
    if (name === undefined || operands.length > 1)
      throw usageError("name one level to watch: volume, mic or brightness");
    const control = new Catalogue(loadOrWarn(filesInUse(searchFor(options.config, OWN_FILES)), call.warn)).control(
      name,
    );
    const match = await prepare(patternsOf([], [control]));
    const show = options.show
      ? await (await import("./cli/direct-bar.ts")).openDirectBar(call, options.config, options.style)
      : printReading;
    if (!options.show && descriptorStatus(STDOUT)?.kind === "fifo") onHangUp(STDOUT, stopLoop);
    // The speaker is what a bar shows unasked, so a volume needs no word after it.
    const names = control.icon === undefined || (control.icon === "volume" && !options.show) ? [] : [control.icon];
    new LevelWatcher(control, { match, timeout: DEFAULT_TIMEOUT, debug: () => undefined }, (level) => {
      const reading = readingOf(control, level, names);
      show(options.bare ? { ...reading, alternate: false, names: [] } : reading);
    });
  },
});
