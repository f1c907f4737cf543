// Workspaces, the focused title, the keyboard layout and the binding mode, from whichever desktop runs.
// Each function takes `x11`: the X display's name, or undefined on Wayland.
import { inWaylandSession } from "../display/wayland/address.ts";
import { attempt, OsdError } from "../system/error.ts";
import type { Cancel } from "../system/loop.ts";
import { env } from "../system/paths.ts";
import { bindScope } from "../system/scope.ts";
import { findCompositor } from "./compositor.ts";
import type { BindingMode, DesktopSource, Follow, KeyboardLayout, Workspace } from "./workspace.ts";

/**
 * Reports the present value, then each change, never before it returns. If the desktop has no such thing, `onError` is
 * called once instead.
 */
type FollowDesktop<Value> = (
  x11: string | undefined,
  onChange: (value: Value) => void,
  onError: (error: OsdError) => void,
) => Cancel;

/** The `x11` argument for a caller that has opened no display. */
export const sessionX11 = (): string | undefined => (inWaylandSession() ? undefined : env("DISPLAY"));

/** Only the source that this desktop uses is loaded. */
async function loadSource(x11: string | undefined): Promise<DesktopSource> {
  if (x11) return (await import("./ewmh/source.ts")).x11Source(x11);
  const compositor = findCompositor();
  switch (compositor?.kind) {
    case "hyprland":
      return (await import("./hyprland/source.ts")).hyprlandSource(compositor.path);
    case "niri":
      return (await import("./niri/source.ts")).niriSource(compositor.path);
    case "sway":
      return (await import("./i3/source.ts")).swaySource(compositor.path);
    default:
      return (await import("./wlr/source.ts")).wlrSource;
  }
}

function follower<Value>(
  what: string,
  pick: (source: DesktopSource) => Follow<Value> | undefined,
): FollowDesktop<Value> {
  return (x11, onChange, onError) => {
    const fail = (reason: string): void => onError(new OsdError("display", reason));
    const start = (source: DesktopSource): void => {
      const follow = pick(source);
      const started = follow && attempt(() => follow(onChange, fail));
      if (!started) fail(`${source.name} does not report ${what}`);
      else if (started instanceof OsdError) onError(started);
      else cancel = started;
    };
    let cancel: Cancel | undefined;
    let cancelled = false;
    // The import may settle while another feature's callback runs.
    void loadSource(x11).then(bindScope((source) => cancelled || start(source)));
    return () => {
      cancelled = true;
      cancel?.();
    };
  };
}

export const followWorkspaces: FollowDesktop<Workspace[]> = follower("workspaces", (source) => source.workspaces);
export const followTitle: FollowDesktop<string> = follower("titles", (source) => source.title);
export const followLayout: FollowDesktop<KeyboardLayout> = follower("the keyboard layout", (source) => source.layout);
export const followMode: FollowDesktop<BindingMode> = follower("binding modes", (source) => source.mode);

export async function nextLayout(x11: string | undefined): Promise<void> {
  const source = await loadSource(x11);
  if (!source.nextLayout) throw new OsdError("display", `${source.name} does not let programs switch the layout`);
  await source.nextLayout();
}

/** The name of the monitor that has the focus, such as "DP-2". Rejects if there is no display. */
export async function focusedMonitor(x11: string | undefined): Promise<string | undefined> {
  const source = await loadSource(x11);
  if (source.focusedMonitor) return source.focusedMonitor();
  const { openDisplay } = await import("../display/open.ts");
  const ignore = (): void => undefined;
  const display = openDisplay({ backend: x11 ? "x11" : undefined }, { onChange: ignore, onLost: ignore, warn: ignore });
  try {
    return display.locate("active")?.name;
  } finally {
    display.close();
  }
}
