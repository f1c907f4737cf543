import { type Box, box, inset, moved, NO_BOX, outerPixels, type Size, sameSize, union } from "../../render/box.ts";
import { createBitmap, drawBitmap } from "../../render/pixels.ts";
import type { Frame, Monitor, Role } from "../display.ts";
import { SharedBuffer } from "./buffer.ts";
import { Layer } from "./layer.ts";
import { type Placement, placementOf } from "./placement.ts";
import { SURFACE, VIEWPORT, VIEWPORTER } from "./protocol.ts";
import type { Shell } from "./shell.ts";

const MAX_BUFFERS = 2;
const ONE_PIXEL: Size = { width: 1, height: 1 };

const inUnits = ({ x, y, width, height }: Box, scale: number): Box =>
  outerPixels(box(x / scale, y / scale, width / scale, height / scale));

/** The buffers of one layer surface. Keeps the newest frame until the compositor is ready for it. */
export class Swapchain {
  readonly layer: Layer;
  /** The last frame that was sent, and where. */
  shown: { frame: Frame; placement: Placement; size: Size } | undefined;
  private readonly shell: Shell;
  private readonly role: Role;
  private readonly viewport: number;
  private buffers: SharedBuffer[] = [];
  private frame: Frame | undefined;
  private damage: Box = NO_BOX;
  private layout = "";
  private dirty = false;
  private awaitingFrame = false;

  constructor(shell: Shell, output: number, role: Role) {
    const { wayland, viewporter } = shell;
    this.shell = shell;
    this.role = role;
    this.layer = new Layer(shell, output, role);
    this.viewport = viewporter && wayland.create(viewporter, VIEWPORTER.getViewport, [this.layer.surface]);
  }

  /** Clients cannot ask where the focus or the pointer is, so one clear pixel is shown to see which output it enters. */
  findOutput(): number {
    const { layer } = this;
    const { wayland } = this.shell;
    if (!layer.free || layer.closed) return 0;
    layer.ask({ ...ONE_PIXEL, edges: { top: 0, left: 0 }, exclusiveZone: 0 });
    const buffer = this.freeBuffer(ONE_PIXEL);
    buffer.fill(new Uint32Array(1));
    wayland.send(layer.surface, SURFACE.attach, buffer.id, 0, 0);
    wayland.send(layer.surface, SURFACE.commit);
    for (let tries = 0; tries < 4 && !layer.enteredOutput && !layer.closed; tries++) wayland.roundTrip();
    return layer.enteredOutput;
  }

  /** The space that panels leave, in the compositor's units. */
  freeOn({ box: whole, scale }: Monitor): Size {
    const side = (name: keyof Size): number => this.layer.free?.[name] || Math.round(whole[name] / scale);
    return { width: side("width"), height: side("height") };
  }

  present(frame: Frame): void {
    this.frame = frame;
    this.damage = union(this.damage, frame.damage);
    this.dirty = true;
    this.commitIfReady();
  }

  /** Call when the compositor has configured the surface. */
  refit(): void {
    this.dirty ||= this.shown !== undefined && !sameSize(this.shown.size, this.layer.size);
    this.commitIfReady();
  }

  destroy(): void {
    if (this.awaitingFrame) this.role.onFrame?.("dropped");
    if (this.viewport) this.shell.wayland.destroy(this.viewport, VIEWPORT.destroy);
    this.layer.destroy();
    for (const buffer of this.buffers) buffer.destroy();
  }

  private freeBuffer(size: Size): SharedBuffer {
    const free = this.buffers.filter((buffer) => !buffer.busy);
    const reusable = free.find((buffer) => sameSize(buffer, size));
    if (reusable) return reusable;
    for (const buffer of free) buffer.destroy();
    const buffer = new SharedBuffer(this.shell.wayland, this.shell.shm, size, () => this.commitIfReady());
    this.buffers = [...this.buffers.filter((other) => other.busy), buffer];
    return buffer;
  }

  private commitIfReady(): void {
    const { frame, layer } = this;
    const { surface } = layer;
    const { wayland } = this.shell;
    const allBusy = this.buffers.filter((buffer) => buffer.busy).length >= MAX_BUFFERS;
    if (!frame || !this.dirty || !layer.free || this.awaitingFrame || allBusy || layer.closed) return;
    const { bitmap, monitor } = frame;
    const { scale } = monitor;
    const placement = placementOf(frame, this.freeOn(monitor), this.role.panel);
    const { padX, padY } = placement;
    layer.ask(placement);
    const { size } = layer;
    const buffer = this.freeBuffer({ width: Math.round(size.width * scale), height: Math.round(size.height * scale) });
    const exact = sameSize(buffer, bitmap) && !padX && !padY;
    const picture = exact ? bitmap : createBitmap(buffer.width, buffer.height);
    if (!exact) drawBitmap(picture, bitmap, padX, padY);
    buffer.fill(picture.pixels);
    if (this.viewport) wayland.send(this.viewport, VIEWPORT.setDestination, size.width, size.height);
    else wayland.send(surface, SURFACE.setBufferScale, scale);
    if (this.role.onPointer) layer.takeInput(inUnits(box(padX, padY, bitmap.width, bitmap.height), scale));
    // A frame's damage knows nothing of the padding, which a bitmap that moves or shrinks uncovers.
    const layout = JSON.stringify([placement, size, bitmap.width, bitmap.height]);
    const damage =
      layout === this.layout
        ? inset(inUnits(moved(this.damage, padX, padY), scale), Number.isInteger(scale) ? 0 : -1)
        : box(0, 0, size.width, size.height);
    wayland.send(surface, SURFACE.attach, buffer.id, 0, 0);
    // Some compositors draw no frame for a commit without damage, and we would wait for its callback.
    wayland.send(surface, SURFACE.damage, damage.x, damage.y, damage.width || 1, damage.height || 1);
    wayland.create(surface, SURFACE.frame, [], () => {
      this.awaitingFrame = false;
      this.role.onFrame?.("shown");
      this.commitIfReady();
    });
    wayland.send(surface, SURFACE.commit);
    this.shown = { frame, placement, size };
    this.layout = layout;
    this.awaitingFrame = true;
    this.role.onFrame?.("sent");
    this.dirty = false;
    this.damage = NO_BOX;
  }
}
