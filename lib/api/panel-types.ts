// What a program that draws a panel itself gets to see. Lengths are pixels at scale 1, and colours are "#rrggbbaa".

export interface PanelOptions {
  /** The monitor whose workspaces are listed. Without it they all are. */
  monitor?: string;
  /** A config file with controls of your own, or with limits for the built-in ones. */
  config?: string;
  /** Gets the faults of the file and of its programs. */
  onWarning?: (message: string) => void;
}

export type PanelButton = "left" | "middle" | "right" | "up" | "down";

/** One piece of a component: a workspace, a block of a status line, or all of a clock. */
export interface PanelCell {
  readonly text: string;
  /** Whether `text` is Pango markup. */
  readonly markup: boolean;
  readonly foreground: string;
  readonly background: string | undefined;
  /** The name of one of osd's icons or of the icon theme's, or an image's path. */
  readonly icon: string | undefined;
  /** The share that the icon shows, from 0 to 1. */
  readonly level: number | undefined;
  /** Does what that button or that step of the wheel does in `osd panel`. */
  click(button?: PanelButton): void;
}

export type PanelBackground = { readonly color: string } | { readonly image: string };

export interface PanelBorder {
  readonly height: number;
  readonly color: string;
}

export interface PanelComponent {
  /** Its `name` in the file, in lower case; else "text" or "command". */
  readonly name: string;
  /** The texts of its cells, with a space between them. Empty while it has nothing to show. */
  readonly text: string;
  readonly cells: readonly PanelCell[];
  readonly background: PanelBackground;
  readonly border: PanelBorder;
  /** A minimum. */
  readonly width: number;
  readonly padding: number;
  readonly offsetX: number;
  readonly offsetY: number;
  /** Best first; sizes are points. A font with no name is the usual one. */
  readonly fonts: readonly { readonly name: string | undefined; readonly size: number }[];
}

/** A panel at one moment. */
export interface PanelState {
  readonly height: number;
  readonly position: "top" | "bottom";
  readonly background: PanelBackground;
  readonly border: PanelBorder;
  /** For each monitor that the file asks for, its name and then its fallbacks. */
  readonly monitors: readonly (readonly string[])[];
  readonly left: readonly PanelComponent[];
  readonly center: readonly PanelComponent[];
  readonly right: readonly PanelComponent[];
}
