// Opening a display blocks until its server answers. A probe finds out first, without blocking, that it does.
import { close, write } from "../system/descriptors.ts";
import { attempt, OsdError } from "../system/error.ts";
import { nextEvent, onReadable } from "../system/loop.ts";
import { env } from "../system/paths.ts";
import type { DisplayProtocol } from "./open.ts";
import { connectToCompositor, inWaylandSession } from "./wayland/address.ts";
import { DISPLAY } from "./wayland/protocol.ts";
import { encode } from "./wayland/wire.ts";
import { connectToServer } from "./x11/address.ts";
import { hello } from "./x11/setup.ts";

function greetWayland(): number {
  const { fd } = connectToCompositor();
  write(fd, encode(DISPLAY.id, DISPLAY.sync, [DISPLAY.id + 1]));
  return fd;
}

function greetX11(display: string): number {
  const { fd, cookie } = connectToServer(display);
  write(fd, hello(cookie));
  return fd;
}

const prefersWayland = (backend: DisplayProtocol | undefined): boolean =>
  backend ? backend === "wayland" : inWaylandSession();

/** Connects to the server that `openDisplay` would try first. Undefined where there is none to probe. */
function greet(backend: DisplayProtocol | undefined): number | undefined {
  const x11 = backend === "wayland" ? undefined : env("DISPLAY");
  if (!prefersWayland(backend)) return x11 ? greetX11(x11) : undefined;
  // An inherited connection can be used only once.
  if (env("WAYLAND_SOCKET")) return undefined;
  const wayland = attempt(greetWayland);
  const fd = wayland instanceof OsdError && x11 ? attempt(() => greetX11(x11)) : wayland;
  if (fd instanceof OsdError) throw wayland;
  return fd;
}

/** For messages. */
export const expectedDisplay = (backend: DisplayProtocol | undefined): string =>
  prefersWayland(backend) ? "the Wayland compositor" : `the X display ${env("DISPLAY")}`;

/** Calls `open` once the display's server answers, however long that takes. Throws at once if it has no socket. */
export async function whenDisplayAnswers<T>(
  backend: DisplayProtocol | undefined,
  open: () => T | Promise<T>,
): Promise<T> {
  const fd = greet(backend);
  if (fd === undefined) return open();
  try {
    await nextEvent((callback) => onReadable(fd, callback), Number.POSITIVE_INFINITY);
    return await open();
  } finally {
    // Not sooner, because an X server resets when its last client leaves.
    close(fd);
  }
}
