// The name that a desktop's one notification daemon holds on the session bus.
import { type Bus, BusError, busCall } from "../desktop/dbus/bus.ts";
import { OsdError } from "../system/error.ts";
import { peek } from "../system/runtime.ts";

export const NOTIFICATIONS = "org.freedesktop.Notifications";
const DO_NOT_QUEUE = 4;
const PRIMARY_OWNER = 1;

/** Which program takes notifications, if any does. Asking starts none. */
export async function notificationOwner(bus: Bus): Promise<{ program: string; pid: number } | undefined> {
  const [reply] = await bus.callAll([busCall("GetConnectionUnixProcessID", "s", NOTIFICATIONS)]);
  if (reply instanceof BusError && !reply.errorName.endsWith(".NameHasNoOwner")) throw reply;
  if (!Array.isArray(reply)) return undefined;
  const pid = Number(reply[0]);
  return { program: peek(`/proc/${pid}/comm`)?.trim() || "another program", pid };
}

function howToStop(program: string, pid: number): string {
  if (/^(gnome-shell|gjs|plasmashell|cinnamon)/.test(program)) return "it is part of the desktop, so leave out --dbus";
  const unit = /^(dunst|mako|swaync|fnott|xfce4-notifyd)$/.test(program)
    ? `, and keep it from coming back with \`systemctl --user mask ${program}\``
    : "";
  return `stop it with \`kill ${pid}\`${unit}`;
}

export async function claimName(bus: Bus): Promise<void> {
  const [result] = await bus.call(busCall("RequestName", "su", NOTIFICATIONS, DO_NOT_QUEUE));
  if (result === PRIMARY_OWNER) return;
  const owner = await notificationOwner(bus);
  const who = owner
    ? `${owner.program} already takes the notifications; ${howToStop(owner.program, owner.pid)}`
    : "another program had the notifications a moment ago; try again";
  throw new OsdError("command", who);
}
