// Workspaces and the focused title, from whichever window manager runs now.
import { attempt, OsdError } from "../system/error.ts";
import { after, type Cancel } from "../system/loop.ts";
import { env } from "../system/paths.ts";
import { Properties } from "./ewmh/properties.ts";
import { followX11Title } from "./ewmh/title.ts";
import { readDesktops, WORKSPACE_ATOMS } from "./ewmh/workspaces.ts";
import { followI3Title } from "./i3/title.ts";
import { followI3Workspaces } from "./i3/workspaces.ts";
import type { OnWorkspaces } from "./workspace.ts";

/** i3 is usually back from a restart by then, so nothing flickers. */
const RESTART_MS = 200;

/** A Wayland compositor takes the display with it when it ends, so its socket is tried once. */
function compositorSocket(): string {
  const path = env("SWAYSOCK") ?? env("I3SOCK");
  if (path === undefined) throw new OsdError("display", "on Wayland this needs sway, and SWAYSOCK is not set");
  return path;
}

/** By i3's socket while the root window names one that answers, else by EWMH. A new manager changes the root. */
function followX11Workspaces(display: string, onChange: OnWorkspaces): Cancel {
  let leaveI3: Cancel | undefined;
  const properties = new Properties(display, [...WORKSPACE_ATOMS, "I3_SOCKET_PATH"], (x) => {
    const path = x.bytes(x.root, "I3_SOCKET_PATH")().toString();
    if (path && !leaveI3) {
      const followed = attempt(() =>
        followI3Workspaces(path, onChange, () => {
          leaveI3 = after(RESTART_MS, () => {
            leaveI3 = undefined;
            x.lookSoon();
          });
        }),
      );
      if (!(followed instanceof OsdError)) leaveI3 = followed;
    }
    if (!leaveI3) onChange(readDesktops(x));
  });
  return () => {
    leaveI3?.();
    properties.close();
  };
}

/** `x11` is the X display's name, or nothing on Wayland. */
export function followWorkspaces(x11: string | undefined, onChange: OnWorkspaces): Cancel {
  return x11
    ? followX11Workspaces(x11, onChange)
    : followI3Workspaces(compositorSocket(), onChange, () => onChange([]));
}

export function followTitle(x11: string | undefined, onChange: (title: string) => void): Cancel {
  return x11 ? followX11Title(x11, onChange) : followI3Title(compositorSocket(), onChange, () => onChange(""));
}
