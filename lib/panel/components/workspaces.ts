import { followWorkspaces } from "../../desktop/window-manager.ts";
import type { Workspace } from "../../desktop/workspace.ts";
import type { Monitor } from "../../display/display.ts";
import { contains } from "../../render/box.ts";
import { CLEAR, type Color, faded } from "../../render/color.ts";
import { color, record } from "../../settings/read.ts";
import { CARD } from "../../widgets/status-style.ts";
import { BUTTON, DIM, FAINT, type Kind, type LiveCell } from "../component.ts";
import { wordsOf } from "../words.ts";

interface Mark {
  foreground?: Color;
  background?: Color;
}

type Marks = Record<"focused" | "visible" | "urgent", Mark>;

const mark = record<Mark>({ foreground: color, background: color });

/** Where none belongs to it, as in a picture for a file, a monitor shows them all. */
function onMonitor(workspaces: Workspace[], { name, box }: Monitor): Workspace[] {
  const own = workspaces.filter(({ monitor }) =>
    typeof monitor === "object" ? contains(box, monitor.x, monitor.y) : monitor === name,
  );
  return own.length ? own : workspaces;
}

function colorsOf(workspace: Workspace, marks: Marks, foreground: Color): Pick<LiveCell, "color" | "pill"> {
  const marked = (chosen: Mark, usual: Color) => ({ color: chosen.foreground, pill: chosen.background ?? usual });
  if (workspace.focused) return marked(marks.focused, foreground);
  if (workspace.urgent) return marked(marks.urgent, CARD.alert);
  if (workspace.visible) return marked(marks.visible, faded(foreground, 0.19));
  return { color: faded(foreground, workspace.empty ? FAINT : DIM), pill: CLEAR };
}

function cellsOf(workspaces: Workspace[], marks: Marks, foreground: Color): LiveCell[] {
  const shown = workspaces.findIndex((workspace) => workspace.visible);
  return workspaces.map((workspace) => ({
    ...wordsOf(workspace.name),
    ...colorsOf(workspace, marks, foreground),
    gap: 3,
    onClick({ button }) {
      if (button === BUTTON.left) workspace.show();
      else if (button === BUTTON.up) workspaces[shown - 1]?.show();
      else if (button === BUTTON.down) workspaces[shown + 1]?.show();
    },
  }));
}

export const workspaces: Kind<Marks> = {
  keys: { focused: mark, visible: mark, urgent: mark },
  defaults: { focused: {}, visible: {}, urgent: {} },
  start: (marks, host) =>
    followWorkspaces(
      host.x11,
      (all) => host.show((monitor, foreground) => cellsOf(onMonitor(all, monitor), marks, foreground)),
      (error) => {
        host.warn(`${host.name} stays empty: ${error.message}`);
        host.show(() => []);
      },
    ),
};
