import { findCompositor } from "../desktop/compositor.ts";
import { env } from "../system/paths.ts";
import { waylandDisplay } from "../system/runtime.ts";

export type KeySource = { kind: "sway" | "hyprland"; path: string } | { kind: "x11"; display: string };

/**
 * What can give this desktop's keys to the daemon, if anything can. XWayland cannot, since it gets keys only while one
 * of its windows has the focus.
 */
export function findKeySource(): KeySource | undefined {
  const display = env("DISPLAY");
  if (waylandDisplay() === undefined) return display === undefined ? undefined : { kind: "x11", display };
  const compositor = findCompositor();
  return compositor && compositor.kind !== "niri" ? { kind: compositor.kind, path: compositor.path } : undefined;
}
