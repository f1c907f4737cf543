// Binds keys on X11 by passive grabs on the root window, which work under any window manager.
import { CAPS_LOCK_MASK, NUM_LOCK_KEYSYM } from "../desktop/xkb.ts";
import { CORE_KEYBOARD, type Keymap, pair, XKB_REQUEST, XkbConnection } from "../desktop/xkb-connection.ts";
import { attempt, OsdError } from "../system/error.ts";
import type { Binder, BinderEvents, BindResult } from "./binder.ts";
import { keysymNamed } from "./keysyms.ts";
import type { Binding } from "./table.ts";

const [KEY_PRESS, KEY_RELEASE] = [2, 3];
const [UNGRAB_KEYBOARD, GRAB_KEY, UNGRAB_KEY] = [32, 33, 34];
/** For both the pointer and the keyboard, so that a frozen daemon cannot freeze either. */
const ASYNCHRONOUS = 1;
const DETECTABLE_REPEAT = 1;
const SCROLL_LOCK_KEYSYM = 0xff14;
const SHIFT_MASK = 1;

/** A key code and an exact set of modifiers, as one number. */
type Grab = number;
const grabOf = (keycode: number, modifiers: number): Grab => (keycode << 8) | (modifiers & 0xff);

/** A grab matches the modifiers exactly, so a key needs one for each combination of the lock keys. */
function grabsFor(keysym: number, modifiers: number, keymap: Keymap): Grab[] {
  const locks = [CAPS_LOCK_MASK, keymap.modifierMask(NUM_LOCK_KEYSYM), keymap.modifierMask(SCROLL_LOCK_KEYSYM)];
  const column = [0, 2, 1].find((each) => keymap.keycodes(keysym, each).length > 0) ?? 0;
  const base = modifiers | (column === 1 ? SHIFT_MASK : 0);
  const masks = locks.reduce((all: number[], lock) => all.flatMap((mask) => [mask, mask | lock]), [base]);
  return keymap.keycodes(keysym, column).flatMap((keycode) => [...new Set(masks)].map((mask) => grabOf(keycode, mask)));
}

export class Grabs implements Binder {
  private readonly xkb: XkbConnection;
  private readonly onPress: (binding: Binding) => void;
  private readonly held = new Map<Grab, Binding>();
  /**
   * Grabs that another program had. i3 lets go of its keys for a moment when the keymap changes, and would lose them
   * without a word if we asked again then. So we ask again only after `forgetRefusals`.
   */
  private readonly refused = new Set<Grab>();
  private keyDown: number | undefined;

  constructor(display: string, events: BinderEvents, onPress: (binding: Binding) => void) {
    this.onPress = onPress;
    this.xkb = new XkbConnection(display, {
      onKeymap: events.onStale,
      onCoreEvent: (event) => this.handle(event),
      onLost: events.onLost,
    });
    // With this flag a held key repeats its press with no release between.
    this.xkb.send(XKB_REQUEST.clientFlags, CORE_KEYBOARD, DETECTABLE_REPEAT, DETECTABLE_REPEAT, 0, 0, 0);
  }

  async bind(table: readonly Binding[]): Promise<Map<Binding, BindResult>> {
    const keymap = await this.xkb.keymap();
    const wanted = new Map<Grab, Binding>();
    const outcomeOf = async (binding: Binding): Promise<BindResult> => {
      const keysym = attempt(() => keysymNamed(binding.key));
      if (keysym instanceof OsdError) return { state: "failed", reason: keysym.message };
      if (keysym === undefined) return { state: "failed", reason: "no key has that name" };
      const grabs = grabsFor(keysym, binding.modifiers, keymap);
      if (grabs.length === 0) return { state: "absent" };
      if (grabs.some((grab) => this.refused.has(grab))) return { state: "taken" };
      const granted = await Promise.all(grabs.map((grab) => this.held.has(grab) || this.grab(grab, binding)));
      if (granted.includes(false)) return { state: "taken" };
      for (const grab of grabs) wanted.set(grab, binding);
      return { state: "bound" };
    };
    const outcomes = await Promise.all(table.map(async (binding) => [binding, await outcomeOf(binding)] as const));
    for (const grab of this.held.keys()) {
      const binding = wanted.get(grab);
      if (binding) this.held.set(grab, binding);
      else this.ungrab(grab);
    }
    await this.xkb.sync();
    return new Map(outcomes);
  }

  forgetRefusals(): void {
    this.refused.clear();
  }

  close(): void {
    this.xkb.close();
  }

  private async grab(grab: Grab, binding: Binding): Promise<boolean> {
    const { x, root } = this.xkb;
    x.sendRaw(GRAB_KEY, 0, [root, pair(grab & 0xff, (grab >> 8) | (ASYNCHRONOUS << 8)), ASYNCHRONOUS]);
    const granted = await this.xkb.wait(x.accepted());
    if (granted) this.held.set(grab, binding);
    else this.refused.add(grab);
    return granted;
  }

  private ungrab(grab: Grab): void {
    this.held.delete(grab);
    this.xkb.x.sendRaw(UNGRAB_KEY, grab >> 8, [this.xkb.root, grab & 0xff]);
  }

  private handle(event: Buffer): void {
    const keycode = event.readUInt8(1);
    if (event[0] === KEY_RELEASE && keycode === this.keyDown) this.keyDown = undefined;
    if (event[0] !== KEY_PRESS) return;
    const binding = this.held.get(grabOf(keycode, event.readUInt16LE(28)));
    const repeated = keycode === this.keyDown;
    if (binding && (binding.repeat || !repeated)) this.onPress(binding);
    if (repeated) return;
    // While one of our keys is down the server sends us the whole keyboard. At a second key we give it back.
    const second = this.keyDown !== undefined || !binding;
    if (second) this.xkb.x.sendRaw(UNGRAB_KEYBOARD, 0, [0]);
    this.keyDown = second ? undefined : keycode;
  }
}
