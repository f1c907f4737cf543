import type { BackendKind } from "../settings/commands.ts";
import type { Backend, Context, Open } from "./backend.ts";

const KINDS: Record<BackendKind, () => Promise<{ open: Open }>> = {
  command: () => import("./backends/command.ts"),
  pulse: () => import("./backends/pulse.ts"),
  sysfs: () => import("./backends/sysfs.ts"),
  ddcutil: () => import("./backends/ddcutil.ts"),
  mpris: () => import("./backends/mpris.ts"),
  mprisVolume: () => import("./backends/mpris.ts"),
  playerctl: () => import("./backends/playerctl.ts"),
  xkb: () => import("./backends/xkb.ts"),
  layout: () => import("./backends/layout.ts"),
  powerProfiles: () => import("./backends/power-profiles.ts"),
  battery: () => import("./backends/battery.ts"),
};

/** A control's back ends in the order to try them. With a device asked for, only those that can be told one. */
export async function openBackends(context: Context): Promise<Backend[]> {
  const backends: Backend[] = [];
  for (const settings of context.control.backends)
    backends.push((await KINDS[settings.kind]()).open(settings, context));
  return context.device === undefined ? backends : backends.filter((backend) => backend.devices);
}
