import { env } from "../../system/paths.ts";
import type { Role } from "../display.ts";
import type { Connection } from "./connection.ts";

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

/** KWin has no layer rules; it takes the namespace for a window type, and one that it does not know for an application. */
export function namespaceFor({ namespace }: Shell, { panel, onPointer }: Role): string {
  const kwin = env("XDG_CURRENT_DESKTOP")?.split(":").includes("KDE");
  if (panel) return kwin ? "dock" : `${namespace}-panel`;
  if (onPointer) return kwin ? "notification" : `${namespace}-notice`;
  return kwin ? "on-screen-display" : namespace;
}
