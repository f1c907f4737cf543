import type { Size } from "../render/box.ts";
import { attempt, OsdError } from "../system/error.ts";
import { env } from "../system/paths.ts";
import { NoAnswer } from "../system/socket.ts";
import { type Display, type DisplayEvents, NoLayerShell } from "./display.ts";
import { PngDisplay, type PngTarget } from "./png.ts";
import { inWaylandSession } from "./wayland/address.ts";
import { openWayland, type WaylandOptions } from "./wayland/display.ts";
import { openX11 } from "./x11/display.ts";

export type DisplayProtocol = "x11" | "wayland";

export interface DisplayChoice extends WaylandOptions {
  backend?: DisplayProtocol;
  /** Draws a PNG file, and needs no server. */
  png?: PngTarget;
  screen?: Size;
}

const DEFAULT_SCREEN: Size = { width: 1920, height: 1080 };

export function openDisplay({ backend, png, screen, ...options }: DisplayChoice, events: DisplayEvents): Display {
  if (png !== undefined) return new PngDisplay(screen ?? DEFAULT_SCREEN, png);
  if (backend === "wayland") return openWayland(events, options);
  if (backend === "x11") return openX11(events);
  if (!inWaylandSession()) {
    if (env("DISPLAY")) return openX11(events);
    throw new OsdError("display", "no display: neither WAYLAND_DISPLAY nor DISPLAY is set");
  }
  const wayland = attempt(() => openWayland(events, options));
  if (!(wayland instanceof OsdError)) return wayland;
  // A compositor that has stalled may well have layer shell.
  if (wayland instanceof NoAnswer) throw wayland;
  const xwayland = attempt(() => openX11(events));
  if (!(xwayland instanceof OsdError)) return xwayland;
  const message = `${wayland.message}, and XWayland cannot stand in (${xwayland.message})`;
  throw wayland instanceof NoLayerShell ? new NoLayerShell(message) : new OsdError("display", message);
}
