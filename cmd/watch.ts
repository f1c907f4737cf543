import { Catalogue } from "../lib/controls/catalogue.ts";
import { prepareControls } from "../lib/controls/open.ts";
import { operate } from "../lib/controls/operate.ts";
import { readingOf } from "../lib/controls/reading.ts";
import { tuningFor } from "../lib/controls/tuning.ts";
import { followControl, type Level } from "../lib/controls/watch.ts";
import { formatReading, type Reading } from "../lib/input/values.ts";
import { usageError } from "../lib/options/getopt.ts";
import { styleName } from "../lib/options/types.ts";
import { echoTest } from "../lib/press/echo.ts";
import type { Control } from "../lib/settings/commands.ts";
import { filesInUse, OWN_FILES, searchFor } from "../lib/settings/locations.ts";
import { STDOUT } from "../lib/system/descriptors.ts";
import { attempt, OsdError } from "../lib/system/error.ts";
import { descriptorStatus } from "../lib/system/files.ts";
import { onHangUp, stopLoop } from "../lib/system/loop.ts";
import { defineCommand } from "./cli/command.ts";
import { CONFIG_OPTION } from "./cli/config-option.ts";
import { DEVICE_OPTIONS } from "./cli/device-options.ts";
import { DISPLAY_OPTIONS } from "./cli/display-options.ts";
import { print } from "./cli/output.ts";
import { loadOrWarn } from "./cli/settings.ts";

const USUAL = ["volume", "mic", "brightness", "keyboard"];

function printReading(reading: Reading): void {
  if (!print(`${formatReading(reading)}\n`)) stopLoop();
}

/** Passes on each level that differs from the one before. Among all controls, only a new output is news in itself. */
function changesOf(
  control: Control,
  all: boolean,
  onChange: (level: Level, switched: boolean) => void,
): (level: Level | undefined) => void {
  let last: Level | undefined;
  return (level) => {
    if (!level) return;
    const before = last;
    last = level;
    if (!before) return;
    const [now, then] = [level.state.device, before.state.device];
    const switched = all && now && then && (now.name !== then.name || now.description !== then.description);
    const moved = level.percent !== before.percent || level.muted !== before.muted;
    if (switched ? control.name === "volume" : moved) onChange(level, switched === true);
  };
}

export const command = defineCommand({
  summary: "Print or show a level whenever it changes",
  usage: [`[OPTIONS] [${USUAL.join("|")}]`],
  description: `Prints a line for osd bar each time that a level changes, whoever changed it. With no operand it follows
    them all, and a change of output too. It follows the default device, and waits for a sound server that is not up.
    With --show, what osd brt has shown is not shown again.`,
  examples: ["osd watch --show", "osd watch volume | osd bar -q"],
  operands: { first: USUAL },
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
    if (operands.length > 1) throw usageError(`name one level to watch, or none for all: ${USUAL.join(", ")}`);
    if (all && (options.device ?? options.exponent) !== undefined)
      throw usageError("--device and --exponent need the name of one level to watch");
    if (options.once && (all || options.show)) throw usageError("--once needs the name of one level, and no --show");
    const settings = loadOrWarn(filesInUse(searchFor(options.config, OWN_FILES)), call.warn);
    const catalogue = new Catalogue(settings);
    const controls = (all ? USUAL : operands).map((name) => catalogue.control(name));
    const prepared = await prepareControls(controls);
    const [named] = all ? [] : controls;
    const readNow = (control: Control): Reading => {
      const tuning = tuningFor(control, settings, options, { player: options.device });
      return readingOf(control, operate(control, prepared.open(control, tuning), tuning).state, tuning);
    };
    const refuseUnknownDevice = (): void => {
      const failure = named && attempt(() => readNow(named));
      if (failure instanceof OsdError && failure.code === "argument") throw failure;
    };
    if (options.once && named) {
      const reading = readNow(named);
      printReading(options.bare ? { ...reading, alternate: false, names: [] } : reading);
      return;
    }
    if (options.device !== undefined) refuseUnknownDevice();
    const bar =
      options.show && (await (await import("./cli/direct-bar.ts")).openDirectBar(call, options.config, options.style));
    if (!bar && descriptorStatus(STDOUT)?.kind === "fifo") onHangUp(STDOUT, stopLoop);

    const follow = (control: Control): unknown => {
      const wasShown = bar && options.png === undefined ? echoTest(control.name) : undefined;
      const onChange = ({ state, percent }: Level, switched: boolean): void => {
        const full = readingOf(control, state, { naming: switched });
        // The speaker is what a bar shows unasked, so a volume needs no word after it.
        const names = options.bare || (control.icon === "volume" && !bar) ? [] : full.names;
        const reading = { ...full, value: full.value === undefined ? undefined : percent, names };
        if (wasShown?.(state)) bar?.hide();
        else
          (bar?.show ?? printReading)(
            options.bare ? { ...reading, alternate: false, label: switched ? undefined : full.label } : reading,
          );
      };
      return followControl(prepared, control, settings, changesOf(control, all, onChange), options);
    };
    // Many machines have no backlight.
    const results = controls.map((control) => attempt(() => follow(control)));
    if (results.some((result) => !(result instanceof OsdError))) return;
    refuseUnknownDevice();
    throw results[0];
  },
});
