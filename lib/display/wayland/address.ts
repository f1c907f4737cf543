// Finds the compositor's socket.
import { O_NONBLOCK, O_RDWR } from "../../system/descriptors.ts";
import { OsdError } from "../../system/error.ts";
import { libc } from "../../system/ffi.ts";
import { descriptorStatus, realPath } from "../../system/files.ts";
import { env } from "../../system/paths.ts";
import { waylandDisplay } from "../../system/runtime.ts";
import { connect, unixAddress } from "../../system/socket.ts";

const DEFAULT_DISPLAY = "wayland-0";
const [F_SETFD, F_SETFL, FD_CLOEXEC] = [2, 4, 1];

export function socketPath(display: string, runtimeFolder: string | undefined): string | undefined {
  const path = display.startsWith("/") ? display : runtimeFolder && `${runtimeFolder}/${display}`;
  return path && (realPath(path) ?? path);
}

/** The connection that the program which started us has made for us. */
function inheritedSocket(): number | undefined {
  const fd = env("WAYLAND_SOCKET") ?? "";
  return /^\d{1,9}$/.test(fd) && descriptorStatus(Number(fd))?.kind === "socket" ? Number(fd) : undefined;
}

/** Whether to try Wayland unasked. A socket that merely exists may be another session's, so `DISPLAY` comes before it. */
export function inWaylandSession(): boolean {
  if (env("WAYLAND_DISPLAY") || inheritedSocket() !== undefined) return true;
  return !env("DISPLAY") && waylandDisplay() !== undefined;
}

export function connectToCompositor(): { fd: number; name: string; path: string | undefined } {
  const inherited = inheritedSocket();
  if (inherited !== undefined) {
    // It serves one client, so neither a second display nor a program that we start may take it.
    delete process.env.WAYLAND_SOCKET;
    const { fcntl } = libc({ fcntl: ["int", "int", "int", "long"] });
    fcntl(inherited, F_SETFD, FD_CLOEXEC);
    fcntl(inherited, F_SETFL, O_RDWR | O_NONBLOCK);
    return { fd: inherited, name: "the Wayland display of WAYLAND_SOCKET", path: undefined };
  }
  const display = env("WAYLAND_DISPLAY") ?? waylandDisplay() ?? DEFAULT_DISPLAY;
  const name = `the Wayland display ${display}`;
  const path = socketPath(display, env("XDG_RUNTIME_DIR"));
  if (!path) throw new OsdError("display", `cannot open ${name}: XDG_RUNTIME_DIR is not set`);
  return { fd: connect([unixAddress(path)], "display", `cannot open ${name}`), name, path };
}
