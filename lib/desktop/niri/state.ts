// niri's event stream starts with the whole state, and then sends only what changes.
import { type Fields, fieldsOf, listOfFields, stringOf } from "../json.ts";
import type { Keyboard } from "../layout-tracker.ts";
import type { Workspace } from "../workspace.ts";

export type NiriChange = "workspaces" | "title" | "focus" | "keymap" | "layout";

const numberOf = (value: unknown): number => (typeof value === "number" ? value : 0);

export class NiriState {
  private workspaceList: Fields[] = [];
  private readonly titles = new Map<unknown, string>();
  private focusedWindow: unknown;
  private layoutNames: unknown[] = [];
  private layoutIndex = 0;

  get title(): string {
    return this.titles.get(this.focusedWindow) ?? "";
  }

  /** niri has one layout for all keyboards. */
  get keyboard(): Keyboard | undefined {
    const name = stringOf(this.layoutNames[this.layoutIndex]);
    return name === undefined ? undefined : { id: "", name, count: this.layoutNames.length };
  }

  /** `focus` gets the id of the workspace to switch to. */
  workspaces(focus: (id: unknown) => void): Workspace[] {
    return this.workspaceList.map((fields) => ({
      name: stringOf(fields.name) ?? String(numberOf(fields.idx)),
      monitor: stringOf(fields.output),
      focused: fields.is_focused === true,
      visible: fields.is_active === true,
      urgent: fields.is_urgent === true,
      empty: typeof fields.active_window_id !== "number",
      // With `workspace-auto-back-and-forth`, asking for the current workspace would leave it.
      show: () => fields.is_focused !== true && focus(fields.id),
    }));
  }

  /** Applies one line of the stream, and says what it changed. An unknown event changes nothing. */
  apply(message: unknown): NiriChange | undefined {
    const [name, body] = Object.entries(fieldsOf(message))[0] ?? [];
    const event = fieldsOf(body);
    switch (name) {
      case "WorkspacesChanged":
        this.workspaceList = listOfFields(event.workspaces).sort((a, b) => numberOf(a.idx) - numberOf(b.idx));
        return "workspaces";
      case "WorkspaceActivated":
        return this.activate(event.id, event.focused === true);
      case "WorkspaceUrgencyChanged":
        return this.updateWorkspace(event.id, { is_urgent: event.urgent });
      case "WorkspaceActiveWindowChanged":
        return this.updateWorkspace(event.workspace_id, { active_window_id: event.active_window_id });
      case "WindowsChanged":
        this.titles.clear();
        this.focusedWindow = undefined;
        for (const window of listOfFields(event.windows)) this.updateWindow(window);
        return "title";
      case "WindowOpenedOrChanged":
        return this.updateWindow(fieldsOf(event.window));
      case "WindowClosed":
        this.titles.delete(event.id);
        return "title";
      case "WindowFocusChanged":
        this.focusedWindow = event.id;
        return "focus";
      case "KeyboardLayoutsChanged": {
        const { names, current_idx } = fieldsOf(event.keyboard_layouts);
        [this.layoutNames, this.layoutIndex] = [Array.isArray(names) ? names : [], numberOf(current_idx)];
        return "keymap";
      }
      case "KeyboardLayoutSwitched":
        this.layoutIndex = numberOf(event.idx);
        return "layout";
      default:
        return undefined;
    }
  }

  private activate(id: unknown, focused: boolean): NiriChange | undefined {
    const activated = this.workspaceList.find((workspace) => workspace.id === id);
    if (!activated) return undefined;
    for (const workspace of this.workspaceList) {
      if (workspace.output === activated.output) workspace.is_active = workspace === activated;
      if (focused) workspace.is_focused = workspace === activated;
    }
    return "workspaces";
  }

  private updateWorkspace(id: unknown, fields: Fields): NiriChange {
    Object.assign(this.workspaceList.find((workspace) => workspace.id === id) ?? {}, fields);
    return "workspaces";
  }

  private updateWindow({ id, title, is_focused }: Fields): NiriChange {
    const hadFocus = this.focusedWindow === id;
    this.titles.set(id, stringOf(title) ?? "");
    if (hadFocus === (is_focused === true)) return "title";
    this.focusedWindow = hadFocus ? undefined : id;
    return "focus";
  }
}
