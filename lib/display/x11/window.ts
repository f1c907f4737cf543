import { type Box, box, isEmpty, NO_BOX, sameBox, sameSize } from "../../render/box.ts";
import type { Frame } from "../display.ts";
import type { Connection, Extension } from "./connection.ts";
import { BOUNDING_SHAPE, INPUT_SHAPE, outlineOf, putImage, setShape } from "./pixels.ts";
import { ATOM } from "./requests.ts";
import type { Setup } from "./setup.ts";

export interface WindowContext {
  x: Connection;
  setup: Setup;
  shape: Extension | undefined;
  colormap: number;
  /** Name, type, bits and value of each property that a window starts with. */
  properties: [number, number, number, string | number[]][];
}

export const WINDOW_CLASS = "osd\0osd\0";
const INPUT_OUTPUT = 1;
const ABOVE = 0;

/** Asks for the atoms now, and gives the properties when called. */
export function windowProperties(x: Connection): () => WindowContext["properties"] {
  const [name, utf8, type, notification, shadow] = [
    x.atom("_NET_WM_NAME"),
    x.atom("UTF8_STRING"),
    x.atom("_NET_WM_WINDOW_TYPE"),
    x.atom("_NET_WM_WINDOW_TYPE_NOTIFICATION"),
    x.atom("_COMPTON_SHADOW"),
  ];
  return () => [
    [ATOM.class, ATOM.string, 8, WINDOW_CLASS],
    [ATOM.name, ATOM.string, 8, "osd"],
    [name(), utf8(), 8, "osd"],
    [type(), ATOM.atom, 32, [notification()]],
    // picom would draw a square shadow around text and round corners.
    [shadow(), ATOM.cardinal, 32, [0]],
  ];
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

  constructor(context: WindowContext) {
    const { x, setup, shape, colormap } = context;
    this.context = context;
    this.id = x.newId();
    this.gc = x.newId();
    this.pixmap = x.newId();
    const attributes = { borderPixel: 0, overrideRedirect: 1, colormap };
    x.send(
      "CreateWindow",
      this.id,
      setup.root,
      0,
      0,
      1,
      1,
      0,
      setup.visual.depth,
      INPUT_OUTPUT,
      setup.visual.id,
      attributes,
    );
    x.send("CreateGC", this.gc, this.id, { graphicsExposures: 0 });
    for (const [name, type, bits, value] of context.properties)
      x.send("ChangeProperty", 0, this.id, name, type, bits, value);
    if (shape) setShape(x, setup, shape.opcode, this.id, INPUT_SHAPE, []);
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
    this.context.x.send("UnmapWindow", this.id);
    this.mapped = false;
  }
}
