// The kernel's announcements of devices that come, go and change.
import type { Cancel } from "./loop.ts";
import { NETLINK, subscribeToKernel } from "./netlink.ts";

const KERNEL_GROUP = 1;

/** Calls back for each event of one subsystem, and when events were lost. In a sandbox that forbids it, never. */
export function onUevent(subsystem: string, callback: () => void): Cancel {
  return subscribeToKernel(NETLINK.uevent, KERNEL_GROUP, (event) => {
    if (!event || event.includes(`\0SUBSYSTEM=${subsystem}\0`)) callback();
  });
}
