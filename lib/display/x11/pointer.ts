// The pointer's events in the windows that ask for them.

import type { Channel } from "../../system/channel.ts";
import { after } from "../../system/loop.ts";
import type { Monitor, PointerAction, Role, Surface } from "../display.ts";

const [BUTTON_PRESS, MOTION, ENTER, LEAVE] = [4, 6, 7, 8];
const MOVES: Record<number, PointerAction> = {
  [MOTION]: { kind: "move" },
  [ENTER]: { kind: "enter" },
  [LEAVE]: { kind: "leave" },
};
const BUTTONS: Record<number, PointerAction> = {
  1: { kind: "press", button: "left" },
  2: { kind: "press", button: "middle" },
  3: { kind: "press", button: "right" },
  4: { kind: "wheel", steps: -1 },
  5: { kind: "wheel", steps: 1 },
  6: { kind: "side-wheel", steps: -1 },
  7: { kind: "side-wheel", steps: 1 },
  8: { kind: "side-button", button: "back" },
  9: { kind: "side-button", button: "forward" },
};

/** The event mask for a window of this role: presses, entering, leaving and motion, or nothing. */
export const pointerMask = (role: Role): number => (role.onPointer ? 0x4 | 0x10 | 0x20 | 0x40 : 0);

export class Pointers {
  private readonly channel: Channel;
  private readonly targets = new Map<Surface, { window: number; role: Role; monitor: Monitor }>();

  constructor(channel: Channel) {
    this.channel = channel;
  }

  follow(surface: Surface, window: number, role: Role, monitor: Monitor): void {
    if (role.onPointer) this.targets.set(surface, { window, role, monitor });
  }

  forget(surface: Surface): void {
    this.targets.delete(surface);
  }

  /** Returns whether the event was one to pass on. The loop delivers it, since we may be waiting for a reply now. */
  take(type: number, event: Buffer): boolean {
    const action = type === BUTTON_PRESS ? BUTTONS[event.readUInt8(1)] : MOVES[type];
    if (!action) return false;
    const [id, x, y] = [event.readUInt32LE(12), event.readInt16LE(20), event.readInt16LE(22)];
    const modifiers = event.readUInt8(28) || undefined;
    after(0, () => {
      const target = [...this.targets.values()].find(({ window }) => window === id);
      if (!target) return;
      const { role, monitor } = target;
      const place = { x: x - monitor.box.x, y: y - monitor.box.y, monitor };
      this.channel.guard(() => role.onPointer?.({ ...action, ...place, modifiers }));
    });
    return true;
  }
}
