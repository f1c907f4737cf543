import { loadBackend } from "#load-backend";
import { kindInfo } from "../settings/commands.ts";
import type { Backend, Context } from "./backend.ts";

/** A control's back ends in the order to try them. With a device asked for, only those that can be told one. */
export async function openBackends(context: Context): Promise<Backend[]> {
  const backends: Backend[] = [];
  for (const settings of context.control.backends)
    backends.push((await loadBackend(kindInfo(settings.kind).file)).open(settings, context));
  return context.device === undefined ? backends : backends.filter((backend) => backend.devices);
}
