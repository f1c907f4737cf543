import type { Display, Monitor } from "../display/display.ts";
import { type DisplayChoice, openDisplay } from "../display/open.ts";
import { attempt, OsdError, type Warn, warnOnce } from "../system/error.ts";
import type { Cancel } from "../system/loop.ts";
import { bindScope, currentScope, type Scope } from "../system/scope.ts";
import { PANGO_PACKAGES } from "../text/font.ts";
import { Fonts } from "../text/fonts.ts";
import { LiveTheme, type ThemeSource } from "./live-theme.ts";
import { unknownMonitor } from "./monitors.ts";
import { ScreenLock } from "./screen-lock.ts";

/** How a stage places things unless an option says otherwise. An older tool has its own. */
export interface StageDefaults {
  monitor: string;
  /** Multiply sizes by the monitor's scale, where the server would not enlarge us itself. */
  followsDpi: boolean;
  /** Lay things out in the space that panels leave, unless they have an exact position. */
  avoidsPanels: boolean;
  namespace?: DisplayChoice["namespace"];
}

const OWN_DEFAULTS: StageDefaults = { monitor: "active", followsDpi: true, avoidsPanels: true };

export interface StageOptions extends DisplayChoice {
  /** Wins over any monitor that a style names. */
  monitor?: string;
  scale?: number;
  defaults?: Partial<StageDefaults>;
  warn: Warn;
  /** Gets failures that happen between calls, such as the display going away. */
  onError(error: OsdError): void;
  /** Gets the exceptions that a frame or a click throws. */
  scope?: Scope;
}

/** What a stage needs of the things on it. */
export interface Staged {
  relocate(): void;
  hide(): void;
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
  readonly defaults: StageDefaults;
  readonly scope: Scope | undefined;
  /** Multiplies sizes, in place of `Xft.dpi`. It holds from the next frame. */
  scale: number | undefined;
  /** Without one, the default theme applies. */
  theme: LiveTheme | undefined;
  private unsubscribeTheme: Cancel | undefined;
  private readonly options: StageOptions;
  private readonly parent: Stage | undefined;
  private readonly lock: ScreenLock;
  private readonly branches = new Set<Stage>();
  private closed = false;
  private readonly listeners = new Set<() => void>();

  constructor(options: StageOptions, parent?: Stage) {
    this.options = options;
    this.parent = parent;
    this.scale = options.scale;
    this.scope = options.scope ?? currentScope();
    this.defaults = { ...OWN_DEFAULTS, ...options.defaults };
    this.warn = warnOnce(options.warn);
    this.onError = options.onError;
    const events = { warn: this.warn, onLost: options.onError, onChange: () => this.displayChanged() };
    this.display = parent?.display ?? openDisplay({ ...options, namespace: this.defaults.namespace }, events);
    this.lock = parent?.lock ?? new ScreenLock(this.display, events.onChange);
    this.fonts = parent?.fonts ?? new Fonts(this.display.fonts, this.warn);
    const unknown = options.monitor === undefined ? undefined : unknownMonitor(options.monitor, this.display);
    if (!unknown) return;
    this.close();
    throw unknown;
  }

  /** A stage on the same display and fonts, with its own overlays, scale and failures. A lost display stays ours. */
  branch(options: Partial<StageOptions> & Pick<StageOptions, "onError">): Stage {
    const onError = (error: OsdError): void => (error.code === "display" ? this : options).onError(error);
    const branch = new Stage({ ...this.options, ...options, onError }, this);
    this.branches.add(branch);
    if (this.theme) branch.followTheme(this.theme.source);
    return branch;
  }

  /** Paints with the theme of these settings from now on. Before painting a file, await `theme.ready`. */
  followTheme(source: ThemeSource): void {
    const unsubscribe = this.unsubscribeTheme;
    this.theme = LiveTheme.of(source);
    this.unsubscribeTheme = this.theme.subscribe(() => this.repaint(), this.display.live);
    unsubscribe?.();
    this.repaint();
  }

  get locked(): boolean {
    return this.lock.locked;
  }

  /** Calls back when the lock, the monitors, their work areas, the theme or the like may have changed. */
  onChange(listener: () => void): Cancel {
    const bound = bindScope(listener);
    this.listeners.add(bound);
    return () => this.listeners.delete(bound);
  }

  /** The monitor to use when a style asks for `preferred`. A saved name may be unplugged today, so it only warns. */
  monitorChoice(preferred?: string): string {
    const choice = this.options.monitor ?? preferred ?? this.defaults.monitor;
    const unknown = this.options.monitor === undefined ? unknownMonitor(choice, this.display) : undefined;
    if (unknown) this.warn(unknown.message);
    return choice;
  }

  scaleOn(monitor: Monitor): number {
    const { scale } = this;
    const usual = this.theme?.current.scale ?? 1;
    if (this.display.scalesClients) return monitor.scale * (scale ?? usual);
    return scale ?? (this.defaults.followsDpi ? monitor.scale : 1) * usual;
  }

  /** Throws if no text can be drawn, for a command that shows only text. */
  requireFont(name: string): void {
    const monitor = this.display.monitors()[0];
    if (!this.fonts.get(name, monitor ? this.scaleOn(monitor) : 1)) throw new OsdError("missing-library", NO_TEXT);
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    // A branch leaves a display that goes on, so it must take its overlays off. A file keeps its picture.
    const clears = this.parent?.closed === false && this.display.live;
    for (const branch of this.branches) branch.close();
    for (const overlay of this.overlays) {
      if (clears) attempt(() => overlay.hide());
      overlay.dispose();
    }
    this.listeners.clear();
    this.unsubscribeTheme?.();
    if (this.parent) this.parent.branches.delete(this);
    else {
      this.lock.close();
      this.display.close();
    }
  }

  private repaint(): void {
    for (const overlay of this.overlays) overlay.relocate();
    for (const listener of [...this.listeners]) listener();
  }

  private displayChanged(): void {
    this.repaint();
    for (const branch of this.branches) branch.displayChanged();
  }
}
