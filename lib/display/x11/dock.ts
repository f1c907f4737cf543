// A panel's window, which the window manager manages and keeps other windows clear of.
import { type Box, box, intersect, isEmpty } from "../../render/box.ts";
import type { Frame, Role } from "../display.ts";
import type { MonitorLayout } from "./monitors.ts";
import { pointerMask } from "./pointer.ts";
import { ATOM } from "./requests.ts";
import { Backing, createWindow, placeOf, setBackground, type WindowContext } from "./window.ts";

const ALL_DESKTOPS = 0xffffffff;
const [WM_HINTS, WM_NORMAL_HINTS, WM_SIZE_HINTS] = [35, 40, 41];
/** WM_HINTS with the input field set to false. */
const NEVER_FOCUS = [1, 0, 0, 0, 0, 0, 0, 0, 0];
/** WM_NORMAL_HINTS flags: user position and size, minimum and maximum size, and gravity. */
const FIXED_PLACE = 1 | 2 | 16 | 32 | 512;
const STATIC_GRAVITY = 10;

export interface Placement {
  place: Box;
  /** The twelve numbers of _NET_WM_STRUT_PARTIAL, or none. */
  strut: number[];
}

/**
 * A strut counts from the root's edge, so there is none where that would take in another monitor. i3 is the exception:
 * it reads only the edge from it, and with none would dock at the wrong edge of a lower monitor.
 */
export function placementOf(
  frame: Frame,
  atTop: boolean,
  { screen, monitors }: MonitorLayout,
  manager: string,
): Placement {
  const [place, own] = [placeOf(frame), frame.monitor.box];
  const [top, bottom] = atTop ? [0, own.y] : [own.y + own.height, screen.box.height];
  const beyond = box(place.x, top, place.width, bottom - top);
  if (manager !== "i3" && monitors.some((other) => !isEmpty(intersect(other.box, beyond)))) return { place, strut: [] };
  const span = [place.x, place.x + place.width - 1];
  const strut = atTop
    ? [0, 0, place.y + place.height, 0, 0, 0, 0, 0, ...span, 0, 0]
    : [0, 0, 0, screen.box.height - place.y, 0, 0, 0, 0, 0, 0, ...span];
  return { place, strut };
}

export class Dock {
  readonly id: number;
  readonly placement: Placement;
  private readonly context: WindowContext;
  private readonly backing: Backing;

  constructor(context: WindowContext, role: Role, placement: Placement, first: Frame) {
    // With alpha, since a compositor may start later.
    const format = context.translucent();
    this.context = context;
    this.placement = placement;
    this.backing = new Backing(context, format);
    this.backing.upload(first);
    const attributes = { backgroundPixmap: this.backing.id, eventMask: pointerMask(role) };
    this.id = createWindow(context, format, "osd-panel", placement.place, attributes);
    this.describe(placement.place, placement.strut);
    context.x.send("MapWindow", this.id);
  }

  present(frame: Frame): void {
    this.backing.copyTo(this.id, this.backing.upload(frame));
    setBackground(this.context.x, this.id, this.backing.id);
  }

  destroy(): void {
    this.context.x.free("DestroyWindow", this.id);
    this.backing.free();
  }

  private describe({ x: left, y: top, width, height }: Box, strut: number[]): void {
    const { x, atoms } = this.context;
    const own = x.atoms(["_NET_WM_DESKTOP", "_NET_WM_STATE", "_NET_WM_STATE_STICKY"])();
    const set = (name: number, type: number, words: number[]): void =>
      x.send("ChangeProperty", 0, this.id, name, type, 32, words);
    const sizes = [width, height, width, height, width, height];
    set(atoms._NET_WM_WINDOW_TYPE, ATOM.atom, [atoms._NET_WM_WINDOW_TYPE_DOCK]);
    set(own._NET_WM_DESKTOP, ATOM.cardinal, [ALL_DESKTOPS]);
    set(own._NET_WM_STATE, ATOM.atom, [own._NET_WM_STATE_STICKY]);
    set(WM_HINTS, WM_HINTS, NEVER_FOCUS);
    set(WM_NORMAL_HINTS, WM_SIZE_HINTS, [FIXED_PLACE, left, top, ...sizes, ...Array(8).fill(0), STATIC_GRAVITY]);
    if (strut.length === 0) return;
    set(atoms._NET_WM_STRUT_PARTIAL, ATOM.cardinal, strut);
    set(atoms._NET_WM_STRUT, ATOM.cardinal, strut.slice(0, 4));
  }
}
