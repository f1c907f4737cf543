import type { Display, LocateOptions, Monitor } from "../display/display.ts";
import { OsdError, quote } from "../system/error.ts";

/** A name, a number from 1, one of `MONITOR_WORDS`, or a test that each monitor may pass. */
export type MonitorChoice = string | ((monitor: Monitor) => boolean);

const MONITOR_WORDS = ["active", "pointer", "primary", "all", "screen"] as const;

function named(choice: string, monitors: readonly Monitor[]): Monitor | undefined {
  const byName = monitors.find((monitor) => monitor.name.toLowerCase() === choice.toLowerCase());
  return byName ?? (/^\d+$/.test(choice) ? monitors[Number(choice) - 1] : undefined);
}

/** A monitor that has been unplugged gives way to the active one. */
export function chooseMonitors(choice: MonitorChoice, display: Display, options?: LocateOptions): readonly Monitor[] {
  const monitors = display.monitors();
  if (typeof choice === "function") return monitors.filter(choice);
  const word = choice.toLowerCase();
  if (word === "all") return monitors;
  const fixed = word === "primary" ? monitors.find((monitor) => monitor.primary) : named(choice, monitors);
  const monitor = fixed ?? display.locate(word === "pointer" || word === "screen" ? word : "active", options);
  return monitor ? [monitor] : [];
}

/** The error for a choice that matches no monitor. */
export function unknownMonitor(choice: string, display: Display): OsdError | undefined {
  const monitors = display.monitors();
  if (!display.live || MONITOR_WORDS.some((word) => word === choice.toLowerCase()) || named(choice, monitors))
    return undefined;
  const real = monitors.map((monitor, index) => `${monitor.name} (${index + 1})`);
  return new OsdError("argument", `no monitor ${quote(choice)}; choose from ${[...real, ...MONITOR_WORDS].join(", ")}`);
}

/** Size and place as X writes them, scale, and whether it is the primary one. */
export function describeMonitor({ box, scale, primary }: Monitor): string[] {
  const signed = (value: number): string => (value < 0 ? `${value}` : `+${value}`);
  return [
    `${box.width}x${box.height}${signed(box.x)}${signed(box.y)}`,
    `scale ${Number(scale.toFixed(3))}`,
    primary ? "primary" : "",
  ];
}
