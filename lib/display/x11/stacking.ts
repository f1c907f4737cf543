import type { Connection } from "./connection.ts";
import { ATOM } from "./requests.ts";
import { type OverlayWindow, WINDOW_CLASS } from "./window.ts";

const VIEWABLE = 2;
/** A screen locker also insists on the top. After this many tries in a second, it wins. */
const MAX_RAISES_PER_SECOND = 20;

/** Keeps shown windows above everything but other overlays of ours, which would only raise themselves in turn. */
export class Stacking {
  readonly shown = new Set<OverlayWindow>();
  private readonly x: Connection;
  private readonly root: number;
  private raises: number[] = [];

  constructor(x: Connection, root: number) {
    this.x = x;
    this.root = root;
  }

  owns(id: number): boolean {
    return [...this.shown].some((window) => window.id === id);
  }

  raiseIfCovered(): void {
    const { x } = this;
    const now = performance.now();
    this.raises = this.raises.filter((time) => now - time < 1000);
    if (this.shown.size === 0 || this.raises.length >= MAX_RAISES_PER_SECOND) return;
    const stack = x.ask("QueryTree", this.root)()?.children ?? [];
    const covered = stack
      .slice(stack.findIndex((id) => this.owns(id)))
      .map((id) => ({ attributes: x.ask("GetWindowAttributes", id), windowClass: x.property(id, ATOM.class) }))
      .map(({ attributes, windowClass }) => attributes()?.mapState === VIEWABLE && `${windowClass()}` !== WINDOW_CLASS)
      .includes(true);
    if (!covered) return;
    this.raises.push(now);
    for (const window of this.shown) window.raise();
  }
}
