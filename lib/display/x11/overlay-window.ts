// An overlay's window: unmanaged, and cut to the shape of its picture unless a compositor blends it.
import { type Box, box, inset, isEmpty, NO_BOX, sameBox, sameSize } from "../../render/box.ts";
import { CUT_CLEAR } from "../../render/scene.ts";
import type { Frame, Role } from "../display.ts";
import { changedRows, countOf, type Outline, outlineOf, type Strip, split, staysInside, stripOf } from "./outline.ts";
import { pair } from "./pixels.ts";
import { pointerMask } from "./pointer.ts";
import { ATOM } from "./requests.ts";
import { Backing, createWindow, type PixelFormat, placeOf, setBackground, type WindowContext } from "./window.ts";

/** picom rounds and blurs any window unless its user has made a rule, which other compositors leave to the window. */
export type Compositor = "none" | "picom" | "other";

const SET_CLIP_RECTANGLES = 59;
const SHAPE_RECTANGLES = 1;
const [SET, UNION, INTERSECT, SUBTRACT] = [0, 1, 2, 3];
const [BOUNDING, INPUT] = [0, 2];
const IN_ROWS = 3;
const [ABOVE, BELOW] = [0, 1];
const FAR = 32767;
/** A server takes a few milliseconds to test this many pairs of rectangles. */
const MAX_QUICK_PAIRS = 4e6;
const STRIPS = 16;
/** A clear margin, so that picom's rounded corners, up to a radius of 80 pixels, miss the picture. */
const PICOM_MARGIN = 24;

export class OverlayWindow {
  readonly id: number;
  readonly role: Role;
  readonly compositor: Compositor;
  private readonly context: WindowContext;
  private readonly format: PixelFormat;
  private readonly backing: Backing;
  private readonly margin: number;
  private place: Box = NO_BOX;
  private outline: Outline = [];
  private cutoff = 0;

  constructor(context: WindowContext, role: Role, compositor: Compositor) {
    const { x, shape, atoms } = context;
    this.context = context;
    this.role = role;
    this.compositor = compositor;
    this.format = compositor === "none" ? context.plain() : context.translucent();
    this.margin = compositor === "picom" && shape ? PICOM_MARGIN : 0;
    this.backing = new Backing(context, this.format, this.margin);
    const attributes = { overrideRedirect: 1, eventMask: pointerMask(role) };
    const id = createWindow(context, this.format, "osd", box(0, 0, 1, 1), attributes);
    this.id = id;
    x.send("ChangeProperty", 0, id, atoms.WM_WINDOW_ROLE, ATOM.string, 8, role.level ? "level" : "text");
    x.send("ChangeProperty", 0, id, atoms._NET_WM_WINDOW_TYPE, ATOM.atom, 32, [atoms._NET_WM_WINDOW_TYPE_NOTIFICATION]);
    // picom would draw a square shadow around text and round corners.
    x.send("ChangeProperty", 0, id, atoms._COMPTON_SHADOW, ATOM.cardinal, 32, [0]);
    if (!role.onPointer) this.shape(SET, [], INPUT);
  }

  /** Returns whether the frame is costly for the server. */
  present(frame: Frame): boolean {
    const { x, shape } = this.context;
    const [before, place] = [this.place, placeOf(frame)];
    const damage = this.backing.upload(frame);
    const outline = this.outlineOf(frame, damage);
    const changed = outline === this.outline ? undefined : changedRows(this.outline, outline);
    const stays = sameBox(before, place);
    this.place = place;
    this.outline = outline;
    if (stays && !changed) {
      if (isEmpty(damage)) return false;
      this.backing.copyTo(this.id, damage);
      this.setBackground(this.backing.id);
      return false;
    }
    this.setBackground(0);
    if (isEmpty(before) || !shape || this.compositor !== "none") {
      if (changed) this.shape(SET, outline);
      this.configure();
      if (isEmpty(before)) x.send("MapWindow", this.id);
    } else {
      const [top, bottom] = changed ?? [place.height, place.height];
      const anchored = before.x === place.x && before.y === place.y;
      const from = anchored ? Math.min(top, before.height, place.height) : 0;
      this.reshape(stripOf(outline, from, stays ? bottom : place.height));
    }
    this.repaint();
    return countOf(outline) ** 2 > MAX_QUICK_PAIRS;
  }

  /** Puts it just above another top-level window; with none, under all of them. */
  stackAbove(sibling: number | undefined): void {
    const mapped = !isEmpty(this.place);
    if (mapped) this.setBackground(0);
    this.context.x.send("ConfigureWindow", this.id, sibling ? { sibling, stackMode: ABOVE } : { stackMode: BELOW });
    if (mapped) this.repaint();
  }

  destroy(): void {
    this.context.x.free("DestroyWindow", this.id);
    this.backing.free();
  }

  /** Returns the current outline where the frame cannot have changed it. */
  private outlineOf({ bitmap, cutoff: wanted }: Frame, damage: Box): Outline {
    if (!this.context.shape || this.compositor === "other") return this.outline;
    const cutoff = this.compositor === "none" ? wanted : CUT_CLEAR;
    const comparable = cutoff === this.cutoff && sameSize(bitmap, this.place);
    this.cutoff = cutoff;
    return comparable && staysInside(bitmap, cutoff, damage, this.outline) ? this.outline : outlineOf(bitmap, cutoff);
  }

  /**
   * Changes the shape of a window that the server itself clips. To fill in what a new shape uncovers, the server tries
   * each uncovered rectangle against each visible one, which for a page of text stalls every other program. Covering
   * is free, though, and with no background it alters no pixel, so the rows that change are first covered whole.
   */
  private reshape(rows: Strip): void {
    const { top, bottom, rectangles } = rows;
    const { width, height } = this.place;
    this.shape(UNION, [0, top, FAR, (bottom < height ? bottom : FAR) - top]);
    this.configure();
    if (countOf(rectangles) * countOf(this.outline) <= MAX_QUICK_PAIRS) {
      // The new picture is drawn over the old one, and then the rest is cut away.
      this.sendRectangles(SET_CLIP_RECTANGLES, IN_ROWS, [this.format.gc, 0], rectangles);
      this.backing.copyTo(this.id, box(0, top, width, bottom - top));
      this.context.x.send("ChangeGC", this.format.gc, { clipMask: 0 });
      this.shape(INTERSECT, [0, 0, FAR, top, ...rectangles, 0, bottom, FAR, height - bottom]);
      return;
    }
    // A thin strip at a time is uncovered, as one rectangle, and covered again by its part of the new picture.
    for (const strip of split(rows, countOf(rectangles) / STRIPS)) {
      this.shape(SUBTRACT, [0, strip.top, FAR, strip.bottom - strip.top]);
      this.shape(UNION, strip.rectangles);
      this.backing.copyTo(this.id, box(0, strip.top, width, strip.bottom - strip.top));
    }
  }

  private configure(): void {
    this.context.x.send("ConfigureWindow", this.id, { ...inset(this.place, -this.margin) });
  }

  private repaint(): void {
    this.backing.copyTo(this.id, box(0, 0, this.place.width, this.place.height));
    this.setBackground(this.backing.id);
  }

  /** With 0 the server does not paint what is uncovered, which for a complex shape is slow. */
  private setBackground(backgroundPixmap: number): void {
    setBackground(this.context.x, this.id, backgroundPixmap);
  }

  private shape(operation: number, outline: Outline, kind: number = BOUNDING): void {
    const { setup, shape } = this.context;
    if (!shape) return;
    const perRequest = ((setup.maxRequestBytes - 16) >> 3) * 4;
    for (let start = 0; start === 0 || start < outline.length; start += perRequest) {
      const words = [(start ? UNION : operation) | (kind << 8), this.id, pair(this.margin, this.margin)];
      this.sendRectangles(shape.opcode, SHAPE_RECTANGLES, words, outline.slice(start, start + perRequest));
    }
  }

  private sendRectangles(opcode: number, detail: number, words: number[], rectangles: Outline): void {
    const data = this.context.x.sendRaw(opcode, detail, words, rectangles.length * 2);
    new Uint16Array(data.buffer, data.byteOffset, rectangles.length).set(rectangles);
  }
}
