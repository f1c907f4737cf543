import type { Size } from "../render/box.ts";
import { attempt, OsdError } from "../system/error.ts";
import { replaceFile } from "../system/files.ts";
import { env } from "../system/paths.ts";
import type { Display, DisplayEvents } from "./display.ts";
import { PngDisplay } from "./png.ts";
import { openWayland } from "./wayland/display.ts";
import { openX11 } from "./x11/display.ts";

export type Backend = "x11" | "wayland";

export interface DisplayChoice {
  backend?: Backend;
  /** Draws into this PNG file, or hands the file's bytes to this function, and needs no server. */
  png?: string | ((bytes: Uint8Array) => void);
  screen?: Size;
}

const DEFAULT_SCREEN: Size = { width: 1920, height: 1080 };

export function openDisplay({ backend, png, screen }: DisplayChoice, events: DisplayEvents): Display {
  if (png !== undefined) {
    const save = typeof png === "string" ? (bytes: Uint8Array): void => replaceFile(png, bytes) : png;
    return new PngDisplay(screen ?? DEFAULT_SCREEN, save);
  }
  if (backend === "wayland") return openWayland(events);
  if (backend === "x11" || (env("DISPLAY") && !env("WAYLAND_DISPLAY"))) return openX11(events);
  if (!env("WAYLAND_DISPLAY")) {
    throw new OsdError("display", "no display: neither WAYLAND_DISPLAY nor DISPLAY is set");
  }
  const wayland = attempt(() => openWayland(events));
  if (!(wayland instanceof OsdError)) return wayland;
  const xwayland = attempt(() => openX11(events));
  if (!(xwayland instanceof OsdError)) return xwayland;
  throw new OsdError("display", `${wayland.message}, and XWayland cannot stand in (${xwayland.message})`);
}
