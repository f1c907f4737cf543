import type { OverlayWindow } from "./overlay-window.ts";
import type { TopLevel } from "./top-levels.ts";

/** To be covered again this soon after a raise is a contest, in which each wait is twice the one before. */
const CONTEST_MS = 250;
const [SHORTEST_WAIT, LONGEST_WAIT] = [10, 4000];

const isOverlay = ({ classes }: TopLevel): boolean => classes[0] === "osd";
const isLevel = (window: TopLevel): boolean => isOverlay(window) && window.role === "level";

/**
 * Keeps our windows above other programs', and levels above text, whichever process shows them. A window is only ever
 * put just above one that we have seen, so never above a locker that has come up since we looked.
 */
export class Stacking {
  /** In the order of their coming. */
  readonly shown = new Set<OverlayWindow>();
  private raisedAt = Number.NEGATIVE_INFINITY;
  private wait = 0;
  private due: number | undefined;

  place(window: OverlayWindow, stack: readonly TopLevel[]): void {
    window.stackAbove(stack.findLast((other) => other.id !== window.id && (window.role.level || !isLevel(other)))?.id);
  }

  /** Returns the time in ms after which to try again, if it has to wait. */
  raiseCovered(stack: readonly TopLevel[]): number | undefined {
    const covered = [...this.shown].filter((window) =>
      stack
        .slice(stack.findIndex(({ id }) => id === window.id))
        .some((other) => !(window.role.level ? isLevel(other) : isOverlay(other))),
    );
    const now = performance.now();
    if (covered.length > 0 && this.due === undefined) {
      const contested = now - this.raisedAt < CONTEST_MS;
      this.wait = contested ? Math.min(LONGEST_WAIT, 2 * this.wait || SHORTEST_WAIT) : 0;
      this.due = now + this.wait;
    }
    if (covered.length > 0 && this.due !== undefined && now < this.due) return this.due - now;
    this.due = undefined;
    if (covered.length > 0) this.raisedAt = now;
    // Each goes under the ones that were placed before it.
    for (const window of covered.reverse()) this.place(window, stack);
    return undefined;
  }
}
