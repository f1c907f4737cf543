import type { Display } from "../display/display.ts";
import type { Cancel } from "../system/loop.ts";
import { bindScope } from "../system/scope.ts";

/** Whether the screen is locked: by the compositor where it reports that, else by logind or by finding the locker. */
export class ScreenLock {
  private readonly display: Display;
  private lockedHint = false;
  private closed = false;
  private unsubscribe: Cancel | undefined;
  /** Undefined once it has been called, and where logind has nothing to add. */
  private subscribe: (() => void) | undefined;

  constructor(display: Display, onChange: () => void) {
    this.display = display;
    const follow = bindScope(({ followLockedHint }: typeof import("../desktop/locked-hint.ts")) => {
      if (this.closed) return;
      this.unsubscribe = followLockedHint((locked) => {
        this.lockedHint = locked;
        onChange();
      });
    });
    if (display.live && !display.reportsLock)
      this.subscribe = () => void import("../desktop/locked-hint.ts").then(follow);
  }

  /** The first read starts following logind, so a process that shows only levels never loads D-Bus. */
  get locked(): boolean {
    this.subscribe?.();
    this.subscribe = undefined;
    return this.lockedHint || this.display.locked;
  }

  close(): void {
    this.closed = true;
    this.unsubscribe?.();
  }
}
