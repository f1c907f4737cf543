import { type Box, sameSize } from "../../render/box.ts";
import type { Warn } from "../../system/error.ts";
import type { Frame, Monitor, Role, Surface } from "../display.ts";
import { inPixels } from "./placement.ts";
import type { Pointers } from "./pointer.ts";
import type { Swapchain } from "./swapchain.ts";

/** What a surface needs of its display. */
export interface SurfaceOwner {
  /** Undefined for a monitor that has gone. */
  outputOf(monitor: Monitor): number | undefined;
  openSwapchain(output: number, role: Role): Swapchain;
  pointers(): Pointers;
  /** Redraws everything on the display after `delay` ms. */
  changed(delay: number): void;
  onConfigure(unasked: boolean): void;
  isStalled(): boolean;
  flush(): void;
  warn: Warn;
}

const REOPEN_DELAY_MS = 100;
/** A surface that is closed sooner than this was refused. After so many in a row, we wait for something new to show. */
const [REFUSAL_MS, MAX_REFUSALS] = [1000, 3];

/** Keeps one layer surface for as long as an overlay stays on one output. */
export class WaylandSurface implements Surface {
  private readonly owner: SurfaceOwner;
  private readonly role: Role;
  private open: { swapchain: Swapchain; output: number; monitor: Monitor } | undefined;
  private refusals = 0;

  constructor(owner: SurfaceOwner, role: Role) {
    this.owner = owner;
    this.role = role;
  }

  /** Only its size can be known, and places are measured from its corner. */
  workArea(monitor: Monitor): Box {
    const free = this.swapchainOn(monitor)?.freeOn(monitor);
    return { ...(free ? inPixels(free, monitor) : monitor.box), x: 0, y: 0 };
  }

  present(frame: Frame): void {
    // A swapchain that was closed as the work area was measured is not asked for twice.
    (frame.workArea ? this.open?.swapchain : this.swapchainOn(frame.monitor))?.present(frame);
    // The frame is drawn again when the stall ends, and is pending until then.
    if (this.owner.isStalled()) this.role.onFrame?.("sent");
    this.owner.flush();
  }

  hide(): void {
    this.dropSwapchain();
    this.owner.flush();
  }

  private dropSwapchain(): void {
    if (!this.open) return;
    if (this.role.onPointer) this.owner.pointers().targets.delete(this.open.swapchain.layer.surface);
    this.open.swapchain.destroy();
    this.open = undefined;
  }

  private swapchainOn(monitor: Monitor): Swapchain | undefined {
    const { owner, role, open } = this;
    const output = owner.outputOf(monitor);
    // A new mode or scale outdates what the swapchain has measured.
    const fits = open && open.monitor.scale === monitor.scale && sameSize(open.monitor.box, monitor.box);
    if (fits && open.output === output && !open.swapchain.layer.closed) return open.swapchain;
    this.dropSwapchain();
    if (output === undefined || owner.isStalled()) return undefined;
    const swapchain = owner.openSwapchain(output, role);
    this.open = { swapchain, output, monitor };
    this.follow(swapchain, monitor);
    return swapchain;
  }

  private follow(swapchain: Swapchain, monitor: Monitor): void {
    const { owner } = this;
    const { layer } = swapchain;
    const { onPointer } = this.role;
    const openedAt = performance.now();
    let { free } = layer;
    layer.onClosed = () => {
      this.refusals = performance.now() - openedAt < REFUSAL_MS ? this.refusals + 1 : 0;
      if (this.refusals < MAX_REFUSALS) owner.changed(REOPEN_DELAY_MS);
      else owner.warn(`the Wayland compositor closes every surface that we open on ${monitor.name}, so nothing shows`);
    };
    layer.onConfigure = (unasked) => {
      if (!free || !layer.free || !sameSize(free, layer.free)) owner.changed(0);
      free = layer.free;
      swapchain.refit();
      owner.onConfigure(unasked);
    };
    if (layer.closed) layer.onClosed();
    else if (!free && !owner.isStalled())
      owner.warn(`the Wayland compositor has given our surface no size on ${monitor.name}, so nothing shows yet`);
    if (!onPointer) return;
    owner.pointers().targets.set(layer.surface, {
      scale: monitor.scale,
      deliver: (action, unitsX, unitsY) => {
        if (!swapchain.shown) return;
        const { frame, placement } = swapchain.shown;
        const x = frame.x - placement.padX + Math.floor(unitsX * monitor.scale);
        const y = frame.y - placement.padY + Math.floor(unitsY * monitor.scale);
        onPointer({ ...action, x, y, monitor: frame.monitor });
      },
    });
  }
}
