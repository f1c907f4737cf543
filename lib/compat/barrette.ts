// barrette. Its file is a config of ours as it stands.
import { ownTarget, type Target } from "../press/deliver.ts";
import { NO_PROCESS, type ProcessSettings } from "../settings/commands.ts";
import { inHomes, type Places } from "../settings/locations.ts";
import { baseName } from "../system/files.ts";
import type { OlderTool } from "./tool.ts";

export const BARRETTE_FILES: Places = () => inHomes("barrette/barrette.toml", "barrette/barrette.cfg");

const BARRETTE_FIFO = "/tmp/barrette_fifo";

/** Where `[process]` sends a press's result. */
export function targetFor({ command, args, fifoPath, fifoMode, lockPath }: ProcessSettings = NO_PROCESS): Target {
  const fifo = fifoPath ?? (command === undefined ? ownTarget().fifo : BARRETTE_FIFO);
  return {
    fifo,
    mode: fifoMode,
    lock: lockPath ?? `${fifo}.lock`,
    command: command === undefined ? undefined : [command, ...args],
    foreign: command !== undefined && !(baseName(command) === "osd" && args[0] === "bar"),
  };
}

export const tool: OlderTool = { files: BARRETTE_FILES, hasPresets: true };
