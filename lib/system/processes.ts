// Reads this user's other processes from /proc.
import { close, O_RDONLY, open, read } from "./descriptors.ts";
import { attempt, OsdError } from "./error.ts";
import { libc } from "./ffi.ts";
import { listFolder, readFile, userId } from "./files.ts";
import { lazy } from "./lazy.ts";
import { after, type Cancel, onReadable } from "./loop.ts";

const c = lazy(() => libc({ syscall: ["long", "long", "long", "long"] }));
const SYS_PIDFD_OPEN = 434;
const MAX_PROC_FILE = 2 ** 22;
/** The polling interval on kernels that have no pidfd. */
const POLL_MS = 1000;

function procFile(pid: number, name: string): string {
  const bytes = attempt(() => readFile(`/proc/${pid}/${name}`, MAX_PROC_FILE));
  return bytes instanceof OsdError ? "" : bytes.toString();
}

function runsAsMe(pid: number): boolean {
  const status = procFile(pid, "status");
  return /^Uid:\s+(\d+)/m.exec(status)?.[1] === `${userId()}` && !/^State:\s+Z/m.test(status);
}

/** This user's running processes whose name, as the kernel cuts it to 15 bytes, matches. */
export function processesNamed(pattern: RegExp): number[] {
  const name = Buffer.alloc(16);
  const matches = (pid: number): boolean => {
    const fd = open(`/proc/${pid}/comm`, O_RDONLY);
    if (fd < 0) return false;
    const length = read(fd, name);
    close(fd);
    return length > 0 && pattern.test(name.toString("latin1", 0, length - 1));
  };
  return listFolder("/proc")
    .map(Number)
    .filter((pid) => pid > 0 && matches(pid) && runsAsMe(pid));
}

/** A variable that a process was started with. Undefined too where the process hides its memory. */
export function variableOf(pid: number, name: string): string | undefined {
  const entries = procFile(pid, "environ").split("\0");
  return entries.find((entry) => entry.startsWith(`${name}=`))?.slice(name.length + 1);
}

/** Calls back once, when the process has ended or may have. */
export function onProcessEnd(pid: number, callback: () => void): Cancel {
  let fd = c().syscall(SYS_PIDFD_OPEN, pid, 0);
  if (fd < 0) return after(POLL_MS, callback);
  const stop = onReadable(fd, () => {
    cancel();
    callback();
  });
  const cancel = (): void => {
    stop();
    if (fd >= 0) close(fd);
    fd = -1;
  };
  return cancel;
}
