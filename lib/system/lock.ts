import { close, O_CREAT, O_NOFOLLOW, O_NONBLOCK, O_RDONLY, open } from "./descriptors.ts";
import { OsdError } from "./error.ts";
import { libc, systemError } from "./ffi.ts";
import { descriptorStatus } from "./files.ts";
import { lazy } from "./lazy.ts";
import { delay } from "./loop.ts";

const c = lazy(() => libc({ flock: ["int", "int", "int"] }));
const [SHARED, EXCLUSIVE, AT_ONCE, UNLOCK] = [1, 2, 4, 8];
const LOCK_TIMEOUT_MS = 30_000;
const MAX_RETRY_MS = 16;

/** The kernel announces no release of a lock, so this tries again, ever more slowly. */
async function acquire(fd: number, path: string, mode: number): Promise<void> {
  const deadline = performance.now() + LOCK_TIMEOUT_MS;
  for (let pause = 1; c().flock(fd, mode | AT_ONCE) < 0; pause = Math.min(2 * pause, MAX_RETRY_MS)) {
    if (performance.now() > deadline)
      throw new OsdError("file", `another run has held ${path} for ${LOCK_TIMEOUT_MS / 1000} s`);
    await delay(pause);
  }
}

/** Waits until no other process holds `path`, and returns the release. The kernel frees the lock of a killed run. */
export async function takeLock(path: string, shared: boolean = false): Promise<() => void> {
  const fd = open(path, O_RDONLY | O_CREAT | O_NOFOLLOW | O_NONBLOCK);
  if (fd < 0) throw systemError("file", `cannot open the lock ${path}`);
  try {
    if (!descriptorStatus(fd)?.mine) throw new OsdError("file", `the lock ${path} belongs to another user`);
    await acquire(fd, path, shared ? SHARED : EXCLUSIVE);
    return () => close(fd);
  } catch (error) {
    close(fd);
    throw error;
  }
}

/** Returns the release, or nothing if another process holds `path`. */
export function tryLock(path: string): (() => void) | undefined {
  const fd = open(path, O_RDONLY | O_CREAT | O_NOFOLLOW | O_NONBLOCK);
  if (fd < 0) throw systemError("file", `cannot open the lock ${path}`);
  if (c().flock(fd, EXCLUSIVE | AT_ONCE) === 0) return () => close(fd);
  close(fd);
  return undefined;
}

/** Does a moment's work while no other process holds the open file or folder so. */
export async function exclusively<T>(fd: number, path: string, work: () => T): Promise<T> {
  await acquire(fd, path, EXCLUSIVE);
  try {
    return work();
  } finally {
    c().flock(fd, UNLOCK);
  }
}
