// The two kinds of surface, and the way from a window's pointer events back to its surface.
import { type Box, cssSides, insetSides, type Sides } from "../../render/box.ts";
import type { Frame, Monitor, Role, Surface } from "../display.ts";
import { Dock, placementOf } from "./dock.ts";
import type { Layout } from "./monitors.ts";
import type { Neighbours } from "./neighbours.ts";
import { type Compositor, OverlayWindow } from "./overlay-window.ts";
import type { Pointers } from "./pointer.ts";
import type { WindowContext } from "./window.ts";
import { readShellBars } from "./work-area.ts";

/** What a surface needs of its display. */
export interface Host {
  readonly context: WindowContext;
  readonly neighbours: Neighbours;
  readonly pointers: Pointers;
  readonly layout: Layout;
  readonly compositor: Compositor;
  restsUntil: number;
  /** The window manager's name. */
  manager(): string;
}

const LONGEST_REST = 250;

/** Sends a frame only when the server has finished the one before, so that none pile up there. */
abstract class PacedSurface implements Surface {
  protected readonly host: Host;
  protected readonly role: Role;
  private finish: (() => void) | undefined;

  constructor(host: Host, role: Role) {
    this.host = host;
    this.role = role;
  }

  present(frame: Frame): void {
    const { host } = this;
    const { x } = host.context;
    this.finish?.();
    const { id, hard } = this.draw(frame);
    host.pointers.follow(this, id, this.role, frame.monitor);
    this.finish = x.fence();
    const sent = performance.now();
    x.channel.flush();
    if (!hard) return;
    // The server then gets as long again for everybody else.
    this.finish();
    host.restsUntil = performance.now() + Math.min(LONGEST_REST, performance.now() - sent);
  }

  hide(): void {
    this.host.pointers.forget(this);
    this.remove();
    this.host.context.x.channel.flush();
  }

  /** Gives the window, and whether the frame is hard work for the server. */
  protected abstract draw(frame: Frame): { id: number; hard: boolean };
  protected abstract remove(): void;
}

class OverlaySurface extends PacedSurface {
  private window: OverlayWindow | undefined;

  workArea(monitor: Monitor): Box {
    return this.host.neighbours.workArea(monitor);
  }

  protected draw(frame: Frame): { id: number; hard: boolean } {
    const { context, compositor, neighbours } = this.host;
    if (this.window?.compositor !== compositor) this.remove();
    if (!this.window) {
      this.window = new OverlayWindow(context, this.role, compositor);
      neighbours.add(this.window, frame.words);
    }
    return { id: this.window.id, hard: this.window.present(frame) };
  }

  protected remove(): void {
    if (!this.window) return;
    this.window.destroy();
    this.host.neighbours.remove(this.window);
    this.window = undefined;
  }
}

class PanelSurface extends PacedSurface {
  private dock: Dock | undefined;
  private shellBars: Sides = cssSides([0]);

  workArea({ box: whole }: Monitor): Box {
    // The work area leaves out our own strut too, so it is measured only while we have none.
    if (!this.dock) this.shellBars = readShellBars(this.host.context, this.host.manager(), whole);
    return insetSides({ ...whole, x: 0, y: 0 }, this.shellBars);
  }

  protected draw(frame: Frame): { id: number; hard: boolean } {
    const { host, role } = this;
    const placement = placementOf(frame, role.panel?.edge === "top", host.layout, host.manager());
    // Window managers choose a dock's monitor and edge when they first see it, so a new place takes a new window.
    if (JSON.stringify(placement) !== JSON.stringify(this.dock?.placement)) this.remove();
    if (this.dock) this.dock.present(frame);
    else this.dock = new Dock(host.context, role, placement, frame);
    return { id: this.dock.id, hard: false };
  }

  protected remove(): void {
    this.dock?.destroy();
    this.dock = undefined;
  }
}

export function createSurface(host: Host, role: Role): Surface {
  return role.panel ? new PanelSurface(host, role) : new OverlaySurface(host, role);
}
