// Any window manager on X11. i3 is asked through its socket, which knows more than the root window's properties.
import { attempt, OsdError } from "../../system/error.ts";
import type { Cancel } from "../../system/loop.ts";
import { followI3Mode, followI3Workspaces } from "../i3/source.ts";
import type { DesktopSource, Follow, KeyboardLayout, OnWorkspaces } from "../workspace.ts";
import { followKeyboard, readKeyboard } from "../xkb.ts";
import { Properties } from "./properties.ts";
import { followX11Title } from "./title.ts";
import { readDesktops, WORKSPACE_ATOMS } from "./workspaces.ts";

function followWorkspaces(x11: string, onChange: OnWorkspaces): Cancel {
  let ewmh: { close(): void } | undefined;
  const stopI3 = followI3Workspaces(
    { x11 },
    (workspaces) => {
      ewmh?.close();
      ewmh = undefined;
      onChange(workspaces);
    },
    () => {
      const opened = ewmh ?? attempt(() => new Properties(x11, WORKSPACE_ATOMS, (x) => onChange(readDesktops(x))));
      if (opened instanceof OsdError) onChange([]);
      else ewmh = opened;
    },
  );
  return () => {
    stopI3();
    ewmh?.close();
  };
}

function layoutOn(x11: string): Follow<KeyboardLayout> {
  return (onChange, onError) => {
    let before: { name: string; keymap: string } | undefined;
    return followKeyboard(x11, (state) => {
      if (state instanceof OsdError) return onError(state.message);
      const [name, keymap] = [state.layouts[state.layout] ?? "", state.layouts.join("\n")];
      const cause = keymap !== before?.keymap ? "initial" : state.followsFocus ? "focus" : "switch";
      if (name !== before?.name || cause === "initial") onChange({ name, count: state.layouts.length, cause });
      before = { name, keymap };
    });
  };
}

export function x11Source(x11: string): DesktopSource {
  return {
    name: "X11",
    workspaces: (onChange) => followWorkspaces(x11, onChange),
    title: (onChange) => followX11Title(x11, onChange),
    layout: layoutOn(x11),
    async nextLayout() {
      await readKeyboard(x11, 1);
    },
    mode: (onChange) => followI3Mode({ x11 }, onChange),
  };
}
