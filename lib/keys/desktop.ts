import { type Compositor, findCompositor } from "../desktop/compositor.ts";
import { env } from "../system/paths.ts";
import { waylandDisplay } from "../system/runtime.ts";

export type KeySource = Compositor | { kind: "x11"; display: string };

/** Who gets this desktop's keys first. XWayland does not count, since it sees keys only while it has the focus. */
export function findKeySource(): KeySource | undefined {
  if (waylandDisplay() !== undefined) return findCompositor();
  const display = env("DISPLAY");
  return display === undefined ? undefined : { kind: "x11", display };
}

/** On X11, i3 may start at any time. */
export function mayReportBindings(): boolean {
  const kind = findKeySource()?.kind;
  return kind !== undefined && kind !== "niri";
}
