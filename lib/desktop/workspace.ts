// What each window manager or compositor provides. window-manager.ts chooses among the sources.
import type { Cancel } from "../system/loop.ts";

export interface Workspace {
  name: string;
  /** Its monitor, by name or by a point on it. Absent where a workspace spans all of them. */
  monitor?: string | { x: number; y: number };
  focused: boolean;
  /** On screen, with the focus or without. */
  visible: boolean;
  urgent: boolean;
  /** Known to hold no window. */
  empty: boolean;
  /** A scratchpad that lies over the others. `show` toggles it, so the wheel skips it. */
  special?: boolean;
  show(): void;
}

export type OnWorkspaces = (workspaces: Workspace[]) => void;

export interface KeyboardLayout {
  /** XKB's long name, such as "English (US)". */
  name: string;
  /** How many layouts there are to switch between, where that is known. */
  count?: number;
  /** "initial" is the first report, or a new keymap. "focus" is a window that has its own layout getting the focus. */
  cause: "initial" | "switch" | "focus";
}

/** A binding mode of i3 or sway, or a submap of Hyprland. */
export interface BindingMode {
  /** Empty for the default mode. */
  name: string;
  /** The user's config says that the name is Pango markup. */
  markup: boolean;
}

export const DEFAULT_MODE: BindingMode = { name: "", markup: false };

/** Reports the present value, then each change. `onError` gets the reason why no value will come. */
export type Follow<Value> = (onChange: (value: Value) => void, onError: (reason: string) => void) => Cancel;

/** A source leaves out what its desktop does not have. */
export interface DesktopSource {
  /** For messages, such as "Hyprland". */
  name: string;
  workspaces?: Follow<Workspace[]>;
  title?: Follow<string>;
  layout?: Follow<KeyboardLayout>;
  mode?: Follow<BindingMode>;
  nextLayout?(): Promise<void>;
  focusedMonitor?(): Promise<string | undefined>;
}
