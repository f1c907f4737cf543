// The pointer's events in the windows that ask for them.
import type { Frame, PointerAction, Role } from "../display.ts";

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
};

/** The event mask for a window of this role: presses, entering, leaving and motion, or nothing. */
export const pointerMask = (role: Role): number => (role.onPointer ? 0x4 | 0x10 | 0x20 | 0x40 : 0);

export interface Pointing {
  window: number;
  action: PointerAction;
  /** From the root's corner. */
  x: number;
  y: number;
}

export function readPointing(type: number, event: Buffer): Pointing | undefined {
  const action = type === BUTTON_PRESS ? BUTTONS[event.readUInt8(1)] : MOVES[type];
  return action && { window: event.readUInt32LE(12), action, x: event.readInt16LE(20), y: event.readInt16LE(22) };
}

export function deliver({ action, x, y }: Pointing, role: Role, { monitor }: Frame): void {
  role.onPointer?.({ ...action, x: x - monitor.box.x, y: y - monitor.box.y, monitor });
}
