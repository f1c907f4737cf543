import { env } from "../../system/paths.ts";
import type { Role } from "../display.ts";
import type { Connection } from "./connection.ts";
import { COMPOSITOR, LAYER_SHELL, LAYER_SURFACE, SURFACE } from "./protocol.ts";

/** The compositor's objects that surfaces are made with. */
export interface Shell {
  wayland: Connection;
  compositor: number;
  shm: number;
  layerShell: number;
  /** 0 where the compositor has none. */
  viewporter: number;
  namespace: string;
}

export const onKWin = (): boolean => env("XDG_CURRENT_DESKTOP")?.split(":").includes("KDE") === true;

/** KWin has no layer rules; it takes the namespace for a window type, and one that it does not know for an application. */
export function namespaceFor({ namespace }: Shell, { panel, onPointer }: Role): string {
  const kwin = onKWin();
  if (panel) return kwin ? "dock" : `${namespace}-panel`;
  if (onPointer) return kwin ? "notification" : `${namespace}-notice`;
  return kwin ? "on-screen-display" : namespace;
}

/**
 * A new surface ends KWin's Show Desktop, unless its client also has a surface of the type "desktop". This makes one
 * that is never shown, and returns how to destroy it.
 */
export function joinKWinDesktop({ wayland, compositor, layerShell }: Shell, output: number): () => void {
  const surface = wayland.create(compositor, COMPOSITOR.createSurface);
  const where = [surface, output, LAYER_SHELL.backgroundLayer, "desktop"];
  const layer = wayland.create(layerShell, LAYER_SHELL.getLayerSurface, where);
  return () => {
    wayland.destroy(layer, LAYER_SURFACE.destroy);
    wayland.destroy(surface, SURFACE.destroy);
  };
}
