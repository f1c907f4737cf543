// A panel's window, which the window manager manages and keeps other windows clear of.
import { type Box, box, intersect, isEmpty } from "../../render/box.ts";
import type { Frame, Role } from "../display.ts";
import type { Layout } from "./monitors.ts";
import { putImage } from "./pixels.ts";
import { pointerMask } from "./pointer.ts";
import { ATOM } from "./requests.ts";
import { createWindow, placeOf, type WindowContext } from "./window.ts";

type Edge = NonNullable<Role["panel"]>["edge"];

const ALL_DESKTOPS = 0xffffffff;
const [WM_HINTS, WM_NORMAL_HINTS, WM_SIZE_HINTS] = [35, 40, 41];
/** The flag for the input field, which says no. */
const NEVER_FOCUS = [1, 0, 0, 0, 0, 0, 0, 0, 0];
/** The user's own place and size, a least and a greatest size, and a gravity. */
const FIXED_PLACE = 1 | 2 | 16 | 32 | 512;
const STATIC_GRAVITY = 10;

/**
 * The twelve numbers of _NET_WM_STRUT_PARTIAL. They count from the root's edge, so there are none where that would take
 * in another monitor, unless `edgeOnly` says that the window manager reads nothing from them but the edge.
 */
function strutOf(place: Box, edge: Edge, own: Box, { screen, monitors }: Layout, edgeOnly: boolean): number[] {
  const [top, bottom] = edge === "top" ? [0, own.y] : [own.y + own.height, screen.box.height];
  const beyond = box(place.x, top, place.width, bottom - top);
  if (!edgeOnly && monitors.some((monitor) => !isEmpty(intersect(monitor.box, beyond)))) return [];
  const span = [place.x, place.x + place.width - 1];
  return edge === "top"
    ? [0, 0, place.y + place.height, 0, 0, 0, 0, 0, ...span, 0, 0]
    : [0, 0, 0, screen.box.height - place.y, 0, 0, 0, 0, 0, 0, ...span];
}

export class Dock {
  /** 0 while it is hidden. */
  id = 0;
  private readonly context: WindowContext;
  private readonly role: Role;
  private readonly edge: Edge;
  private readonly pixmap: number;
  private placement = "";

  constructor(context: WindowContext, role: Role, edge: Edge) {
    this.context = context;
    this.role = role;
    this.edge = edge;
    this.pixmap = context.x.newId();
  }

  present(frame: Frame, layout: Layout, manager: string): void {
    const { x, setup, gc } = this.context;
    const place = placeOf(frame);
    // i3 docks a window with no strut by its distance from the top of the desktop, which is wrong on a lower monitor.
    const strut = strutOf(place, this.edge, frame.monitor.box, layout, manager === "i3");
    const placement = JSON.stringify([place, strut]);
    if (placement === this.placement) {
      const { damage } = frame;
      if (isEmpty(damage)) return;
      putImage(x, setup, this.pixmap, gc, frame.bitmap, damage);
      x.send("ChangeWindowAttributes", this.id, { backgroundPixmap: this.pixmap });
      x.send("ClearArea", this.id, damage.x, damage.y, damage.width, damage.height, 0);
      return;
    }
    // Window managers choose a dock's monitor and edge when they first see it, so a new place takes a new window.
    this.hide();
    this.placement = placement;
    x.send("CreatePixmap", this.pixmap, setup.root, setup.visual.depth, place.width, place.height);
    putImage(x, setup, this.pixmap, gc, frame.bitmap, box(0, 0, place.width, place.height));
    const attributes = { backgroundPixmap: this.pixmap, eventMask: pointerMask(this.role) };
    this.id = createWindow(this.context, "osd-panel", place, attributes);
    this.describe(place, strut);
    x.send("MapWindow", this.id);
  }

  hide(): void {
    if (!this.id) return;
    this.context.x.send("DestroyWindow", this.id);
    this.context.x.send("FreePixmap", this.pixmap);
    this.id = 0;
    this.placement = "";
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
