import { type Box, box, isEmpty, NO_BOX, sameBox, sameSize } from "../../render/box.ts";
import type { Frame, Role } from "../display.ts";
import type { Atoms } from "./atoms.ts";
import type { Connection, Extension } from "./connection.ts";
import { BOUNDING_SHAPE, INPUT_SHAPE, outlineOf, putImage, setShape } from "./pixels.ts";
import { pointerMask } from "./pointer.ts";
import { ATOM, type Values } from "./requests.ts";
import type { Setup } from "./setup.ts";

export interface WindowContext {
  x: Connection;
  setup: Setup;
  shape: Extension | undefined;
  atoms: Atoms;
  colormap: number;
  /** For drawing in our windows and pixmaps. */
  gc: number;
}

export const WINDOW_CLASS = "osd\0osd\0";
const INPUT_OUTPUT = 1;
const ABOVE = 0;

export const placeOf = ({ monitor, x, y, bitmap }: Frame): Box =>
  box(monitor.box.x + x, monitor.box.y + y, bitmap.width, bitmap.height);

/** A top-level window of the class `osd`, not yet mapped. */
export function createWindow(context: WindowContext, instance: string, place: Box, values: Values): number {
  const { x, setup, atoms, colormap } = context;
  const { root, visual } = setup;
  const id = x.newId();
  const area = [place.x, place.y, place.width, place.height] as const;
  x.send("CreateWindow", id, root, ...area, 0, visual.depth, INPUT_OUTPUT, visual.id, {
    borderPixel: 0,
    colormap,
    ...values,
  });
  x.send("ChangeProperty", 0, id, ATOM.class, ATOM.string, 8, `${instance}\0osd\0`);
  x.send("ChangeProperty", 0, id, ATOM.name, ATOM.string, 8, instance);
  x.send("ChangeProperty", 0, id, atoms._NET_WM_NAME, atoms.UTF8_STRING, 8, instance);
  return id;
}

/** A window whose picture is its background pixmap, so the server repaints it by itself after any Expose. */
export class OverlayWindow {
  readonly id: number;
  private readonly context: WindowContext;
  private readonly gc: number;
  private readonly pixmap: number;
  private place: Box = NO_BOX;
  private outline: number[] = [];
  private mapped = false;

  constructor(context: WindowContext, role: Role) {
    const { x, setup, shape, atoms } = context;
    this.context = context;
    this.gc = context.gc;
    this.pixmap = x.newId();
    this.id = createWindow(context, "osd", box(0, 0, 1, 1), { overrideRedirect: 1, eventMask: pointerMask(role) });
    x.send("ChangeProperty", 0, this.id, atoms._NET_WM_WINDOW_TYPE, ATOM.atom, 32, [
      atoms._NET_WM_WINDOW_TYPE_NOTIFICATION,
    ]);
    // picom would draw a square shadow around text and round corners.
    x.send("ChangeProperty", 0, this.id, atoms._COMPTON_SHADOW, ATOM.cardinal, 32, [0]);
    if (shape && !role.onPointer) setShape(x, setup, shape.opcode, this.id, INPUT_SHAPE, []);
  }

  present(frame: Frame, composited: boolean): void {
    const { x, setup, shape } = this.context;
    const { bitmap, monitor } = frame;
    const whole = box(0, 0, bitmap.width, bitmap.height);
    const place = box(monitor.box.x + frame.x, monitor.box.y + frame.y, bitmap.width, bitmap.height);
    const resized = !sameSize(place, this.place);
    const damage = resized || !this.mapped ? whole : frame.damage;
    if (resized) {
      if (!isEmpty(this.place)) x.send("FreePixmap", this.pixmap);
      x.send("CreatePixmap", this.pixmap, this.id, setup.visual.depth, place.width, place.height);
    }
    if (!isEmpty(damage)) putImage(x, setup, this.pixmap, this.gc, bitmap, damage);
    const outline = composited ? [0, 0, whole.width, whole.height] : outlineOf(bitmap, frame.cutoff);
    const reshaped = outline.length !== this.outline.length || outline.some((value, at) => value !== this.outline[at]);
    const changes = reshaped || !sameBox(place, this.place);
    // No other client sees the window between its new shape and its new picture.
    if (changes) x.send("GrabServer");
    x.send("ChangeWindowAttributes", this.id, { backgroundPixmap: this.pixmap });
    if (reshaped && shape) setShape(x, setup, shape.opcode, this.id, BOUNDING_SHAPE, outline);
    x.send("ConfigureWindow", this.id, changes ? { ...place, stackMode: ABOVE } : { stackMode: ABOVE });
    if (!this.mapped) x.send("MapWindow", this.id);
    else if (!isEmpty(damage)) x.send("ClearArea", this.id, damage.x, damage.y, damage.width, damage.height, 0);
    if (changes) x.send("UngrabServer");
    this.place = place;
    this.outline = outline;
    this.mapped = true;
  }

  raise(): void {
    this.context.x.send("ConfigureWindow", this.id, { stackMode: ABOVE });
  }

  hide(): void {
    this.context.x.send("DestroyWindow", this.id);
    this.context.x.send("FreePixmap", this.pixmap);
  }
}
