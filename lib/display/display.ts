// All that the rest of the program knows of a display.
import type { Box, Sides } from "../render/box.ts";
import type { FontServer } from "../render/glyphs.ts";
import type { Bitmap } from "../render/pixels.ts";
import type { OsdError, Warn } from "../system/error.ts";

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
  dock: Partial<Sides> | undefined;
}

/** One thing on screen. */
export interface Surface {
  present(frame: Frame): void;
  hide(): void;
}

export interface Display {
  /** For people: which server this is. */
  readonly name: string;
  /** False for a file, where nothing moves and nothing is waited for. */
  readonly live: boolean;
  /** Whether translucent pixels blend with what is behind them. */
  readonly composited: boolean;
  /** Whether the server itself would enlarge a program that ignores the monitor's scale. */
  readonly scalesClients: boolean;
  readonly fonts: FontServer | undefined;
  monitors(): readonly Monitor[];
  /** `screen` is all monitors as one, where the display has such a thing. Undefined when there is no monitor. */
  locate(which: "active" | "pointer" | "screen"): Monitor | undefined;
  createSurface(): Surface;
  close(): void;
}

export interface DisplayEvents {
  /** Monitors, scale or compositing changed. */
  onChange(): void;
  /** The display is gone for good. */
  onLost(error: OsdError): void;
  warn: Warn;
}
