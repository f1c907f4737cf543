// Another process that runs a notifier.

import { fromBytes } from "../system/bytes.ts";
import { STDERR } from "../system/descriptors.ts";
import { attempt, OsdError } from "../system/error.ts";
import { linkTarget, listFolder, readFile } from "../system/files.ts";
import { nextEvent } from "../system/loop.ts";
import { onProcessEnd } from "../system/processes.ts";
import { peek } from "../system/runtime.ts";
import { changeFolder, kill, selfCommand, startDetached } from "../system/spawn.ts";

const END_TIMEOUT_MS = 5000;
const MAX_PROC_FILE = 2 ** 22;

function listIn(pid: number, name: string): string[] {
  const bytes = attempt(() => readFile(`/proc/${pid}/${name}`, MAX_PROC_FILE));
  return bytes instanceof OsdError ? [] : fromBytes(bytes).split("\0").slice(0, -1);
}

/** The words after `osd serve`. Undefined for any other program, the daemon included. */
export function serveArguments(pid: number): string[] | undefined {
  const words = listIn(pid, "cmdline");
  const at = words.indexOf("serve");
  return /(^|\/)(osd[^/]*|main\.ts)$/.test(words[at - 1] ?? "") ? words.slice(at + 1) : undefined;
}

/** By a signal such as SIGSTOP. */
export const isStopped = (pid: number): boolean => /^State:\s+T/m.test(peek(`/proc/${pid}/status`) ?? "");

export function socketCount(pid: number): number {
  const isSocket = (fd: string): boolean => linkTarget(`/proc/${pid}/fd/${fd}`)?.startsWith("socket:") === true;
  return listFolder(`/proc/${pid}/fd`).filter((fd) => Number(fd) > STDERR && isSocket(fd)).length;
}

/** systemd does not restart a unit that was asked to end, so only a frozen process is killed. */
export async function endProcess(pid: number, frozen: boolean): Promise<void> {
  const ended = nextEvent((callback) => onProcessEnd(pid, callback), END_TIMEOUT_MS);
  try {
    if (frozen) kill(pid);
    else process.kill(pid, "SIGTERM");
  } catch {
    // It has ended by itself.
  }
  await ended;
}

/** Kills a frozen `osd serve`, and starts it again with its options, variables and working folder. */
export async function restartServe(pid: number, words: readonly string[]): Promise<void> {
  const variables = listIn(pid, "environ").map((each) => each.split(/=(.*)/s).slice(0, 2));
  const [theirs, ours] = [linkTarget(`/proc/${pid}/cwd`), linkTarget("/proc/self/cwd")];
  await endProcess(pid, true);
  changeFolder(theirs ?? "/");
  try {
    startDetached([...selfCommand(), "serve", ...words], {}, Object.fromEntries(variables));
  } finally {
    changeFolder(ours ?? "/");
  }
}
