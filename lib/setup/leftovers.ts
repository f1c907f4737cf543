import { linkTarget, realPath } from "../system/files.ts";
import { processesNamed } from "../system/processes.ts";
import { peek } from "../system/runtime.ts";
import { kill } from "../system/spawn.ts";

/** As `brt` and `send` of every release start them. */
const BACKGROUND = /^(bar\n--quiet\n--fifo\n|serve\n$)/;

/** Ends the background bars and notifiers that still run from an executable which was removed from this prefix. */
export function endLeftovers(prefix: string): void {
  const removed = `${realPath(`${prefix}/bin`)}/osd (deleted)`;
  for (const pid of processesNamed(/^osd$/)) {
    const words = peek(`/proc/${pid}/cmdline`)?.split("\0").slice(1) ?? [];
    if (linkTarget(`/proc/${pid}/exe`) === removed && BACKGROUND.test(words.join("\n"))) kill(pid);
  }
}
