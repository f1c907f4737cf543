import type { KeyboardLayout } from "./workspace.ts";

/** A per-window layout follows the focus at once, or through a helper program within this time. People are slower. */
const FOCUS_WINDOW_MS = 150;

/** Turns events about several keyboards into changes of one layout. One switch often reaches every keyboard. */
export class LayoutTracker {
  private readonly onChange: (layout: KeyboardLayout) => void;
  private readonly layouts = new Map<string, string>();
  private current: { keyboard: string; name: string } | undefined;
  private focusMovedAt: number = Number.NEGATIVE_INFINITY;

  constructor(onChange: (layout: KeyboardLayout) => void) {
    this.onChange = onChange;
  }

  focusMoved(): void {
    this.focusMovedAt = performance.now();
  }

  /** Replaces all that is known with pairs of keyboard and layout, the main keyboard first. */
  reset(keyboards: readonly (readonly [string, string])[]): void {
    this.layouts.clear();
    for (const [keyboard, name] of keyboards) this.layouts.set(keyboard, name);
    if (keyboards[0]) this.report(...keyboards[0], "initial");
  }

  /** A keyboard was plugged in or got a new keymap, which is no switch. */
  configured(keyboard: string, name: string): void {
    this.layouts.set(keyboard, name);
    if (!this.current || this.current.keyboard === keyboard) this.report(keyboard, name, "initial");
  }

  switched(keyboard: string, name: string): void {
    const before = this.layouts.get(keyboard);
    if (before === undefined) this.configured(keyboard, name);
    else if (before !== name) {
      this.layouts.set(keyboard, name);
      this.report(keyboard, name, performance.now() - this.focusMovedAt < FOCUS_WINDOW_MS ? "focus" : "switch");
    }
  }

  private report(keyboard: string, name: string, cause: KeyboardLayout["cause"]): void {
    if (name === this.current?.name) return;
    this.current = { keyboard, name };
    this.onChange({ name, cause });
  }
}
