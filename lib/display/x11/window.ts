// What our overlays and docks have in common: a top-level window, and the pixmap that holds its picture.
import { type Box, box, isEmpty, NO_BOX, type Size, sameSize } from "../../render/box.ts";
import type { Frame } from "../display.ts";
import type { Atoms } from "./atoms.ts";
import type { Connection, Extension } from "./connection.ts";
import { pair, putImage } from "./pixels.ts";
import { ATOM, type Values } from "./requests.ts";
import type { Setup, Visual } from "./setup.ts";

/** A visual, with what it takes to make windows of it and to draw in them. */
export interface PixelFormat {
  visual: Visual;
  colormap: number;
  gc: number;
}

export interface WindowContext {
  x: Connection;
  setup: Setup;
  shape: Extension | undefined;
  atoms: Atoms;
  /** The screen's own format, which the server draws directly. */
  plain(): PixelFormat;
  /** With alpha, where the screen has that. */
  translucent(): PixelFormat;
}

const INPUT_OUTPUT = 1;
const [CHANGE_WINDOW_ATTRIBUTES, COPY_AREA] = [2, 62];
const BACKGROUND_PIXMAP = 1;

export const placeOf = ({ monitor, x, y, bitmap }: Frame): Box =>
  box(monitor.box.x + x, monitor.box.y + y, bitmap.width, bitmap.height);

export function createPixelFormat(x: Connection, root: number, visual: Visual): PixelFormat {
  const [colormap, gc, sample] = [x.newId(), x.newId(), x.newId()];
  x.send("CreateColormap", colormap, root, visual.id, 0);
  x.send("CreatePixmap", sample, root, visual.depth, 1, 1);
  x.send("CreateGC", gc, sample, { graphicsExposures: 0 });
  x.free("FreePixmap", sample);
  return { visual, colormap, gc };
}

/** A top-level window of the class `osd`, not yet mapped. */
export function createWindow(
  context: WindowContext,
  format: PixelFormat,
  instance: string,
  place: Box,
  values: Values,
): number {
  const { x, setup, atoms } = context;
  const { visual, colormap } = format;
  const id = x.newId();
  const area = [place.x, place.y, place.width, place.height] as const;
  const attributes = { borderPixel: 0, colormap, ...values };
  x.send("CreateWindow", id, setup.root, ...area, 0, visual.depth, INPUT_OUTPUT, visual.id, attributes);
  x.send("ChangeProperty", 0, id, ATOM.class, ATOM.string, 8, `${instance}\0osd\0`);
  x.send("ChangeProperty", 0, id, ATOM.name, ATOM.string, 8, instance);
  x.send("ChangeProperty", 0, id, atoms._NET_WM_NAME, atoms.UTF8_STRING, 8, instance);
  return id;
}

/** A server may have copied the pixmap, so this is needed after each change to it. 0 is no background. */
export function setBackground(x: Connection, window: number, pixmap: number): void {
  x.sendRaw(CHANGE_WINDOW_ATTRIBUTES, 0, [window, BACKGROUND_PIXMAP, pixmap]);
}

/** The newest frame, on the server. As a window's background, the server repaints from it with no help from us. */
export class Backing {
  readonly id: number;
  private readonly context: WindowContext;
  private readonly format: PixelFormat;
  private readonly margin: number;
  private size: Size = NO_BOX;

  /** The picture lies `margin` pixels inside the pixmap and its window. */
  constructor(context: WindowContext, format: PixelFormat, margin: number = 0) {
    this.id = context.x.newId();
    this.context = context;
    this.format = format;
    this.margin = margin;
  }

  /** Returns the part of the bitmap that was new. */
  upload({ bitmap, damage }: Frame): Box {
    const { x, setup } = this.context;
    const { id, format, margin } = this;
    const { width, height } = bitmap;
    const resized = !sameSize(bitmap, this.size);
    if (resized) {
      if (!isEmpty(this.size)) x.send("FreePixmap", id);
      x.send("CreatePixmap", id, setup.root, format.visual.depth, width + 2 * margin, height + 2 * margin);
      this.size = { width, height };
    }
    const area = resized ? box(0, 0, width, height) : damage;
    if (!isEmpty(area)) putImage(x, setup, { id, gc: format.gc, visual: format.visual, margin }, bitmap, area);
    return area;
  }

  copyTo(window: number, { x, y, width, height }: Box): void {
    const corner = pair(x + this.margin, y + this.margin);
    this.context.x.sendRaw(COPY_AREA, 0, [this.id, window, this.format.gc, corner, corner, pair(width, height)]);
  }

  free(): void {
    this.context.x.free("FreePixmap", this.id);
  }
}
