import type { Monitor } from "../display/display.ts";
import { chooseMonitors, unknownMonitor } from "../overlay/monitors.ts";
import type { Stage } from "../overlay/stage.ts";
import { quote } from "../system/error.ts";
import type { MonitorNames } from "./settings.ts";

/** For each entry, the first of its names that is plugged in. */
export function monitorsFor(wanted: readonly MonitorNames[], { display, warn }: Stage): readonly Monitor[] {
  const all = display.monitors();
  if (wanted.length === 0 || !display.live) return all;
  const chosen = wanted.flatMap((names) => {
    const name = names.find((each) => !unknownMonitor(each, display));
    return name === undefined ? [] : chooseMonitors(name, display);
  });
  const primary = all.find((monitor) => monitor.primary) ?? all[0];
  if (chosen.length || !primary) return chosen;
  warn(`no monitor ${wanted.flat().map(quote).join(" or ")}; using ${primary.name}`);
  return [primary];
}
