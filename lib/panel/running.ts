// The components of a panel at work. Nothing here draws: the panel does that, or a program that uses the library.
import type { Monitor } from "../display/display.ts";
import type { Color } from "../render/color.ts";
import { OsdError, type Warn } from "../system/error.ts";
import { baseName } from "../system/files.ts";
import { after, type Cancel } from "../system/loop.ts";
import { inScope, type Scope, withScope } from "../system/scope.ts";
import { startDetached } from "../system/spawn.ts";
import { THEME } from "../widgets/status-style.ts";
import { cellText } from "./cell-text.ts";
import { type Click, type ComponentHost, type Content, iconFor, type LiveCell, type Shared } from "./component.ts";
import { ACTIONS, type Component } from "./component-settings.ts";
import { Ticks } from "./ticks.ts";

export interface Surroundings {
  shared: Shared;
  /** The X display's name; undefined on Wayland. */
  x11: string | undefined;
  warn: Warn;
  /** Whether to warn that the desktop lacks something, which is to be expected in a picture for a file. */
  warnsOfDesktop: boolean;
  /** Called whenever a component shows something new. */
  onChange(): void;
}

/** A picture for a file and the library's `load` wait this long for a slow component. */
const FIRST_CONTENT_TIMEOUT_MS = 2000;

const identityOf = ({ name, kind, options }: Component): string => JSON.stringify([name, kind.help, options]);

/** One component. An exception in any of its callbacks stops this one alone. */
export class RunningComponent {
  /** A save may replace these settings, as long as the component's own options stay. */
  settings: Component;
  /** Undefined until it has shown something. */
  content: Content | undefined;
  private readonly surroundings: Surroundings;
  private readonly scope: Scope = { onError: (error) => this.crash(error) };
  private readonly refreshers: (() => void)[] = [];
  private cancel: Cancel | undefined;
  private stopped = false;

  constructor(settings: Component, surroundings: Surroundings, ticks: Ticks) {
    this.settings = settings;
    this.surroundings = surroundings;
    const { name, kind, options } = settings;
    const { shared, x11, warn, warnsOfDesktop } = surroundings;
    const host: ComponentHost = {
      ...{ name, shared, x11, warn },
      show: (content) => this.show(content),
      unavailable: (error) => {
        if (warnsOfDesktop) warn(`${name} stays empty: ${error.message}`);
        this.show(() => []);
      },
      every: (period, callback) => ticks.every(period, callback),
      onRefresh: (callback) => void this.refreshers.push(callback),
    };
    const start = (code: unknown): void =>
      inScope(this.scope, () => {
        if (!this.stopped) this.cancel = kind.start(options, host, code);
      });
    if (kind.load) kind.load().then(start, this.scope.onError);
    else start(undefined);
  }

  get ready(): boolean {
    return this.content !== undefined;
  }

  /** What `osd panel --refresh` may call it: its name, and its program's. */
  get names(): string[] {
    const { name, options } = this.settings;
    return Array.isArray(options.command) ? [name, baseName(String(options.command[0])).toLowerCase()] : [name];
  }

  cells(monitor: Monitor, foreground: Color = this.settings.common.foreground): LiveCell[] {
    let cells: LiveCell[] = [];
    inScope(this.scope, () => {
      cells = this.content?.(monitor, foreground) ?? [];
    });
    return cells;
  }

  /** The user's program for that button runs in place of what the cell would do. It outlives the panel. */
  click(cell: LiveCell, click: Click): void {
    const action = ACTIONS[click.button - 1];
    const argv = action && this.settings.common[action];
    const work = async (): Promise<unknown> =>
      argv ? startDetached(argv).onExit(() => this.refresh()) : cell.onClick?.(click);
    withScope(this.scope, work).catch((error: unknown) =>
      error instanceof OsdError ? this.surroundings.warn(error.message) : this.crash(error),
    );
  }

  refresh(): void {
    for (const refresher of this.stopped ? [] : this.refreshers) inScope(this.scope, refresher);
  }

  stop(): void {
    const { cancel } = this;
    this.stopped = true;
    this.cancel = undefined;
    if (cancel) inScope(this.scope, cancel);
  }

  private show(content: Content): void {
    if (this.stopped) return;
    this.content = content;
    this.surroundings.onChange();
  }

  /** It stays stopped until the next save of the file. */
  private crash(error: unknown): void {
    if (this.stopped) return;
    const { name } = this.settings;
    const cause = error instanceof Error ? error.message : String(error);
    this.surroundings.warn(`${name} has stopped: ${cellText(cause).text}`);
    this.show(() => [{ ...cellText(name), icon: iconFor("auto", "warning"), color: THEME.warning }]);
    this.stop();
  }

  /** Whether it can go on under these settings. */
  suits(settings: Component): boolean {
    return !this.stopped && identityOf(settings) === identityOf(this.settings);
  }
}

export class RunningComponents {
  /** In the order of the file. */
  all: readonly RunningComponent[] = [];
  private readonly surroundings: Surroundings;
  private readonly ticks = new Ticks();
  private onChange: (() => void) | undefined;

  constructor(surroundings: Surroundings) {
    const onChange = (): void => {
      surroundings.onChange();
      this.onChange?.();
    };
    this.surroundings = { ...surroundings, onChange };
  }

  /** Only the components whose own options have changed are restarted. */
  apply(components: readonly Component[]): void {
    const old = [...this.all];
    const kept = components.map((settings) => {
      const at = old.findIndex((running) => running.suits(settings));
      return at < 0 ? undefined : old.splice(at, 1)[0];
    });
    for (const running of old) running.stop();
    this.all = components.map((settings, index) =>
      Object.assign(kept[index] ?? new RunningComponent(settings, this.surroundings, this.ticks), { settings }),
    );
  }

  /** Calls back from the loop once every component has shown something, or the slowest has had its time. */
  whenReady(callback: () => void): Cancel {
    const finishIn = (milliseconds: number): Cancel =>
      after(milliseconds, () => {
        this.onChange = undefined;
        callback();
      });
    let cancel = finishIn(FIRST_CONTENT_TIMEOUT_MS);
    this.onChange = () => {
      if (!this.all.every(({ ready }) => ready)) return;
      cancel();
      cancel = finishIn(0);
    };
    this.onChange();
    return () => cancel();
  }

  names(): string[] {
    return this.all.flatMap(({ names }) => names);
  }

  /** Returns whether any component has that name. */
  refresh(name: string): boolean {
    const named = this.all.filter(({ names }) => names.includes(name.toLowerCase()));
    for (const running of named) running.refresh();
    return named.length > 0;
  }

  stop(): void {
    this.apply([]);
  }
}
