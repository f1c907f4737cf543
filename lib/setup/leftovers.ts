import { linkTarget, realPath } from "../system/files.ts";
import { processesNamed } from "../system/processes.ts";
import { peek } from "../system/runtime.ts";
import { terminate } from "../system/spawn.ts";

/** The daemon, a notifier, and the bar that presses of 0.1 and 0.2 started. */
const BACKGROUND = /^(daemon|serve|bar\n--quiet\n--fifo)\n/;

/** Ends the background processes that still run from an executable which was removed from this prefix. */
export function endLeftovers(prefix: string): void {
  const removed = `${realPath(`${prefix}/bin`)}/osd (deleted)`;
  for (const pid of processesNamed(/^osd$/)) {
    const words = peek(`/proc/${pid}/cmdline`)?.split("\0").slice(1) ?? [];
    if (linkTarget(`/proc/${pid}/exe`) === removed && BACKGROUND.test(words.join("\n"))) terminate(pid);
  }
}
