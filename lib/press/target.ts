// Where a press's reading goes: to the card, or to the bar of barrette's `[process]`.
import type { Target } from "../client/protocol.ts";
import { BARRETTE_FIFO } from "../compat/barrette.ts";
import { formatReading, type Reading } from "../input/values.ts";
import { NO_PROCESS, type ProcessSettings } from "../settings/commands.ts";
import { attemptAsync, OsdError } from "../system/error.ts";
import { ensureFifo, offerLine } from "../system/fifo.ts";
import { baseName } from "../system/files.ts";
import { takeLock } from "../system/lock.ts";
import { runtimeFile } from "../system/runtime.ts";

const MAX_ERROR_CHARACTERS = 600;

export function targetFor({ command, args, fifoPath, fifoMode, lockPath }: ProcessSettings = NO_PROCESS): Target {
  const fifo = fifoPath ?? (command === undefined ? runtimeFile("fifo") : BARRETTE_FIFO);
  return {
    fifo,
    mode: fifoMode,
    lock: lockPath ?? `${fifo}.lock`,
    command: command === undefined ? undefined : [command, ...args],
    foreign: command !== undefined && !(baseName(command) === "osd" && args[0] === "bar"),
  };
}

/** Runs a press under the target's lock, and not at all if something else is in the place of its FIFO. */
export async function withTarget(target: Target, press: () => Promise<void>): Promise<void> {
  const release = await attemptAsync(() => {
    ensureFifo(target.fifo, target.mode);
    return takeLock(target.lock, true);
  });
  // A full runtime folder must not stop a key, though it has no room for our own FIFO and lock.
  if (release instanceof OsdError && !release.noRoom) throw release;
  try {
    await press();
  } finally {
    if (typeof release === "function") release();
  }
}

/** Another program's bar cannot show words, so the card does. */
export const isForUsersBar = (reading: Reading, { command, foreign }: Target): boolean =>
  command !== undefined && !(foreign && reading.value === undefined);

/** False if nobody reads the FIFO. */
export const offerReading = (reading: Reading, { fifo, foreign }: Target): boolean =>
  offerLine(fifo, foreign ? `${Math.round(reading.value ?? 0)}` : formatReading(reading));

export function errorReading({ summary, message, icon }: Pick<OsdError, "summary" | "message" | "icon">): Reading {
  const label = (summary ?? message).slice(0, MAX_ERROR_CHARACTERS);
  return { value: undefined, alternate: false, names: [icon ?? "error"], label };
}
