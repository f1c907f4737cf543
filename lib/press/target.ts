// Where a press's reading goes: to the card, or to the bar of barrette's `[process]`.
import { NO_PROCESS, type ProcessSettings } from "../settings/commands.ts";
import { baseName } from "../system/files.ts";
import { runtimeFile } from "../system/runtime.ts";

const BARRETTE_FIFO = "/tmp/barrette_fifo";

export interface Target {
  fifo: string;
  mode: number;
  /** Whoever locks this file holds presses back. */
  lock: string;
  /** The user's bar. Without it the daemon shows the card. */
  command: string[] | undefined;
  /** Another program's bar, which understands only a bare number. */
  foreign: boolean;
}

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
