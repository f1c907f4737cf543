// Gets a reading to the bar: through a FIFO, whose reader is started if there is none.

import { formatReading, type Reading } from "../input/values.ts";
import { close, write } from "../system/descriptors.ts";
import { OsdError } from "../system/error.ts";
import { ensureFifo, holdFifo, offerLine } from "../system/fifo.ts";
import { takeLock } from "../system/lock.ts";
import { runtimeFile } from "../system/paths.ts";
import { selfCommand, startDetached } from "../system/spawn.ts";

const MAX_ERROR_CHARACTERS = 600;

export interface Target {
  fifo: string;
  mode: number;
  lock: string;
  /** The user's bar. Without it we start our own. */
  command: string[] | undefined;
  /** Another program's bar, which understands only a bare number. */
  foreign: boolean;
}

export function ownTarget(): Target {
  const fifo = runtimeFile("fifo");
  return { fifo, mode: 0o600, lock: `${fifo}.lock`, command: undefined, foreign: false };
}

export interface OwnBar {
  /** Options for `osd bar`. */
  args: string[];
  /** Throws if a bar that was started now could show nothing. */
  check(): Promise<void>;
}

async function deliver(target: Target, reading: Reading, ownBar: OwnBar): Promise<void> {
  const line = target.foreign ? String(Math.round(reading.value ?? 0)) : formatReading(reading);
  ensureFifo(target.fifo, target.mode);
  if (offerLine(target.fifo, line)) return;
  if (!target.command) await ownBar.check();
  // The bar inherits both ends, so it counts as a reader from this moment and finds the line waiting.
  const fd = holdFifo(target.fifo);
  try {
    write(fd, `${line}\n`);
    startDetached(target.command ?? [...selfCommand(), "bar", "--quiet", "--fifo", target.fifo, ...ownBar.args], {
      stdin: fd,
    });
  } finally {
    close(fd);
  }
}

/** One lock covers the press and its delivery, so overlapping presses keep their order and start one bar. */
export async function pressAndDeliver(target: Target, press: () => Reading, ownBar: OwnBar): Promise<void> {
  const release = takeLock(target.lock);
  let reading: Reading;
  try {
    reading = press();
    if (!target.foreign || reading.value !== undefined) return await deliver(target, reading, ownBar);
  } finally {
    release();
  }
  // Another program's bar cannot show words, so ours does.
  await pressAndDeliver(ownTarget(), () => reading, ownBar);
}

/** Shows a failure on our own bar, if that can be done at all. */
export async function showError(message: string, ownBar: OwnBar): Promise<void> {
  const reading = {
    value: undefined,
    alternate: false,
    names: ["error"],
    label: message.slice(0, MAX_ERROR_CHARACTERS),
  };
  try {
    await pressAndDeliver(ownTarget(), () => reading, ownBar);
  } catch (error) {
    if (!(error instanceof OsdError)) throw error;
  }
}
