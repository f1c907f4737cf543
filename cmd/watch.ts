import { askDaemon } from "../lib/client/client.ts";
import { Catalogue } from "../lib/controls/catalogue.ts";
import { Controls, withControls } from "../lib/controls/controls.ts";
import { readingOf } from "../lib/controls/reading.ts";
import { tuningFor } from "../lib/controls/tuning.ts";
import { formatReading, type Reading } from "../lib/input/values.ts";
import { usageError } from "../lib/options/getopt.ts";
import { styleName } from "../lib/options/types.ts";
import type { PressSettings, Tuning } from "../lib/settings/commands.ts";
import { LiveConfig } from "../lib/settings/live.ts";
import { OWN_FILES, searchFor } from "../lib/settings/locations.ts";
import { loadSettings } from "../lib/settings/settings.ts";
import { STDOUT } from "../lib/system/descriptors.ts";
import { attemptAsync, OsdError } from "../lib/system/error.ts";
import { descriptorStatus } from "../lib/system/files.ts";
import { onHangUp, stopLoop } from "../lib/system/loop.ts";
import { ALL_CARDS, controlOfCard, USUAL_LEVELS, watchChanges } from "../lib/watch/changes.ts";
import type { LevelChange } from "../lib/watch/filters.ts";
import { defineCommand } from "./cli/command.ts";
import { CONFIG_OPTION } from "./cli/config-option.ts";
import { DEVICE_OPTIONS } from "./cli/device-options.ts";
import { DISPLAY_OPTIONS } from "./cli/display-options.ts";
import { print } from "./cli/output.ts";

function printReading(reading: Reading): void {
  if (!print(`${formatReading(reading)}\n`)) stopLoop();
}

function printChange({ control, reading, switched }: LevelChange, bare: boolean): void {
  // The speaker is what a bar shows unasked, so a volume needs no word after it.
  const names = bare || control.icon === "volume" ? [] : reading.names;
  printReading(
    bare ? { ...reading, names, alternate: false, label: switched ? undefined : reading.label } : { ...reading, names },
  );
}

async function readOnce(controls: Controls, settings: PressSettings, name: string, asked: Tuning): Promise<Reading> {
  const control = new Catalogue(settings).control(controlOfCard(name, settings));
  const tuning = tuningFor(control, settings, asked);
  return readingOf(control, (await (await controls.open(control, tuning)).read()).state, tuning);
}

/** Throws for a control or a device that does not exist. A server that is away is waited for. */
async function requireControl(settings: PressSettings, name: string, asked: Tuning): Promise<void> {
  const control = new Catalogue(settings).control(controlOfCard(name, settings));
  await withControls(async (controls) => {
    const live = await controls.open(control, tuningFor(control, settings, asked));
    live.subscribe(() => undefined);
    if (live.hasEvents && asked.device === undefined) return;
    const failure = await attemptAsync(() => live.read());
    if (failure instanceof OsdError && (failure.code === "argument" || !live.hasEvents)) throw failure;
  });
}

async function askWhenShown(control: string, fingerprint: string): Promise<number | undefined> {
  const answer = await askDaemon({ kind: "shown", control, fingerprint }, { spare: true });
  return typeof answer === "string" ? undefined : answer.time;
}

export const command = defineCommand({
  summary: "Print or show a level whenever it changes",
  usage: ["[OPTIONS] [NAME]"],
  description: `Prints a line for osd bar each time that a level changes, whoever changed it. NAME is a control of your own, or
    one of ${ALL_CARDS.join(", ")}. With no NAME it follows those of the config's watch setting, or else the first
    four, and a change of output too. It follows the default device, and waits for a sound server that is not up.
    With --show, what osd brt has shown is not shown again.`,
  examples: ["osd watch --show", "osd watch volume | osd bar -q"],
  operands: { first: ALL_CARDS },
  options: {
    show: { help: "Draw the bar and print nothing" },
    style: { short: "s", type: styleName, help: "The style for --show" },
    bare: { help: "Print only the number, for other programs' bars" },
    once: { help: "Print the named level as it is now, and end", since: "0.2" },
    ...DEVICE_OPTIONS,
    ...CONFIG_OPTION,
    ...DISPLAY_OPTIONS,
  },

  async run(call) {
    const { options, operands } = call;
    const all = operands.length === 0;
    if (operands.length > 1) throw usageError(`name one level to watch, or none for all: ${USUAL_LEVELS.join(", ")}`);
    if (all && (options.device ?? options.exponent) !== undefined)
      throw usageError("--device and --exponent need the name of one level to watch");
    if (options.once && (all || options.show)) throw usageError("--once needs the name of one level, and no --show");
    const [name] = operands;
    const { device, exponent, config, style, bare = false } = options;
    const tuning = { device, player: device, exponent };
    // Printed lines need no styles, and with --show the host reports the faults.
    const settings = new LiveConfig(
      searchFor(config, OWN_FILES),
      loadSettings,
      options.show ? () => undefined : call.warn,
    );
    if (options.once && name !== undefined) {
      const reading = await withControls((controls) => readOnce(controls, settings.current, name, tuning));
      printReading(bare ? { ...reading, alternate: false, names: [] } : reading);
      return;
    }
    if (name !== undefined) await requireControl(settings.current, name, tuning);
    if (options.show) {
      const [{ runService }, { start }] = [await import("./cli/service.ts"), await import("../lib/watch/service.ts")];
      const shown = options.png === undefined ? { timeOf: askWhenShown } : undefined;
      await runService(call, start, { name, otherwise: USUAL_LEVELS, tuning, style, shown }, config);
      return;
    }
    if (descriptorStatus(STDOUT)?.kind === "fifo") onHangUp(STDOUT, stopLoop);
    const onFailure = ({ message }: OsdError): void => call.warn(message);
    const watched = { name, otherwise: USUAL_LEVELS, tuning };
    watchChanges(new Controls(call.warn), settings, watched, (change) => printChange(change, bare), onFailure);
  },
});
