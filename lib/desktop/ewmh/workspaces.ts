import { decodeBytes } from "../../input/decode.ts";
import type { Workspace } from "../workspace.ts";
import type { Properties } from "./properties.ts";

export const WORKSPACE_ATOMS = [
  "_NET_NUMBER_OF_DESKTOPS",
  "_NET_CURRENT_DESKTOP",
  "_NET_DESKTOP_NAMES",
  "_NET_DESKTOP_VIEWPORT",
  "_NET_CLIENT_LIST",
  "_NET_WM_DESKTOP",
  "_NET_WM_STATE",
  "_NET_WM_STATE_DEMANDS_ATTENTION",
  "WM_HINTS",
] as const;

const URGENCY_HINT = 256;
const MAX_DESKTOPS = 100;

export function readDesktops<More extends string>(x: Properties<More | (typeof WORKSPACE_ATOMS)[number]>): Workspace[] {
  const [count, current, viewports, clients, names] = [
    x.numbers(x.root, "_NET_NUMBER_OF_DESKTOPS"),
    x.numbers(x.root, "_NET_CURRENT_DESKTOP"),
    x.numbers(x.root, "_NET_DESKTOP_VIEWPORT"),
    x.numbers(x.root, "_NET_CLIENT_LIST"),
    x.bytes(x.root, "_NET_DESKTOP_NAMES"),
  ];
  const windows = clients()
    .map((window) => ({
      desktop: x.numbers(window, "_NET_WM_DESKTOP"),
      state: x.numbers(window, "_NET_WM_STATE"),
      hints: x.numbers(window, "WM_HINTS"),
    }))
    .map(({ desktop, state, hints }) => ({
      desktop: desktop()[0],
      urgent: ((hints()[0] ?? 0) & URGENCY_HINT) !== 0 || state().includes(x.atoms._NET_WM_STATE_DEMANDS_ATTENTION),
    }));
  // Mutter names no current desktop until the first switch.
  const [labels, corners, [focused = 0]] = [decodeBytes(names()).split("\0"), viewports(), current()];
  // Managers that give each monitor its own desktops, such as bspwm, say which by the viewport.
  const perMonitor = corners.some((value, index) => value !== corners[index % 2]);
  return Array.from({ length: Math.min(count()[0] ?? 0, MAX_DESKTOPS) }, (_, index) => ({
    name: labels[index] || String(index + 1),
    monitor: perMonitor ? { x: corners[2 * index] ?? 0, y: corners[2 * index + 1] ?? 0 } : undefined,
    focused: index === focused,
    visible: index === focused,
    urgent: windows.some(({ desktop, urgent }) => urgent && desktop === index),
    empty: !windows.some(({ desktop }) => desktop === index),
    show: () => x.request("_NET_CURRENT_DESKTOP", index),
  }));
}
