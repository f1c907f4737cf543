// The name that a desktop's one notification daemon holds on the session bus.
import { type Bus, BusError, busCall } from "../desktop/dbus/bus.ts";
import { OsdError } from "../system/error.ts";
import { peek } from "../system/runtime.ts";

export const NOTIFICATIONS = "org.freedesktop.Notifications";
const DO_NOT_QUEUE = 4;
const [PRIMARY_OWNER, ALREADY_OWNER] = [1, 4];
const NAME_TIMEOUT_MS = 10_000;

/** Which program takes notifications, if any does. Asking starts none. */
export async function notificationOwner(bus: Bus): Promise<{ program: string; pid: number } | undefined> {
  const [reply] = await bus.callAll([busCall("GetConnectionUnixProcessID", "s", NOTIFICATIONS)]);
  if (reply instanceof BusError && !reply.errorName.endsWith(".NameHasNoOwner")) throw reply;
  if (!Array.isArray(reply)) return undefined;
  const pid = Number(reply[0]);
  return { program: peek(`/proc/${pid}/comm`)?.trim() || "another program", pid };
}

/** The bus starts other daemons from their activation files, and only such a file of the user's own outranks those. */
function howToStop(program: string, pid: number): string {
  if (/^(gnome-shell|gjs|plasmashell|cinnamon)/.test(program))
    return "it is part of the desktop, so leave out --dbus or --notifications";
  const stop = `stop it with \`kill ${pid}\``;
  return program.startsWith("osd")
    ? stop
    : `${stop}, and keep the bus from starting it again with \`osd install --dbus\``;
}

/** `planToReplace` is asked about a program that has the name, and may give the way to end it. */
export async function claimName(
  bus: Bus,
  planToReplace: (pid: number) => Promise<(() => Promise<void>) | undefined>,
): Promise<void> {
  const request = async (flags: number): Promise<boolean> => {
    const [result] = await bus.call(busCall("RequestName", "su", NOTIFICATIONS, flags), NAME_TIMEOUT_MS);
    return result === PRIMARY_OWNER || result === ALREADY_OWNER;
  };
  if (await request(DO_NOT_QUEUE)) return;
  const owner = await notificationOwner(bus);
  const replace = owner && (await planToReplace(owner.pid));
  if (!owner || replace) {
    // In the queue, we get the name the moment that it is free, so the bus cannot start another program in between.
    await request(0);
    await replace?.();
    if (await request(DO_NOT_QUEUE)) return;
  }
  const who = owner
    ? `${owner.program} already takes the notifications; ${howToStop(owner.program, owner.pid)}`
    : "another program had the notifications a moment ago; try again";
  throw new OsdError("command", who);
}
