import { after, type Cancel } from "../system/loop.ts";

/** A timer whose clock can be stopped. */
export class Countdown {
  private readonly onEnd: () => void;
  /** Milliseconds to go at `since`. Undefined when it is not counting. */
  private left: number | undefined;
  private since = 0;
  private held = false;
  private cancelTimer: Cancel | undefined;

  constructor(onEnd: () => void) {
    this.onEnd = onEnd;
  }

  start(milliseconds: number): void {
    this.cancel();
    this.left = milliseconds;
    this.since = performance.now();
    if (this.held) return;
    this.cancelTimer = after(milliseconds, () => {
      this.left = undefined;
      this.onEnd();
    });
  }

  cancel(): void {
    this.cancelTimer?.();
    this.left = undefined;
  }

  hold(): void {
    if (this.held) return;
    this.held = true;
    if (this.left !== undefined) this.start(this.left - (performance.now() - this.since));
  }

  resume(): void {
    if (!this.held) return;
    this.held = false;
    if (this.left !== undefined) this.start(this.left);
  }
}
