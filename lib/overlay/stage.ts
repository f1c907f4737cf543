import type { Display, Monitor } from "../display/display.ts";
import { type DisplayChoice, openDisplay } from "../display/open.ts";
import { OsdError, type Warn, warnOnce } from "../system/error.ts";
import type { Cancel } from "../system/loop.ts";
import { PANGO_PACKAGES } from "../text/font.ts";
import { Fonts } from "../text/fonts.ts";
import { unknownMonitor } from "./monitors.ts";

/** What a stage does where nothing is asked for. */
export interface Habits {
  monitor: string;
  /** Multiply sizes by the monitor's scale, where the server would not enlarge us itself. */
  followsDpi: boolean;
  /** Lay things out in the space that panels leave, unless they have an exact position. */
  avoidsPanels: boolean;
  namespace?: DisplayChoice["namespace"];
}

const OWN_HABITS: Habits = { monitor: "active", followsDpi: true, avoidsPanels: true };

export interface StageOptions extends DisplayChoice {
  /** Wins over any monitor that a style names. */
  monitor?: string;
  scale?: number;
  habits?: Partial<Habits>;
  warn: Warn;
  /** Gets failures that happen between calls, such as the display going away. */
  onError(error: OsdError): void;
}

/** What a stage needs of the things on it. */
export interface Staged {
  relocate(): void;
  dispose(): void;
}

export const NO_TEXT: string = `text cannot be drawn without Pango; install ${PANGO_PACKAGES}`;

/** An open display with its fonts, shared by every overlay on it. */
export class Stage {
  readonly display: Display;
  readonly fonts: Fonts;
  readonly warn: Warn;
  readonly onError: (error: OsdError) => void;
  readonly overlays = new Set<Staged>();
  readonly habits: Habits;
  private readonly options: StageOptions;
  private readonly listeners = new Set<() => void>();

  constructor(options: StageOptions) {
    this.options = options;
    this.habits = { ...OWN_HABITS, ...options.habits };
    this.warn = warnOnce(options.warn);
    this.onError = options.onError;
    this.display = openDisplay(
      { ...options, namespace: this.habits.namespace },
      {
        warn: this.warn,
        onLost: options.onError,
        onChange: () => {
          for (const overlay of this.overlays) overlay.relocate();
          for (const listener of [...this.listeners]) listener();
        },
      },
    );
    this.fonts = new Fonts(this.display.fonts, this.warn);
    const unknown = options.monitor === undefined ? undefined : unknownMonitor(options.monitor, this.display);
    if (!unknown) return;
    this.display.close();
    throw unknown;
  }

  get locked(): boolean {
    return this.display.locked;
  }

  /** Calls back when the lock, the monitors, their work areas or the like may have changed. */
  onChange(listener: () => void): Cancel {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** The monitor to use when a style asks for `preferred`. A saved name may be unplugged today, so it only warns. */
  monitorChoice(preferred?: string): string {
    const choice = this.options.monitor ?? preferred ?? this.habits.monitor;
    const unknown = this.options.monitor === undefined ? unknownMonitor(choice, this.display) : undefined;
    if (unknown) this.warn(unknown.message);
    return choice;
  }

  scaleOn(monitor: Monitor): number {
    const { scale } = this.options;
    if (this.display.scalesClients) return monitor.scale * (scale ?? 1);
    return scale ?? (this.habits.followsDpi ? monitor.scale : 1);
  }

  /** For work that is nothing without its text. */
  requireFont(name: string): void {
    const monitor = this.display.monitors()[0];
    if (!this.fonts.get(name, monitor ? this.scaleOn(monitor) : 1)) throw new OsdError("missing-library", NO_TEXT);
  }

  close(): void {
    for (const overlay of this.overlays) overlay.dispose();
    this.display.close();
  }
}
