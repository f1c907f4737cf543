// The doctor's checks of what a key press needs: each control, and the way to the bar.
import { type Backend, FinalError, type State } from "../controls/backend.ts";
import { Catalogue } from "../controls/catalogue.ts";
import { type Controls, withControls } from "../controls/controls.ts";
import { readingOf } from "../controls/reading.ts";
import { tuningFor } from "../controls/tuning.ts";
import { decodeBytes } from "../input/decode.ts";
import { targetFor } from "../press/target.ts";
import { complaintOf } from "../press/users-bar.ts";
import type { ControlSettings } from "../settings/commands.ts";
import type { Settings } from "../settings/settings.ts";
import { POLLIN, read, waitFor } from "../system/descriptors.ts";
import { attemptAsync, OsdError } from "../system/error.ts";
import { checkFifo, hasReader } from "../system/fifo.ts";
import { folderOf, isWritable, linkStatus } from "../system/files.ts";
import { Child, findProgram } from "../system/spawn.ts";
import { type Finding, note, ok, problem } from "./finding.ts";

const TRIAL_MS = 700;

/** A light that can be read may still be root's, so each back end is asked to set the level that it has. */
async function firstThatSets(backends: readonly Backend[]): Promise<{ backend: Backend; state: State } | OsdError> {
  let refusal: OsdError | undefined;
  for (const backend of backends) {
    const state = await attemptAsync(() => backend.read());
    if (state instanceof OsdError) continue;
    // Asking a coarse back end for the level that it has might change it.
    const result = backend.coarse ? state : await attemptAsync(() => backend.set?.(state.units, state));
    if (!(result instanceof OsdError)) return { backend, state };
    refusal ??= result;
  }
  return refusal ?? new OsdError("command", "it cannot be read");
}

async function checkControl(control: ControlSettings, settings: Settings, controls: Controls): Promise<Finding> {
  const { name } = control;
  const tuning = tuningFor(control, settings);
  const live = await attemptAsync(() => controls.open(control, tuning));
  if (live instanceof OsdError) return problem(name, "a back end has a bad regex", "correct it in the config");
  const { backends } = live;
  const reader = await attemptAsync(() => live.read());
  if (reader instanceof OsdError) {
    const text = reader instanceof FinalError ? reader.message : `none; osd brt ${name}_show says why`;
    // Every desktop has sound; many have no microphone or backlight.
    return name === "volume"
      ? problem(name, text, "start PipeWire with pipewire-pulse, or PulseAudio")
      : note(name, text);
  }
  const isLight = control.backends[backends.indexOf(reader.backend)]?.kind === "sysfs" && !control.labels;
  const used = isLight ? await firstThatSets(backends) : reader;
  if (used instanceof OsdError) return problem(name, used.message, "log in through logind, or join that file's group");
  const { backend, state } = used;
  if (state.cannotMute)
    return problem(name, `it cannot be muted: ${state.cannotMute}`, "choose another default source");
  const { label, value, alternate } = readingOf(control, state, tuning);
  const reads = label ?? `${value} %${alternate ? ", muted" : ""}`;
  return ok(name, `${backend.name} reads ${reads}${state.device && !state.choice ? ` from ${state.device.name}` : ""}`);
}

export const checkControls = (settings: Settings): Promise<Finding[]> =>
  withControls((controls) =>
    Promise.all(new Catalogue(settings).controls().map((control) => checkControl(control, settings, controls))),
  );

/** Starts the user's bar with no input, to see whether it stays. */
async function tryBar(argv: readonly string[]): Promise<OsdError | undefined> {
  const child = new Child(argv, {}, { input: true, sweep: true });
  const exit = await child.waitForExit(TRIAL_MS);
  const outputOf = (fd: number): string => {
    const bytes = Buffer.alloc(4096);
    return decodeBytes(bytes.subarray(0, waitFor(fd, POLLIN, 0) ? Math.max(0, read(fd, bytes)) : 0));
  };
  const output = exit === undefined ? "" : outputOf(child.stderr) + outputOf(child.stdout);
  child.end();
  // A script that puts its bar in the background also ends at once, but silently.
  return exit || output.trim() ? complaintOf(argv, exit ?? 0, output) : undefined;
}

export async function checkDelivery(settings: Settings): Promise<Finding> {
  const result = await attemptAsync(async (): Promise<Finding> => {
    const { fifo, command } = targetFor(settings.process);
    const found = linkStatus(fifo);
    if (found) checkFifo(fifo, found);
    if (found && hasReader(fifo)) return ok("fifo", `${fifo} has a reader`);
    const [program] = command ?? [];
    if (program !== undefined && !findProgram(program))
      return problem(
        "fifo",
        `its reader, ${program}, is not installed`,
        "install it, or remove [process] from the config",
      );
    const complaint = command && (await tryBar(command));
    if (complaint) return problem("fifo", complaint.message, "correct [process] in the config, or remove it");
    if (!found && !isWritable(folderOf(fifo)))
      return problem("fifo", `${fifo} cannot be made`, "choose another fifo_path");
    return ok("fifo", `${fifo} waits for a press`);
  });
  return result instanceof OsdError ? problem("fifo", result.message, "move it out of the way") : result;
}
