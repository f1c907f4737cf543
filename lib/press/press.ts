// What one key press does, up to the reading that it gives.
import { Catalogue } from "../controls/catalogue.ts";
import { DEFAULT_TIMEOUT, type Runner } from "../controls/execute.ts";
import { prepareControls } from "../controls/open.ts";
import { familyOf, operate } from "../controls/operate.ts";
import { patternsOf, prepare } from "../controls/patterns.ts";
import { readingOf } from "../controls/reading.ts";
import { type Change, percentOf } from "../controls/steps.ts";
import { tuningFor } from "../controls/tuning.ts";
import type { Reading } from "../input/values.ts";
import type { Action, Control, Preset, PressSettings, Tuning } from "../settings/commands.ts";
import { sleep } from "../system/descriptors.ts";
import { attempt, OsdError, type OsdErrorCode } from "../system/error.ts";
import { lazy } from "../system/ffi.ts";
import { env } from "../system/paths.ts";
import { runCommand, subjectsOf } from "./command.ts";
import { notePress } from "./echo.ts";
import { refuseIdleOptions } from "./options.ts";
import { inTurn, waitForTurn } from "./queue.ts";

export interface PressOptions {
  tuning: Tuning;
  /** A fault of the config that may be hiding a limit. */
  doubt: string | undefined;
  debug(message: string): void;
}

/** Where a reading goes. */
export interface Outlet {
  /** Equal for presses whose readings go to the same place in the same way. */
  identity: string;
  show(reading: Reading): void;
}

export type Press = (outlet: Outlet) => void;

/** They decide which server or device a back end reaches. */
const ADDRESSES = ["PULSE_SERVER", "DBUS_SESSION_BUS_ADDRESS", "OSD_SYSFS"];

const encodeChange = ({ action, step, limit, min, to, unmute }: Change): string =>
  [action, step, limit, min, to, unmute ? 1 : undefined].join(",");

function decodeChange(request: string): Change {
  const [action, ...fields] = request.split(",");
  const [step = 0, limit = 0, min, to, unmute] = fields.map((field) => (field ? Number(field) : undefined));
  return { action: action as Action, step, limit, min, to, unmute: unmute === 1 };
}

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
  const backends = (await prepareControls([control])).open(control, tuning, runner);
  refuseIdleOptions(options.tuning, preset, control, backends);
  if (action === "set" && tuning.to === undefined) throw new OsdError("argument", `${preset.name} needs --to PERCENT`);
  const job = { exponent: tuning.exponent, keepLit: control.keepLit, device: tuning.device ?? tuning.player };
  const look = { ...job, style: preset.style, icon: preset.icon, naming: family === "device" };

  const rises = (): boolean =>
    action === "up" ||
    action === "cycle" ||
    (action === "set" && (tuning.to ?? 0) > percentOf(operate(control, backends, job).state, job));
  if (options.doubt !== undefined && control.limit !== undefined && options.tuning.limit === undefined && rises())
    throw new OsdError("config", `${options.doubt}; ${control.name} does not rise until this is mended`);

  return (outlet) => {
    if (preset.delay) sleep(preset.delay);
    const change = { ...tuning, action };
    const kind = JSON.stringify([control, family, look, outlet.identity, ADDRESSES.map(env)]);
    const turn = waitForTurn({ subjects: [control.name], kind, request: encodeChange(change) });
    if (typeof turn === "string") {
      const [code, ...message] = turn.split(" ");
      if (code) throw new OsdError(code as OsdErrorCode, message.join(" "));
      return;
    }
    const changes = lazy(() => [change, ...turn.takeWaiting().map(decodeChange)]);
    const failure = attempt(() => {
      const { state, backend } = operate(control, backends, { ...job, changes });
      runner.debug(`${backend.name} made ${changes().length} ${changes().length === 1 ? "press" : "presses"}`);
      outlet.show(readingOf(control, state, look));
      notePress(control.name, state);
    });
    // Those that waited behind a failure would only meet it again, each as slowly.
    if (failure instanceof OsdError) changes();
    turn.end(failure instanceof OsdError ? `${failure.code} ${failure.message}` : "");
    if (failure instanceof OsdError) throw failure;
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
  return (outlet) => inTurn(subjectsOf(preset), () => outlet.show(runCommand(preset, match, runner)));
}
