// What one key press does, up to the reading that it gives.
import { Catalogue } from "../controls/catalogue.ts";
import type { Controls } from "../controls/controls.ts";
import { DEFAULT_TIMEOUT, type Runner } from "../controls/execute.ts";
import { familyOf } from "../controls/operate.ts";
import { patternsOf, prepare } from "../controls/patterns.ts";
import { readingOf } from "../controls/reading.ts";
import { percentOf } from "../controls/steps.ts";
import { tuningFor } from "../controls/tuning.ts";
import type { Reading } from "../input/values.ts";
import type { Control, Preset, PressSettings, Tuning } from "../settings/commands.ts";
import { OsdError } from "../system/error.ts";
import { delay } from "../system/loop.ts";
import { inTurn } from "../system/queue.ts";
import { runCommand, subjectsOf } from "./command.ts";
import { refuseIdleOptions } from "./options.ts";

export interface PressOptions {
  controls: Controls;
  tuning: Tuning;
  /** A fault of the config that may be hiding a limit. */
  limitFault: string | undefined;
  debug(message: string): void;
}

/** Where a reading goes. */
export interface Outlet {
  /** Equal for presses whose readings go to the same place in the same way. */
  identity: string;
  show(reading: Reading): void | Promise<void>;
}

export type Press = (outlet: Outlet) => Promise<void>;

async function controlPress(
  preset: Preset,
  control: Control,
  settings: PressSettings,
  options: PressOptions,
  runner: Runner,
): Promise<Press> {
  const { action } = preset;
  const family = familyOf(action);
  const tuning = tuningFor(control, settings, options.tuning, preset);
  if (family === "device") tuning.device = undefined;
  const live = await options.controls.open(control, tuning);
  refuseIdleOptions(options.tuning, preset, control, live.backends);
  if (action === "set" && tuning.to === undefined) throw new OsdError("argument", `${preset.name} needs --to PERCENT`);
  const job = { exponent: tuning.exponent, keepLit: control.keepLit, device: tuning.device ?? tuning.player };
  const look = { ...job, style: preset.style, icon: preset.icon, naming: family === "device" };

  const rises = async (): Promise<boolean> =>
    action === "up" ||
    action === "cycle" ||
    (action === "set" && (tuning.to ?? 0) > percentOf((await live.read(runner)).state, job));
  if (
    options.limitFault !== undefined &&
    control.limit !== undefined &&
    options.tuning.limit === undefined &&
    (await rises())
  )
    throw new OsdError("config", `${options.limitFault}; ${control.name} does not rise until this is mended`);

  return async (outlet) => {
    if (preset.delay) await delay(preset.delay);
    const { state } = await live.change({ ...tuning, action }, { ...job, runner, began: performance.timeOrigin });
    await outlet.show(readingOf(control, state, look));
  };
}

/** Finds the preset and checks it. The press itself happens when the result is called. */
export async function preparePress(name: string, settings: PressSettings, options: PressOptions): Promise<Press> {
  const catalogue = new Catalogue(settings);
  const preset = catalogue.preset(name);
  const runner = { timeout: preset.timeout || DEFAULT_TIMEOUT, debug: options.debug };
  if (preset.control !== undefined)
    return controlPress(preset, catalogue.control(preset.control), settings, options, runner);
  refuseIdleOptions(options.tuning, preset);
  const match = await prepare(patternsOf([preset], []));
  return (outlet) =>
    inTurn(subjectsOf(preset), performance.timeOrigin, async () =>
      outlet.show(await runCommand(preset, match, runner)),
    );
}
