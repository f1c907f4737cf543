// The two kinds of surface: overlays and panels.
import { type Box, cssSides, insetSides, type Sides } from "../../render/box.ts";
import type { Frame, Monitor, Role, Surface } from "../display.ts";
import { Dock, placementOf } from "./dock.ts";
import type { MonitorLayout } from "./monitors.ts";
import { type Compositor, OverlayWindow } from "./overlay-window.ts";
import type { Pointers } from "./pointer.ts";
import type { WindowContext } from "./window.ts";
import type { WindowTracker } from "./window-tracker.ts";
import { readShellBars } from "./work-area.ts";

/** What a surface needs of its display. */
export interface SurfaceOwner {
  readonly context: WindowContext;
  readonly tracker: WindowTracker;
  readonly pointers: Pointers;
  readonly layout: MonitorLayout;
  readonly compositor: Compositor;
  nextFrameAt: number;
  /** The window manager's name. */
  manager(): string;
}

const MAX_PAUSE_MS = 250;

/** Sends a frame only when the server has finished the one before, so that none pile up there. */
abstract class PacedSurface implements Surface {
  protected readonly owner: SurfaceOwner;
  protected readonly role: Role;
  private finish: (() => void) | undefined;

  constructor(owner: SurfaceOwner, role: Role) {
    this.owner = owner;
    this.role = role;
  }

  present(frame: Frame): void {
    const { owner } = this;
    const { x } = owner.context;
    this.finish?.();
    const { id, costly } = this.draw(frame);
    owner.pointers.follow(this, id, this.role, frame.monitor);
    this.finish = x.fence();
    const sent = performance.now();
    x.channel.flush();
    if (!costly) return;
    // Pausing for as long as the frame took leaves the server time for other clients.
    this.finish();
    owner.nextFrameAt = performance.now() + Math.min(MAX_PAUSE_MS, performance.now() - sent);
  }

  hide(): void {
    this.owner.pointers.forget(this);
    this.remove();
    this.owner.context.x.channel.flush();
  }

  /** Gives the window, and whether the frame is costly for the server. */
  protected abstract draw(frame: Frame): { id: number; costly: boolean };
  protected abstract remove(): void;
}

class OverlaySurface extends PacedSurface {
  private window: OverlayWindow | undefined;

  workArea(monitor: Monitor): Box {
    return this.owner.tracker.workArea(monitor);
  }

  protected draw(frame: Frame): { id: number; costly: boolean } {
    const { context, compositor, tracker } = this.owner;
    if (this.window?.compositor !== compositor) this.remove();
    if (!this.window) {
      this.window = new OverlayWindow(context, this.role, compositor);
      tracker.add(this.window, frame.words);
    }
    return { id: this.window.id, costly: this.window.present(frame) };
  }

  protected remove(): void {
    if (!this.window) return;
    this.window.destroy();
    this.owner.tracker.remove(this.window);
    this.window = undefined;
  }
}

class PanelSurface extends PacedSurface {
  private dock: Dock | undefined;
  private shellBars: Sides = cssSides([0]);

  workArea({ box: whole }: Monitor): Box {
    // The work area leaves out our own strut too, so it is measured only while we have none.
    if (!this.dock) this.shellBars = readShellBars(this.owner.context, this.owner.manager(), whole);
    return insetSides({ ...whole, x: 0, y: 0 }, this.shellBars);
  }

  protected draw(frame: Frame): { id: number; costly: boolean } {
    const { owner, role } = this;
    const placement = placementOf(frame, role.panel?.edge === "top", owner.layout, owner.manager());
    // Window managers choose a dock's monitor and edge when they first see it, so a new place takes a new window.
    if (JSON.stringify(placement) !== JSON.stringify(this.dock?.placement)) this.remove();
    if (this.dock) this.dock.present(frame);
    else this.dock = new Dock(owner.context, role, placement, frame);
    return { id: this.dock.id, costly: false };
  }

  protected remove(): void {
    this.dock?.destroy();
    this.dock = undefined;
  }
}

export function createSurface(owner: SurfaceOwner, role: Role): Surface {
  return role.panel ? new PanelSurface(owner, role) : new OverlaySurface(owner, role);
}
