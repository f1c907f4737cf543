// The interface that X11, Wayland and PNG files share.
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
  /** The frame holds more than a bare level, so it must not show on a locked screen. */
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
  /** X11's mask of the modifier keys, if any is held. Wayland sends them only to the focused window. */
  modifiers?: number;
};

/** By default a surface is a picture that clicks pass through. No surface takes the keyboard. */
export interface Role {
  /** Called from the loop and never inside a call to the display, so it may draw, hide or close. */
  onPointer?(event: PointerEvent): void;
  /**
   * On Wayland: a frame was sent, was shown, or went unshown with its surface. A compositor shows none while the monitor
   * is off. It is called inside calls to the display, so it must not draw.
   */
  onFrame?(state: "sent" | "shown" | "dropped"): void;
  /** Reserves the space from this edge to the frame's far side, and lies under full-screen windows and lockers. */
  panel?: { edge: "top" | "bottom" };
  /** The surface shows a level, which stays above text where the display lets us choose. */
  level?: boolean;
}

/** The overlay that a monitor is chosen for. */
export interface LocateOptions {
  role: Role;
  /** Its monitor now. On Wayland it stays there, because finding the active one takes a new surface. */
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
  /** The server, as messages name it. */
  readonly name: string;
  /** False for a file, where nothing moves and nothing is waited for. */
  readonly live: boolean;
  /** Whether translucent pixels blend with what is behind them. */
  readonly composited: boolean;
  /** Whether the server itself would enlarge a program that ignores the monitor's scale. */
  readonly scalesClients: boolean;
  readonly fonts: FontServer | undefined;
  /** Whether a screen locker is known to be up. */
  readonly locked: boolean;
  /** Whether the server is known to show nothing for now, as under a screen saver. */
  readonly blanked?: boolean;
  /** `locked` comes from the compositor itself, which may also show any of our surfaces above the locker. */
  readonly reportsLock?: boolean;
  /** The earliest `performance.now()` for the next frame, after one that was costly for the server. */
  readonly nextFrameAt?: number;
  monitors(): readonly Monitor[];
  /** `screen` is all monitors as one, where the display has such a thing. Undefined when there is no monitor. */
  locate(which: "active" | "pointer" | "screen", options?: LocateOptions): Monitor | undefined;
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
