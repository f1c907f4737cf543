// Finds the control socket of the Wayland compositor that this process shows on.
import { listFolder } from "../system/files.ts";
import { env } from "../system/paths.ts";
import { listenerAt, waylandDisplay } from "../system/runtime.ts";

export interface Compositor {
  kind: "hyprland" | "niri" | "sway";
  /** The socket. For Hyprland, the folder that holds its two sockets. */
  path: string;
}

/** Hyprland is probed by its event socket, because it stalls on a connection that brings no request. */
const ownerOf = ({ kind, path }: Compositor): number | undefined =>
  listenerAt(kind === "hyprland" ? `${path}/.socket2.sock` : path);

function namedByEnvironment(runtime: string | undefined): Compositor[] {
  const signature = env("HYPRLAND_INSTANCE_SIGNATURE");
  const paths = [
    ["hyprland", signature && runtime && `${runtime}/hypr/${signature}`],
    // Before 0.40.
    ["hyprland", signature && `/tmp/hypr/${signature}`],
    ["niri", env("NIRI_SOCKET")],
    ["sway", env("SWAYSOCK")],
    ["sway", env("I3SOCK")],
  ] as const;
  return paths.flatMap(([kind, path]) => (path ? [{ kind, path }] : []));
}

function foundIn(runtime: string): Compositor[] {
  return listFolder(runtime).flatMap((name): Compositor[] => {
    const path = `${runtime}/${name}`;
    if (name === "hypr") return listFolder(path).map((each) => ({ kind: "hyprland", path: `${path}/${each}` }));
    if (/^niri\..*\.sock$/.test(name)) return [{ kind: "niri", path }];
    return /^sway-ipc\..*\.sock$/.test(name) ? [{ kind: "sway", path }] : [];
  });
}

/**
 * A service manager may pass on none of the variables, or those of an earlier session, and a nested compositor inherits
 * its parent's. So a socket that belongs to the process behind our display comes first.
 */
export function findCompositor(): Compositor | undefined {
  const [runtime, display] = [env("XDG_RUNTIME_DIR"), waylandDisplay()];
  const named = namedByEnvironment(runtime);
  const owner = display && listenerAt(display.startsWith("/") ? display : `${runtime}/${display}`);
  const isOurs = (compositor: Compositor): boolean => ownerOf(compositor) === owner;
  const ours = owner ? (named.find(isOurs) ?? (runtime ? foundIn(runtime) : []).find(isOurs)) : undefined;
  return ours ?? named.find((compositor) => ownerOf(compositor) !== undefined);
}
