// The doctor's check of whatever takes notifications and messages.
import { Bus, BusError, NO_REPLY } from "../desktop/dbus/bus.ts";
import { NOTIFICATIONS, notificationOwner } from "../notify/bus-name.ts";
import { notifierPaths } from "../notify/paths.ts";
import { isStopped, serveArguments } from "../notify/process.ts";
import { attempt, attemptAsync, OsdError } from "../system/error.ts";
import { listenerAt } from "../system/runtime.ts";
import { type Finding, note, ok, problem } from "./finding.ts";

const PING_TIMEOUT_MS = 5000;
const PING = {
  destination: NOTIFICATIONS,
  path: "/",
  interface: "org.freedesktop.DBus.Peer",
  member: "Ping",
  autoStart: false,
};
const REPLACE = "run osd notices status to replace it";

async function checkOwner(bus: Bus): Promise<Finding> {
  const owner = await notificationOwner(bus);
  if (!owner)
    return note(
      "notifier",
      "nothing that runs takes what notify-send sends",
      "start osd daemon --notifications with the session",
    );
  const { program, pid } = owner;
  const [reply] = isStopped(pid) ? [] : await bus.callAll([PING], PING_TIMEOUT_MS);
  if (reply && !(reply instanceof BusError && reply.errorName === NO_REPLY))
    return ok("notifier", `${program} takes what notify-send sends`);
  return problem(
    "notifier",
    `${program} is frozen, so notify-send hangs`,
    program.startsWith("osd") ? REPLACE : `kill -9 ${pid}`,
  );
}

export async function checkNotifications(): Promise<Finding> {
  const pid = attempt(() => listenerAt(notifierPaths().lines));
  if (typeof pid === "number" && serveArguments(pid) && isStopped(pid))
    return problem("notifier", "osd serve is frozen", REPLACE);
  const bus = attempt(() => new Bus("session"));
  const finding = bus instanceof OsdError ? bus : await attemptAsync(() => checkOwner(bus).finally(() => bus.close()));
  return finding instanceof OsdError ? note("notifier", "no session bus, so notify-send reaches nobody") : finding;
}
