// The kernel's announcements of devices that come, go and change.
import { close, O_CLOEXEC, O_NONBLOCK, read } from "./descriptors.ts";
import { lazy, libc } from "./ffi.ts";
import { type Cancel, onReadable } from "./loop.ts";

const c = lazy(() => libc({ socket: ["int", "int", "int", "int"], bind: ["int", "int", "buffer", "int"] }));

const AF_NETLINK = 16;
const SOCK_DGRAM = 2;
const NETLINK_KOBJECT_UEVENT = 15;
const KERNEL_GROUP = 1;

/** Calls back for each event of one subsystem, and when events were lost. In a sandbox that forbids it, never. */
export function onUevent(subsystem: string, callback: () => void): Cancel {
  const fd = c().socket(AF_NETLINK, SOCK_DGRAM | O_CLOEXEC | O_NONBLOCK, NETLINK_KOBJECT_UEVENT);
  const address = Uint32Array.of(AF_NETLINK, 0, KERNEL_GROUP);
  if (fd < 0 || c().bind(fd, address, address.byteLength) < 0) {
    close(fd);
    return () => undefined;
  }
  const event = Buffer.allocUnsafe(8192);
  const stop = onReadable(fd, () => {
    const count = read(fd, event);
    if (count < 0 || event.subarray(0, count).includes(`\0SUBSYSTEM=${subsystem}\0`)) callback();
  });
  return () => {
    stop();
    close(fd);
  };
}
