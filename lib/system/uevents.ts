// Kernel uevents: devices that are added, removed or changed.
import type { Cancel } from "./loop.ts";
import { NETLINK, subscribeToKernel } from "./netlink.ts";

const KERNEL_GROUP = 1;

/** Calls back for each event of one subsystem, and after lost events. Does nothing where a sandbox forbids netlink. */
export function onUevent(subsystem: string, callback: () => void): Cancel {
  return subscribeToKernel(NETLINK.uevent, KERNEL_GROUP, (event) => {
    if (!event || event.includes(`\0SUBSYSTEM=${subsystem}\0`)) callback();
  });
}
