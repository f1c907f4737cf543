import { toBytes } from "./bytes.ts";
import { cString, EAGAIN, EINTR, errno, libc } from "./ffi.ts";

const c = libc({
  open: ["int", "buffer", "int", "int"],
  close: ["int", "int"],
  read: ["long", "int", "buffer", "long"],
  write: ["long", "int", "buffer", "long"],
  poll: ["int", "buffer", "int", "int"],
  isatty: ["int", "int"],
});

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

export const O_RDONLY = 0;
export const O_WRONLY = 1;
export const O_RDWR = 2;
export const O_CREAT = 0o100;
export const O_EXCL = 0o200;
export const O_TRUNC = 0o1000;
export const O_NONBLOCK = 0o4000;
export const O_NOFOLLOW: number = process.arch === "arm64" ? 0o100000 : 0o400000;
export const O_CLOEXEC = 0o2000000;

export const POLLIN = 1;
export const POLLOUT = 4;

/** Returns a descriptor, or -1 with errno set. */
export function open(path: string, flags: number, mode: number = 0o600): number {
  return c.open(cString(path), flags | O_CLOEXEC, mode);
}

export function close(fd: number): void {
  c.close(fd);
}

export function isTerminal(fd: number): boolean {
  return c.isatty(fd) === 1;
}

/** Returns the count of bytes read, 0 at the end, or -1 with errno set. */
export function read(fd: number, into: Uint8Array): number {
  for (;;) {
    const count = c.read(fd, into, into.length);
    if (count >= 0 || errno() !== EINTR) return count;
  }
}

/** Writes everything, waiting up to `timeoutMs` ms (-1: for ever) each time the descriptor is full. */
export function write(fd: number, data: Uint8Array | string, timeoutMs: number = -1): boolean {
  let rest = typeof data === "string" ? toBytes(data) : data;
  while (rest.length > 0) {
    const count = c.write(fd, rest, rest.length);
    if (count === rest.length) break;
    if (count >= 0) rest = rest.subarray(count);
    else if (errno() !== EINTR && (errno() !== EAGAIN || !waitFor(fd, POLLOUT, timeoutMs))) return false;
  }
  return true;
}

/** Writes what fits now. Returns the count of bytes, or -1 with errno set. */
export const writeSome = (fd: number, bytes: Uint8Array): number => c.write(fd, bytes, bytes.length);

/** Makes the `struct pollfd` array for `poll`. */
export function pollEntries(fds: readonly number[], events: number = POLLIN): Int32Array {
  const entries = new Int32Array(fds.length * 2);
  fds.forEach((fd, index) => {
    entries[index * 2] = fd;
    entries[index * 2 + 1] = events;
  });
  return entries;
}

/** The count of entries that are ready, or -1 if a signal ended the wait. */
export const pollOnce = (entries: Int32Array, timeout: number): number =>
  c.poll(entries.length ? entries : null, entries.length / 2, Math.ceil(timeout));

/** Waits up to `timeout` ms (-1: for ever) and says whether any entry is ready. */
function poll(entries: Int32Array, timeout: number): boolean {
  for (;;) {
    const count = pollOnce(entries, timeout);
    if (count >= 0 || errno() !== EINTR) return count > 0;
  }
}

export function isReady(entries: Int32Array, index: number): boolean {
  return (entries[index * 2 + 1] ?? 0) >>> 16 !== 0;
}

export function waitFor(fd: number, events: number, timeout: number): boolean {
  return poll(pollEntries([fd], events), timeout);
}

function sleep(milliseconds: number): void {
  poll(pollEntries([]), milliseconds);
}

/** Tries every few milliseconds until `tryOnce` gives a result or `timeoutMs` ms have passed. */
export function retry<T>(timeoutMs: number, tryOnce: () => T | undefined): T | undefined {
  const deadline = performance.now() + timeoutMs;
  for (;;) {
    const result = tryOnce();
    if (result !== undefined || performance.now() > deadline) return result;
    sleep(4);
  }
}
