import { type Box, box, isEmpty, moved, NO_BOX, outerPixels, type Size, sameSize, union } from "../../render/box.ts";
import { createBitmap, drawBitmap } from "../../render/pixels.ts";
import type { Frame } from "../display.ts";
import { SharedBuffer } from "./buffer.ts";
import type { Connection } from "./connection.ts";
import { type Placement, placementOf } from "./placement.ts";
import { COMPOSITOR, LAYER_SHELL, LAYER_SURFACE, REGION, SURFACE, VIEWPORT, VIEWPORTER } from "./protocol.ts";

export interface Shell {
  wayland: Connection;
  compositor: number;
  shm: number;
  layerShell: number;
  /** 0 where the compositor has none. */
  viewporter: number;
}

const MAX_BUFFERS = 2;

/** One layer surface on one output. It keeps the newest frame until the compositor is ready for it. */
export class Layer {
  /** The output that the compositor has put it on. */
  enteredOutput = 0;
  closed = false;
  private readonly shell: Shell;
  private readonly surface: number;
  private readonly layer: number;
  private readonly viewport: number;
  private buffers: SharedBuffer[] = [];
  private frame: Frame | undefined;
  private damage: Box = NO_BOX;
  private dirty = false;
  private sentPlacement = "";
  private requested: Size = NO_BOX;
  private configured: Size | undefined;
  private awaitingFrame = false;

  /** `output` 0 leaves the choice to the compositor. */
  constructor(shell: Shell, output: number, onClosed: () => void) {
    const { wayland, compositor, layerShell, viewporter } = shell;
    this.shell = shell;
    this.surface = wayland.create(compositor, COMPOSITOR.createSurface, [], (opcode, args) => {
      if (opcode === SURFACE.onEnter) this.enteredOutput = args.uint();
    });
    const nowhere = wayland.create(compositor, COMPOSITOR.createRegion);
    wayland.send(this.surface, SURFACE.setInputRegion, nowhere);
    wayland.destroy(nowhere, REGION.destroy);
    this.viewport = viewporter && wayland.create(viewporter, VIEWPORTER.getViewport, [this.surface]);
    const role = [this.surface, output, LAYER_SHELL.overlayLayer, "osd"];
    this.layer = wayland.create(layerShell, LAYER_SHELL.getLayerSurface, role, (opcode, args) => {
      if (opcode === LAYER_SURFACE.onConfigure)
        this.configure(args.uint(), { width: args.uint(), height: args.uint() });
      else {
        this.destroy();
        onClosed();
      }
    });
  }

  present(frame: Frame): void {
    const first = this.frame === undefined;
    this.frame = frame;
    this.damage = union(this.damage, frame.damage);
    this.dirty = true;
    if (first) {
      this.place(placementOf(frame));
      this.shell.wayland.send(this.surface, SURFACE.commit);
    } else this.commitIfReady();
  }

  destroy(): void {
    if (this.closed) return;
    const { wayland } = this.shell;
    this.closed = true;
    wayland.destroy(this.layer, LAYER_SURFACE.destroy);
    if (this.viewport) wayland.destroy(this.viewport, VIEWPORT.destroy);
    wayland.destroy(this.surface, SURFACE.destroy);
    for (const buffer of this.buffers) buffer.destroy();
  }

  private configure(serial: number, size: Size): void {
    this.shell.wayland.send(this.layer, LAYER_SURFACE.ackConfigure, serial);
    const accepted = { width: size.width || this.requested.width, height: size.height || this.requested.height };
    this.dirty ||= !this.configured || !sameSize(accepted, this.configured);
    this.configured = accepted;
    this.commitIfReady();
  }

  /** Says whether anything changed. */
  private place(placement: Placement): boolean {
    const { wayland } = this.shell;
    const key = JSON.stringify(placement);
    if (key === this.sentPlacement) return false;
    this.sentPlacement = key;
    // Compositors grant the size that we ask for; one that does not says so in its next configure.
    if (this.configured && !sameSize(placement, this.requested)) this.configured = placement;
    this.requested = placement;
    wayland.send(this.layer, LAYER_SURFACE.setSize, placement.width, placement.height);
    wayland.send(this.layer, LAYER_SURFACE.setAnchor, placement.anchor);
    wayland.send(this.layer, LAYER_SURFACE.setMargin, ...placement.margins);
    wayland.send(this.layer, LAYER_SURFACE.setExclusiveZone, placement.exclusiveZone);
    return true;
  }

  private freeBuffer(size: Size): { buffer: SharedBuffer; fresh: boolean } {
    const free = this.buffers.filter((buffer) => !buffer.busy);
    const reusable = free.find((buffer) => sameSize(buffer, size));
    if (reusable) return { buffer: reusable, fresh: false };
    for (const buffer of free) buffer.destroy();
    const buffer = new SharedBuffer(this.shell.wayland, this.shell.shm, size, () => this.commitIfReady());
    this.buffers = [...this.buffers.filter((other) => other.busy), buffer];
    return { buffer, fresh: true };
  }

  private commitIfReady(): void {
    const { frame, surface } = this;
    const { wayland } = this.shell;
    const allBusy = this.buffers.filter((buffer) => buffer.busy).length >= MAX_BUFFERS;
    if (!frame || !this.dirty || !this.configured || this.awaitingFrame || allBusy || this.closed) return;
    const { scale } = frame.monitor;
    const placement = placementOf(frame);
    const replaced = this.place(placement);
    const { width, height } = this.configured;
    const { buffer, fresh } = this.freeBuffer({ width: Math.round(width * scale), height: Math.round(height * scale) });
    const exact = sameSize(buffer, frame.bitmap) && !placement.padX && !placement.padY;
    const picture = exact ? frame.bitmap : createBitmap(buffer.width, buffer.height);
    if (!exact) drawBitmap(picture, frame.bitmap, placement.padX, placement.padY);
    buffer.fill(picture.pixels);
    if (this.viewport) wayland.send(this.viewport, VIEWPORT.setDestination, width, height);
    else wayland.send(surface, SURFACE.setBufferScale, scale);
    const changed = moved(this.damage, placement.padX, placement.padY);
    const damage =
      fresh || replaced || isEmpty(changed)
        ? box(0, 0, width, height)
        : outerPixels(box(changed.x / scale, changed.y / scale, changed.width / scale, changed.height / scale));
    wayland.send(surface, SURFACE.attach, buffer.id, 0, 0);
    wayland.send(surface, SURFACE.damage, damage.x, damage.y, damage.width, damage.height);
    wayland.create(surface, SURFACE.frame, [], () => {
      this.awaitingFrame = false;
      this.commitIfReady();
    });
    wayland.send(surface, SURFACE.commit);
    this.awaitingFrame = true;
    this.dirty = false;
    this.damage = NO_BOX;
  }
}
