// Any compositor with ext-workspace-v1 or wlr-foreign-toplevel-management, such as labwc, Wayfire and river.
import { Connection } from "../../display/wayland/connection.ts";
import { type Interface, Registry } from "../../display/wayland/registry.ts";
import type { Cancel } from "../../system/loop.ts";
import { keepConnected } from "../sockets.ts";
import type { DesktopSource, Follow } from "../workspace.ts";
import { readTitles } from "./titles.ts";
import { readWorkspaces } from "./workspaces.ts";

type Reader<Value> = (wayland: Connection, registry: Registry, onChange: (value: Value) => void) => void;

/** Each has a connection of its own, so that the display's carries none of these events. */
function following<Value>(protocol: Interface, what: string, none: Value, read: Reader<Value>): Follow<Value> {
  return (onChange, onError) => {
    const open = (onLost: () => void): Cancel => {
      const wayland = new Connection(onLost);
      const registry = new Registry(wayland);
      wayland.sync(() => {
        if (registry.offers(protocol)) return read(wayland, registry, onChange);
        cancel();
        onError(`the compositor does not report ${what} (it lacks ${protocol})`);
      });
      wayland.channel.listen();
      wayland.channel.flushOrDefer();
      return () => wayland.channel.close();
    };
    const cancel = keepConnected(open, () => onChange(none));
    return cancel;
  };
}

export const wlrSource: DesktopSource = {
  name: "the compositor",
  workspaces: following("ext_workspace_manager_v1", "workspaces", [], readWorkspaces),
  title: following("zwlr_foreign_toplevel_manager_v1", "titles", "", readTitles),
};
