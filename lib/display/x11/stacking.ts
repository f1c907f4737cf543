import type { OverlayWindow } from "./overlay-window.ts";
import type { TopLevel } from "./top-levels.ts";

/** If a window is covered again this soon after a raise, the wait before the next raise doubles. */
const BACKOFF_WINDOW_MS = 250;
const [MIN_WAIT_MS, MAX_WAIT_MS] = [10, 4000];

const isOverlay = ({ classes }: TopLevel): boolean => classes[0] === "osd";
const isLevel = (window: TopLevel): boolean => isOverlay(window) && window.role === "level";

/**
 * Keeps our windows above other programs', and levels above text, whichever process shows them. A window is only ever
 * put just above one that we have seen, so never above a locker that has come up since the last snapshot.
 */
export class Stacking {
  /** Oldest first. */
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
      const coveredAgain = now - this.raisedAt < BACKOFF_WINDOW_MS;
      this.wait = coveredAgain ? Math.min(MAX_WAIT_MS, 2 * this.wait || MIN_WAIT_MS) : 0;
      this.due = now + this.wait;
    }
    if (covered.length > 0 && this.due !== undefined && now < this.due) return this.due - now;
    this.due = undefined;
    if (covered.length > 0) this.raisedAt = now;
    // Each window goes under the ones that were placed before it.
    for (const window of covered.reverse()) this.place(window, stack);
    return undefined;
  }
}
