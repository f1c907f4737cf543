// The keyboard's layout and lock keys on X11, by XKB's events.
import { EVENT } from "../display/x11/requests.ts";
import { OsdError } from "../system/error.ts";
import type { Cancel } from "../system/loop.ts";
import { CORE_KEYBOARD, pair, XKB_REQUEST, XkbConnection } from "./xkb-connection.ts";

export interface KeyboardState {
  /** Such as "English (US)". */
  layouts: string[];
  /** An index into `layouts`. */
  layout: number;
  caps: boolean;
  num: boolean;
  /** A program set this layout just after the focus moved, as those that keep one for each window do. */
  followsFocus: boolean;
}

/** Gets the error once, if the server goes away. */
type Listener = (state: KeyboardState | OsdError) => void;

export const CAPS_LOCK_MASK = 0x2;
export const NUM_LOCK_KEYSYM = 0xff7f;
/** How soon after a move of the focus a change of layout counts as caused by it. */
const FOCUS_WINDOW_MS = 250;
const GROUP_NAMES = 0x1000;
const PROPERTY_CHANGES = 0x400000;

/** One connection serves all of a display's listeners. */
const keyboards = new Map<string, Keyboard>();

class Keyboard {
  readonly listeners = new Set<Listener>();
  state: KeyboardState | undefined;
  private readonly display: string;
  private readonly xkb: XkbConnection;
  private numLockMask = 0;
  private focusMovedAt = Number.NEGATIVE_INFINITY;
  private loads = 0;

  constructor(display: string) {
    this.display = display;
    let activeWindow = 0;
    this.xkb = new XkbConnection(display, {
      onKeymap: () => this.reload(),
      onState: (event) => {
        const byKey = event.readUInt8(28) !== 0;
        if (this.state) this.update(this.state.layouts, event.readUInt8(18), event.readUInt8(12), byKey);
      },
      onCoreEvent: (event) => {
        if (event[0] === EVENT.property && event.readUInt32LE(8) === activeWindow)
          this.focusMovedAt = performance.now();
      },
      onLost: (error) => this.fail(error),
    });
    this.xkb.x.send("InternAtom", false, "_NET_ACTIVE_WINDOW");
    void this.xkb.x.replyAsync().then((reply) => {
      activeWindow = reply?.readUInt32LE(8) ?? 0;
    });
    this.xkb.x.send("ChangeWindowAttributes", this.xkb.root, { eventMask: PROPERTY_CHANGES });
    this.reload();
  }

  async lockLayout(layout: number): Promise<void> {
    this.xkb.send(XKB_REQUEST.lockState, CORE_KEYBOARD, 1 | (layout << 8), 0);
    await this.xkb.sync();
  }

  close(): void {
    if (keyboards.get(this.display) === this) keyboards.delete(this.display);
    this.xkb.close();
  }

  private fail(error: OsdError): void {
    this.close();
    const listeners = [...this.listeners];
    this.listeners.clear();
    for (const listener of listeners) listener(error);
  }

  private async layoutNames(): Promise<string[]> {
    const { xkb } = this;
    xkb.send(XKB_REQUEST.getNames, pair(CORE_KEYBOARD, 0), GROUP_NAMES);
    const reply = await xkb.reply();
    const atoms = Array.from({ length: reply.readUInt32LE(4) }, (_, index) => reply.readUInt32LE(32 + 4 * index));
    return Promise.all(
      atoms.map(async (atom) => {
        xkb.x.send("GetAtomName", atom);
        const name = await xkb.reply();
        return name.toString("utf8", 32, 32 + name.readUInt16LE(8));
      }),
    );
  }

  private reload(): void {
    const load = ++this.loads;
    const read = async (): Promise<void> => {
      const [keymap, layouts] = await Promise.all([this.xkb.keymap(), this.layoutNames()]);
      this.xkb.send(XKB_REQUEST.getState, CORE_KEYBOARD);
      const state = await this.xkb.reply();
      if (load !== this.loads) return;
      this.numLockMask = keymap.modifierMask(NUM_LOCK_KEYSYM);
      this.update(layouts, state.readUInt8(13), state.readUInt8(11), false);
    };
    read().catch((error: unknown) => {
      if (!(error instanceof OsdError)) throw error;
      this.fail(error);
    });
  }

  private update(layouts: string[], group: number, lockedModifiers: number, byKey: boolean): void {
    // The locked group outlasts a change to a keymap that has fewer.
    const layout = group % Math.max(1, layouts.length);
    const before = this.state;
    const switched = before !== undefined && before.layouts[before.layout] !== layouts[layout];
    const afterFocus = !byKey && performance.now() - this.focusMovedAt < FOCUS_WINDOW_MS;
    const state = {
      layouts,
      layout,
      caps: (lockedModifiers & CAPS_LOCK_MASK) !== 0,
      num: (lockedModifiers & this.numLockMask) !== 0,
      followsFocus: switched ? afterFocus : (before?.followsFocus ?? false),
    };
    if (JSON.stringify(state) === JSON.stringify(before)) return;
    this.state = state;
    for (const listener of [...this.listeners]) listener(state);
  }
}

/** Calls back with the state as soon as it is known, and at each change. Throws if the display cannot be opened. */
export function followKeyboard(display: string, listener: Listener): Cancel {
  const keyboard = keyboards.get(display) ?? new Keyboard(display);
  keyboards.set(display, keyboard);
  keyboard.listeners.add(listener);
  if (keyboard.state) listener(keyboard.state);
  return () => {
    keyboard.listeners.delete(listener);
    if (keyboard.listeners.size === 0) keyboard.close();
  };
}

/** Reads the state, after moving `steps` layouts on. */
export async function readKeyboard(display: string, steps: number = 0): Promise<KeyboardState> {
  const { promise, resolve, reject } = Promise.withResolvers<KeyboardState>();
  const stop = followKeyboard(display, (state) => (state instanceof OsdError ? reject(state) : resolve(state)));
  try {
    const state = await promise;
    if (steps === 0) return state;
    const layout = (state.layout + steps) % Math.max(1, state.layouts.length);
    await keyboards.get(display)?.lockLayout(layout);
    return { ...state, layout, followsFocus: false };
  } finally {
    stop();
  }
}
