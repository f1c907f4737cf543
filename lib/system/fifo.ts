import { close, O_NOFOLLOW, O_NONBLOCK, O_RDONLY, O_RDWR, O_WRONLY, open, read, write } from "./descriptors.ts";
import { OsdError } from "./error.ts";
import { cString, EAGAIN, EEXIST, errno, libc, systemError } from "./ffi.ts";
import { descriptorStatus, type FileStatus, linkStatus } from "./files.ts";
import { lazy } from "./lazy.ts";

const c = lazy(() => libc({ mkfifo: ["int", "buffer", "int"] }));
const lazyLibc = lazy(() =>
  libc({
    chmod: ["int", "buffer", "int"],
    ioctl: ["int", "int", "long", "buffer"],
  }),
);
const FIONREAD = 0x541b;

/** False, with errno set, if it was not made. */
export const makeFifo = (path: string, mode: number): boolean => c().mkfifo(cString(path), mode) === 0;

/** Whether a reader has taken all that was written. */
export function isDrained(fd: number): boolean {
  const waiting = new Int32Array(1);
  lazyLibc().ioctl(fd, FIONREAD, waiting);
  return waiting[0] === 0;
}

/** Throws unless `found` is a FIFO of this user's. */
export function checkFifo(path: string, found: FileStatus | undefined): void {
  if (found?.kind === "fifo" && found.mine) return;
  const fault =
    found?.kind === "link"
      ? "is a symbolic link"
      : found?.kind === "fifo"
        ? "belongs to another user"
        : "is not a FIFO";
  throw new OsdError("file", `${path} ${fault}, so it is left alone`);
}

/** Makes the FIFO if nothing is there, and refuses anything else that is. */
export function ensureFifo(path: string, mode: number): void {
  const found = linkStatus(path);
  if (!found) {
    if (makeFifo(path, mode)) lazyLibc().chmod(cString(path), mode);
    else if (errno() !== EEXIST) throw systemError("file", `cannot make the FIFO ${path}`);
  }
  checkFifo(path, found ?? linkStatus(path));
}

/** Checks again once it is open, since the name may have been swapped in between. */
function openChecked(path: string, flags: number): number {
  const fd = open(path, flags | O_NOFOLLOW);
  if (fd >= 0) checkFifo(path, descriptorStatus(fd));
  return fd;
}

/** Opens both ends, so that the reader sees no end of input when a writer leaves. */
export function holdFifo(path: string): number {
  const fd = openChecked(path, O_RDWR);
  if (fd < 0) throw systemError("file", `cannot open ${path}`);
  return fd;
}

/** Gives -1 if nobody reads it. */
export const openWriter = (path: string): number => openChecked(path, O_WRONLY | O_NONBLOCK);

export function hasReader(path: string): boolean {
  const fd = openWriter(path);
  if (fd >= 0) close(fd);
  return fd >= 0;
}

function discardBacklog(path: string): void {
  const fd = openChecked(path, O_RDONLY | O_NONBLOCK);
  read(fd, new Uint8Array(2 ** 20));
  close(fd);
}

/** Never blocks: if the FIFO is full, its stale lines are discarded. Returns false if it has no reader. */
export function offerLine(path: string, line: string): boolean {
  const fd = openWriter(path);
  if (fd < 0) return false;
  let sent = write(fd, `${line}\n`, 0);
  if (!sent && errno() === EAGAIN) {
    discardBacklog(path);
    sent = write(fd, `${line}\n`, 0);
  }
  close(fd);
  return sent;
}
