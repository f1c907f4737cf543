import { close, O_CREAT, O_NOFOLLOW, O_NONBLOCK, O_RDONLY, open, retry } from "./descriptors.ts";
import { OsdError } from "./error.ts";
import { EINTR, errno, libc, systemError } from "./ffi.ts";
import { descriptorStatus } from "./files.ts";

const c = libc({ flock: ["int", "int", "int"] });
const [SHARED, EXCLUSIVE, AT_ONCE, UNLOCK] = [1, 2, 4, 8];
const PATIENCE = 30_000;

/** Waits until no other process holds `path`, and returns the release. The kernel frees the lock of a killed run. */
export function takeLock(path: string, shared: boolean = false): () => void {
  const fd = open(path, O_RDONLY | O_CREAT | O_NOFOLLOW | O_NONBLOCK);
  if (fd < 0) throw systemError("file", `cannot open the lock ${path}`);
  try {
    if (!descriptorStatus(fd)?.mine) throw new OsdError("file", `the lock ${path} belongs to another user`);
    if (!retry(PATIENCE, () => c.flock(fd, (shared ? SHARED : EXCLUSIVE) | AT_ONCE) === 0 || undefined)) {
      throw new OsdError("file", `another run has held ${path} for ${PATIENCE / 1000} s`);
    }
    return () => close(fd);
  } catch (error) {
    close(fd);
    throw error;
  }
}

/** Does a moment's work while no other process holds the same file so. The kernel does the waiting. */
export function exclusively<T>(fd: number, work: () => T): T {
  while (c.flock(fd, EXCLUSIVE) < 0 && errno() === EINTR);
  try {
    return work();
  } finally {
    c.flock(fd, UNLOCK);
  }
}
