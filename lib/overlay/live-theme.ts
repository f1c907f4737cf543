// The theme that stages paint with. For `auto` it follows the desktop's colour scheme while it has subscribers.
import type { Color } from "../render/color.ts";
import { referenceOf } from "../render/resource-color.ts";
import { after, type Cancel } from "../system/loop.ts";
import { type ColorChoice, type Theme, type ThemeColors, themeColors } from "../widgets/theme.ts";

/** Settings that have a theme and may change, such as a `LiveConfig`. */
export interface ThemeSource {
  readonly current: { theme(): Theme };
  subscribe(onChange: () => void): Cancel;
}

/** How long a first picture waits for the desktop's answer. One that comes later repaints it. */
const SCHEME_TIMEOUT_MS = 250;

const themesBySource = new WeakMap<ThemeSource, LiveTheme>();

export class LiveTheme {
  /** True while the desktop's first answer is awaited. `ready` settles when that ends. */
  pending = false;
  ready: Promise<void> = Promise.resolve();
  readonly source: ThemeSource;
  private readonly subscribers = new Set<() => void>();
  private prefersLight = false;
  private desktop: Promise<Cancel> | undefined;
  private cache: { choices: readonly ColorChoice[]; resources: string; colors: ThemeColors } | undefined;

  private constructor(source: ThemeSource) {
    this.source = source;
  }

  /** All stages of one source share one connection to the desktop, and so change together. */
  static of(source: ThemeSource): LiveTheme {
    const theme = themesBySource.get(source) ?? new LiveTheme(source);
    themesBySource.set(source, theme);
    return theme;
  }

  get current(): Theme {
    return this.source.current.theme();
  }

  /** Calls back when the desktop's scheme changes, and with `followsSaves`, when the settings do. */
  subscribe(onChange: () => void, followsSaves: boolean): Cancel {
    const onSave = (): void => {
      this.followDesktopIfNeeded();
      onChange();
    };
    const unsubscribe = followsSaves ? this.source.subscribe(onSave) : undefined;
    this.subscribers.add(onChange);
    this.followDesktopIfNeeded();
    return () => {
      unsubscribe?.();
      this.subscribers.delete(onChange);
      this.followDesktopIfNeeded();
    };
  }

  /** Undefined for the default theme, whose colours every reference carries. `resolve` looks up X resources. */
  colors(resolve: (color: Color) => Color): ThemeColors | undefined {
    const choices = (this.prefersLight && this.current.lightColors) || this.current.colors;
    if (choices.length === 0) return undefined;
    const resources = choices.flatMap((choice) => Object.values(choice).filter(referenceOf).map(resolve)).join();
    if (this.cache?.choices !== choices || this.cache.resources !== resources)
      this.cache = { choices, resources, colors: themeColors(choices, resolve) };
    return this.cache.colors;
  }

  private followDesktopIfNeeded(): void {
    if (this.subscribers.size > 0 && this.current.lightColors) this.desktop ??= this.followDesktop();
    else {
      void this.desktop?.then((stop) => stop());
      this.desktop = undefined;
    }
  }

  private async followDesktop(): Promise<Cancel> {
    const { promise, resolve } = Promise.withResolvers<void>();
    [this.pending, this.ready] = [true, promise];
    const update = (prefersLight: boolean): void => {
      if (!this.pending && prefersLight === this.prefersLight) return;
      cancelTimeout();
      [this.pending, this.prefersLight] = [false, prefersLight];
      resolve();
      for (const subscriber of [...this.subscribers]) subscriber();
    };
    const cancelTimeout = after(SCHEME_TIMEOUT_MS, () => update(this.prefersLight));
    const { followColorScheme } = await import("../desktop/color-scheme.ts");
    return followColorScheme((scheme) => update(scheme === "light"));
  }
}
