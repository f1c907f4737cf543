// What one key press does, up to the reading that it gives. It runs in the daemon, or in a client that has none.
import { Catalogue } from "../controls/catalogue.ts";
import type { Controls } from "../controls/controls.ts";
import { DEFAULT_TIMEOUT, type Runner } from "../controls/execute.ts";
import { familyOf } from "../controls/operate.ts";
import { patternsOf, prepare } from "../controls/patterns.ts";
import { readingOf } from "../controls/reading.ts";
import { percentOf } from "../controls/steps.ts";
import { tuningFor } from "../controls/tuning.ts";
import type { ShownLevels } from "../host/shown.ts";
import type { Reading } from "../input/values.ts";
import type { ControlSettings, Preset, Tuning } from "../settings/commands.ts";
import { attempt, attemptAsync, OsdError } from "../system/error.ts";
import { delay } from "../system/loop.ts";
import { inTurn } from "../system/queue.ts";
import type { Origin } from "../system/spawn.ts";
import { runCommand, subjectsOf } from "./command.ts";
import { refuseIdleOptions } from "./idle-options.ts";
import { lateTrack, stopFollowingTrack } from "./late-track.ts";
import type { PressConfig } from "./read-config.ts";

export interface PressContext {
  config: PressConfig;
  controls: Controls;
  /** From the command line. */
  tuning: Tuning & { "ignore-player"?: string };
  /** When the key was pressed, in ms since 1970. */
  began: number;
  debug(message: string): void;
  /** Gets the config's problems, unless one of them refuses the press and is its message. */
  warn?(message: string): void;
  /** The client, in the daemon. */
  origin?: Origin;
  shown?: ShownLevels;
}

/** Where a reading goes. */
export interface Outlet {
  /** Equal for presses whose readings go to the same place in the same way. */
  identity: string;
  show(reading: Reading): void | Promise<void>;
}

export type Press = (outlet: Outlet) => Promise<void>;

/** A preset may be unknown only because its file is broken, and then that is the thing to say. */
export function findPreset(name: string, { settings, firstError }: PressConfig): Preset {
  const catalogue = new Catalogue(settings);
  const preset = attempt(() => {
    const found = catalogue.preset(name);
    if (found.control !== undefined) catalogue.control(found.control);
    return found;
  });
  if (preset instanceof OsdError) throw firstError ? new OsdError("config", firstError) : preset;
  return preset;
}

async function controlPress(
  preset: Preset,
  control: ControlSettings,
  context: PressContext,
  runner: Runner,
): Promise<Press> {
  const { action } = preset;
  const { settings, limitFault } = context.config;
  const family = familyOf(action);
  const tuning = tuningFor(control, settings, context.tuning, preset);
  if (family === "device") tuning.device = undefined;
  const live = await context.controls.open(control, tuning);
  refuseIdleOptions(context.tuning, preset, control, live.backends);
  if (action === "set" && tuning.to === undefined) throw new OsdError("argument", `${preset.name} needs --to PERCENT`);
  const scale = { exponent: tuning.exponent, keepLit: control.keepLit };
  const look = { ...scale, style: preset.style, icon: preset.icon, naming: family === "device" };

  const rises = async (): Promise<boolean> =>
    action === "up" ||
    action === "cycle" ||
    (action === "set" && (tuning.to ?? 0) > percentOf((await live.read(runner)).state, scale));
  if (limitFault && control.limit !== undefined && context.tuning.limit === undefined && (await rises()))
    throw new OsdError("config", `${limitFault}; ${control.name} does not rise until this is mended`);

  return async (outlet) => {
    if (preset.delay) await delay(preset.delay);
    const group = JSON.stringify([look, outlet.identity]);
    stopFollowingTrack(live);
    const change = live.change({ ...tuning, action }, { ...scale, runner, group, began: context.began });
    const { state, last } = await (context.shown?.record(control.name, change) ?? change);
    if (last) await outlet.show(readingOf(control, state, look));
    // Only the daemon plays it, since a client would have to stay until the sound had ended.
    const isAudibleStep = control.name === "volume" && (action === "up" || action === "down") && !state.muted;
    if (last && isAudibleStep && settings.feedback && context.shown)
      void import("./feedback.ts").then(({ playFeedback }) => playFeedback(state.device?.name));
    if (!last || !state.track?.pending) return;
    const showLate = async (): Promise<void> => {
      const late = await lateTrack(live, state);
      if (!late) return;
      await context.shown?.record(control.name, Promise.resolve({ state: late }));
      await outlet.show(readingOf(control, late, look));
    };
    // The daemon, which has `shown`, stays to do this after it has answered its client.
    if (context.shown) void attemptAsync(showLate);
    else await showLate();
  };
}

async function commandPress(preset: Preset, context: PressContext, runner: Runner): Promise<Press> {
  refuseIdleOptions(context.tuning, preset);
  const match = await prepare(patternsOf([preset], []));
  return (outlet) =>
    inTurn(subjectsOf(preset), context.began, async () => outlet.show(await runCommand(preset, match, runner)));
}

/** Checks the preset against its options. The press itself happens when the result is called. */
export async function preparePress(preset: Preset, given: PressContext): Promise<Press> {
  const context = { ...given, tuning: { ...given.tuning, ignorePlayer: given.tuning["ignore-player"] } };
  const runner = { timeout: preset.timeout || DEFAULT_TIMEOUT, debug: context.debug, origin: context.origin };
  const { settings, warnings } = context.config;
  const press = await (preset.control === undefined
    ? commandPress(preset, context, runner)
    : controlPress(preset, new Catalogue(settings).control(preset.control), context, runner));
  for (const warning of warnings) context.warn?.(warning);
  return press;
}
