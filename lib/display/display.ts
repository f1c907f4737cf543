// All that the rest of the program knows of a display.
import type { Box } from "../render/box.ts";
import type { FontServer } from "../render/glyphs.ts";
import type { Bitmap } from "../render/pixels.ts";
import { OsdError, type Warn } from "../system/error.ts";

export interface Monitor {
  name: string;
  description: string;
  /** Its size in device pixels, and its place in the desktop. */
  box: Box;
  scale: number;
  primary: boolean;
}

export interface Frame {
  monitor: Monitor;
  /** The bitmap's place, from the monitor's top left corner. */
  x: number;
  y: number;
  /** Stays as it is until the next frame. */
  bitmap: Bitmap;
  /** The part of the bitmap that differs from the last frame's. */
  damage: Box;
  cutoff: number;
  /** The surface's work area, if it was laid out in that and not on the whole monitor. */
  workArea: Box | undefined;
  /** It holds more than a bare level, so it must not be seen on a locked screen. */
  words: boolean;
}

export type PointerAction =
  | { kind: "enter" | "move" | "leave" }
  | {
      kind: "press";
      button: "left" | "middle" | "right";
      /** Asks the compositor for a token with which another program may raise its window because of this click. */
      requestActivationToken?(): Promise<string>;
    }
  | { kind: "side-button"; button: "back" | "forward" }
  /** Whole steps; upward or leftward is below 0. */
  | { kind: "wheel" | "side-wheel"; steps: number };

/** A display measures `x` and `y` as a frame's are; an overlay passes them on in its scene's coordinates. */
export type PointerEvent = PointerAction & {
  x: number;
  y: number;
  monitor: Monitor;
  /** X11's mask of the modifier keys, if any is held. Wayland tells them only to the window with the keyboard. */
  modifiers?: number;
};

/** What a surface is beyond a picture that clicks pass through. None ever takes the keyboard. */
export interface Role {
  /** Called from the loop and never inside a call to the display, so it may draw, hide or close. */
  onPointer?(event: PointerEvent): void;
  /** Reserves the space from this edge to the frame's far side, and lies under full-screen windows and lockers. */
  panel?: { edge: "top" | "bottom" };
  /** It shows a level, which stays above text in the same place where the display lets us choose. */
  level?: boolean;
}

/** What a monitor is being found for. */
export interface Asker {
  role: Role;
  /** Where it shows now. It stays there on a display that could answer only by showing something new. */
  current?: Monitor;
}

/** One thing on screen. */
export interface Surface {
  /**
   * The part of the monitor that panels leave free, measured as a frame's place is; for a panel, the part that it may
   * span. Asked before each frame. Without this it is the whole monitor.
   */
  workArea?(monitor: Monitor): Box;
  present(frame: Frame): void;
  hide(): void;
}

export interface Display {
  readonly kind: "x11" | "wayland" | "png";
  /** For people: which server this is. */
  readonly name: string;
  /** False for a file, where nothing moves and nothing is waited for. */
  readonly live: boolean;
  /** Whether translucent pixels blend with what is behind them. */
  readonly composited: boolean;
  /** Whether the server itself would enlarge a program that ignores the monitor's scale. */
  readonly scalesClients: boolean;
  readonly fonts: FontServer | undefined;
  /** Whether a screen locker is up, as far as the display can tell. */
  readonly locked: boolean;
  /** `locked` comes from the compositor itself, which may also show any of our surfaces above the locker. */
  readonly reportsLock?: boolean;
  /** After a frame that was hard work for the server: the `performance.now()` before which it wants no other. */
  readonly restsUntil?: number;
  monitors(): readonly Monitor[];
  /** `screen` is all monitors as one, where the display has such a thing. Undefined when there is no monitor. */
  locate(which: "active" | "pointer" | "screen", asker?: Asker): Monitor | undefined;
  /** The value of an X resource with a full name such as `osd.color4`, where the display has them. */
  resource?(name: string): string | undefined;
  createSurface(role?: Role): Surface;
  close(): void;
}

/** A Wayland compositor answered, but has no way to show an overlay. */
export class NoLayerShell extends OsdError {
  constructor(message: string) {
    super("display", message);
  }
}

export interface DisplayEvents {
  /** Monitors, scale, compositing, work areas, resources or the lock changed. */
  onChange(): void;
  /** The display is gone for good. */
  onLost(error: OsdError): void;
  warn: Warn;
}
