import type { Connection } from "./connection.ts";

const NAMES = [
  "SCREEN_RESOURCES",
  "UTF8_STRING",
  "WM_WINDOW_ROLE",
  "_COMPTON_SHADOW",
  "_NET_ACTIVE_WINDOW",
  "_NET_CURRENT_DESKTOP",
  "_NET_SUPPORTING_WM_CHECK",
  "_NET_WM_NAME",
  "_NET_WM_STRUT",
  "_NET_WM_STRUT_PARTIAL",
  "_NET_WM_WINDOW_TYPE",
  "_NET_WM_WINDOW_TYPE_DOCK",
  "_NET_WM_WINDOW_TYPE_NOTIFICATION",
  "_NET_WORKAREA",
] as const;

export type Atoms = Record<(typeof NAMES)[number], number>;

/** The atoms that every display needs, asked for together. */
export const askAtoms = (x: Connection): (() => Atoms) => x.atoms(NAMES);
