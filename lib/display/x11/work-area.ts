// The part of each monitor that panels leave free. _NET_WORKAREA alone will not do: it is one rectangle for all
// monitors, and i3 sets none. Nor will struts alone: i3bar counts its own from the monitor's edge, not the root's.
import { type Box, box, cssSides, insetSides, intersect, isEmpty, moved, type Sides } from "../../render/box.ts";
import type { Monitor } from "../display.ts";
import type { MonitorLayout } from "./monitors.ts";
import type { TopLevel } from "./top-levels.ts";
import type { WindowContext } from "./window.ts";

export interface Panels {
  /** A dock that asks for no strut has one of zeros. */
  docks: { box: Box; strut: Sides }[];
  /** The window manager's own idea of the free space, which knows of its margins and built-in bars too. */
  free: Box | undefined;
}

const EDGES = ["top", "bottom", "left", "right"] as const;
/** A window manager may put a frame, and a wrapper inside that, around a panel's window. */
const NESTING = 3;

export function readPanels({ x, setup, atoms }: WindowContext, windows: readonly TopLevel[]): Panels {
  const [areas, desktop] = [x.words(setup.root, atoms._NET_WORKAREA), x.words(setup.root, atoms._NET_CURRENT_DESKTOP)];
  const docks: Panels["docks"] = [];
  let open = windows.map((frame) => ({ frame, id: frame.id }));
  for (let depth = 0; depth < NESTING; depth++) {
    const asked = open.map(({ frame, id }) => ({
      frame,
      struts: [x.words(id, atoms._NET_WM_STRUT_PARTIAL), x.words(id, atoms._NET_WM_STRUT)],
      types: x.words(id, atoms._NET_WM_WINDOW_TYPE),
      inside: x.ask("TranslateCoordinates", frame.id, id, frame.box.width >> 1, frame.box.height >> 1),
    }));
    open = asked.flatMap(({ frame, struts, types, inside }) => {
      const strut = struts.map((words) => words()).find((words) => words.length >= 4);
      const [left = 0, right = 0, top = 0, bottom = 0] = strut ?? [];
      const id = inside()?.child;
      if (!strut && !types().includes(atoms._NET_WM_WINDOW_TYPE_DOCK)) return id ? { frame, id } : [];
      docks.push({ box: frame.box, strut: { left, right, top, bottom } });
      return [];
    });
  }
  const [left = 0, top = 0, width = 0, height = 0] = areas().slice(4 * (desktop()[0] ?? 0));
  return { docks, free: width && height ? box(left, top, width, height) : undefined };
}

/** How far each side of `inner` lies inside the same side of `outer`. */
function gaps(outer: Box, inner: Box): Sides {
  const [left, top] = [inner.x - outer.x, inner.y - outer.y];
  return { left, top, right: outer.width - inner.width - left, bottom: outer.height - inner.height - top };
}

/** Measured from the monitor's corner. */
export function workAreaOf({ box: whole }: Monitor, { screen, monitors }: MonitorLayout, { docks, free }: Panels): Box {
  const taken = cssSides([0]);
  const fromRoot = gaps(screen.box, whole);
  for (const { box: place, strut } of docks) {
    const part = intersect(place, whole);
    if (isEmpty(part)) continue;
    const fromMonitor = gaps(whole, part);
    const asksNothing = EDGES.every((edge) => strut[edge] === 0);
    for (const edge of EDGES) {
      const [along, across] =
        edge === "top" || edge === "bottom" ? (["width", "height"] as const) : (["height", "width"] as const);
      const isBar = asksNothing && fromMonitor[edge] === 0 && part[along] >= whole[along] / 2;
      const asked = isBar ? part[across] : strut[edge];
      const depth = Math.max(strut[edge] - fromRoot[edge], fromMonitor[edge] + Math.min(asked, part[across]));
      if (asked > 0 && depth < whole[across] / 2) taken[edge] = Math.max(taken[edge], depth);
    }
  }
  const clear = insetSides(whole, taken);
  const both = free && monitors.length === 1 ? intersect(clear, free) : clear;
  return moved(isEmpty(both) ? clear : both, -whole.x, -whole.y);
}

/**
 * The depth of the bars that GNOME's or Cinnamon's shell draws on a monitor. They are no windows and cover every dock,
 * and only Mutter's list of each monitor's work area shows them.
 */
export function readShellBars({ x, setup }: WindowContext, manager: string, monitor: Box): Sides {
  const numbers = /GNOME Shell|Mutter/.test(manager) ? x.words(setup.root, x.atom("_GTK_WORKAREAS_D0")())() : [];
  for (let at = 0; at + 4 <= numbers.length; at += 4) {
    const [left = 0, top = 0, width = 0, height = 0] = numbers.slice(at, at + 4);
    const free = intersect(box(left, top, width, height), monitor);
    if (!isEmpty(free)) return gaps(monitor, free);
  }
  return cssSides([0]);
}
