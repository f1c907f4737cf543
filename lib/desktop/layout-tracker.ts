import type { KeyboardLayout } from "./workspace.ts";

/** A per-window layout follows the focus at once, or through a helper program within this time. People are slower. */
const FOCUS_WINDOW_MS = 150;

export interface Keyboard extends Omit<KeyboardLayout, "cause"> {
  id: string;
}

/** Turns events about several keyboards into changes of one layout. One switch often reaches every keyboard. */
export class LayoutTracker {
  private readonly onChange: (layout: KeyboardLayout) => void;
  private readonly keyboards = new Map<string, Keyboard>();
  private current: Keyboard | undefined;
  private focusMovedAt: number = Number.NEGATIVE_INFINITY;

  constructor(onChange: (layout: KeyboardLayout) => void) {
    this.onChange = onChange;
  }

  get ids(): string[] {
    return [...this.keyboards.keys()];
  }

  focusMoved(): void {
    this.focusMovedAt = performance.now();
  }

  /** Replaces all that is known. The main keyboard comes first. */
  reset(keyboards: readonly Keyboard[]): void {
    this.keyboards.clear();
    for (const keyboard of keyboards) this.keyboards.set(keyboard.id, keyboard);
    if (keyboards[0]) this.report(keyboards[0], "initial");
    // With no keyboard the name is empty, so that nobody waits for a first report.
    else if (!this.current) this.onChange({ name: "", cause: "initial" });
  }

  /** A keyboard was plugged in or got a new keymap, which is no switch. */
  configured(keyboard: Keyboard): void {
    this.keyboards.set(keyboard.id, keyboard);
    if (!this.current || this.current.id === keyboard.id) this.report(keyboard, "initial");
  }

  switched({ id, name, count }: Keyboard): void {
    const before = this.keyboards.get(id);
    const keyboard = { id, name, count: count ?? before?.count };
    if (!before) this.configured(keyboard);
    else if (before.name !== name) {
      this.keyboards.set(id, keyboard);
      this.report(keyboard, performance.now() - this.focusMovedAt < FOCUS_WINDOW_MS ? "focus" : "switch");
    }
  }

  private report(keyboard: Keyboard, cause: KeyboardLayout["cause"]): void {
    const { name, count } = keyboard;
    if (name === this.current?.name && (cause !== "initial" || count === this.current.count)) return;
    this.current = keyboard;
    this.onChange({ name, count, cause });
  }
}
