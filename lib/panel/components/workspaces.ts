import type { Workspace } from "../../desktop/workspace.ts";
import type { Monitor } from "../../display/display.ts";
import { contains } from "../../render/box.ts";
import { CLEAR, type Color, faded } from "../../render/color.ts";
import { flag, key } from "../../settings/read.ts";
import { accentFor, THEME } from "../../widgets/status-style.ts";
import { dimmed } from "../../widgets/theme.ts";
import { cellText } from "../cell-text.ts";
import { BUTTON, type Colors, colors, FAINT, type Kind, type LiveCell, type Loaded } from "../component.ts";

interface Options extends Record<"focused" | "visible" | "urgent", Colors> {
  markup: boolean;
  numbers: boolean;
}

/** "2:web" without its number is "web". A name that is only a number stays. */
const withoutNumber = (name: string): string => name.replace(/^\d+(?::\s*|\s+)(?=\S)/, "");

/** Where none belongs to it, as in a picture for a file, a monitor shows them all. */
function onMonitor(workspaces: Workspace[], { name, box }: Monitor): Workspace[] {
  const own = workspaces.filter(({ monitor }) =>
    typeof monitor === "object" ? contains(box, monitor.x, monitor.y) : monitor === name,
  );
  return own.length ? own : workspaces;
}

function colorsOf(workspace: Workspace, options: Options, foreground: Color): Pick<LiveCell, "color" | "pill"> {
  const withPill = (chosen: Colors, usual: Color) => ({ color: chosen.foreground, pill: chosen.background ?? usual });
  if (workspace.focused) return withPill(options.focused, accentFor(foreground));
  if (workspace.urgent) return withPill(options.urgent, THEME.warning);
  if (workspace.visible) return withPill(options.visible, faded(foreground, 0.19));
  return { color: workspace.empty ? faded(foreground, FAINT) : dimmed(foreground), pill: CLEAR };
}

function cellsOf(workspaces: Workspace[], options: Options, foreground: Color): LiveCell[] {
  const ordinary = workspaces.filter((workspace) => !workspace.special);
  const shown = ordinary.findIndex((workspace) => workspace.visible);
  return workspaces.map((workspace) => ({
    ...cellText(options.numbers ? workspace.name : withoutNumber(workspace.name), options.markup),
    ...colorsOf(workspace, options, foreground),
    gap: 3,
    onClick({ button }) {
      if (button === BUTTON.left) workspace.show();
      else if (button === BUTTON.up) ordinary[shown - 1]?.show();
      else if (button === BUTTON.down) ordinary[shown + 1]?.show();
    },
  }));
}

const load = () => import("../../desktop/window-manager.ts");

export const workspaces: Kind<Options, Loaded<typeof load>> = {
  help: "The workspaces of its monitor. A click switches, and the wheel goes to a neighbour",
  keys: {
    focused: key(colors, "The colours of the workspace with the focus"),
    visible: key(colors, "The colours of one that shows on a monitor without the focus"),
    urgent: key(colors, "The colours of one that asks for attention"),
    markup: key(flag, "Whether names are Pango markup"),
    numbers: key(flag, 'Whether to show the number in a name such as "2:web"'),
  },
  defaults: { focused: {}, visible: {}, urgent: {}, markup: false, numbers: true },
  load,
  start(options, host, { followWorkspaces }) {
    const onWorkspaces = (all: Workspace[]): void =>
      host.show((monitor, foreground) => cellsOf(onMonitor(all, monitor), options, foreground));
    return followWorkspaces(host.x11, onWorkspaces, host.unavailable);
  },
};
