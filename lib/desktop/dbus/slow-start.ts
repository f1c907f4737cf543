import type { Warn } from "../../system/error.ts";
import { env } from "../../system/paths.ts";
import { waitForServer } from "../../system/slow-start.ts";
import { Bus, busCall } from "./bus.ts";

/** A connection to the session bus, once that answers. A bus that nothing names must at least have its socket. */
export function waitForSessionBus(warn: Warn): Promise<Bus> {
  const unnamed = env("DBUS_SESSION_BUS_ADDRESS") ? undefined : new Bus("session");
  return waitForServer("the session bus", warn, async () => {
    const bus = unnamed ?? new Bus("session");
    await bus.call(busCall("GetId"), Number.POSITIVE_INFINITY);
    return bus;
  });
}
