// What every window manager's client gives.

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
  show(): void;
}

export type OnWorkspaces = (workspaces: Workspace[]) => void;
