import { cString, libc, systemError } from "./ffi.ts";
import { lazy } from "./lazy.ts";

const c = lazy(() =>
  libc({
    memfd_create: ["int", "buffer", "int"],
    ftruncate: ["int", "int", "long"],
    pwrite: ["long", "int", "buffer", "long", "long"],
  }),
);
const MFD_CLOEXEC = 1;

/** An anonymous file that another process can map. */
export function createSharedMemory(size: number): number {
  const fd = c().memfd_create(cString("osd"), MFD_CLOEXEC);
  if (fd < 0 || c().ftruncate(fd, size) < 0) throw systemError("display", "cannot make shared memory");
  return fd;
}

export function fillSharedMemory(fd: number, pixels: Uint32Array): void {
  if (c().pwrite(fd, pixels, pixels.byteLength, 0) < 0) throw systemError("display", "cannot fill shared memory");
}
