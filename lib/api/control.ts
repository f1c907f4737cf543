// A level, such as the volume, for a program to read, set and follow. It shows nothing.
import type { State } from "../controls/backend.ts";
import type { LiveControl } from "../controls/live-control.ts";
import { readingOf } from "../controls/reading.ts";
import { type Change, percentOf } from "../controls/steps.ts";
import { tuningFor } from "../controls/tuning.ts";
import type { Tuning } from "../settings/commands.ts";
import { milliseconds, type Problem, record, text } from "../settings/read.ts";
import { TUNING_KEYS } from "../settings/read-commands.ts";
import { loadSettings } from "../settings/settings.ts";
import { OsdError } from "../system/error.ts";
import { argumentError, requireNumber, requireObject, requireString } from "./arguments.ts";
import { checked, throwFirstProblem } from "./options.ts";

export interface ControlOptions {
  /** A name from `osd brt --devices`, or `all`, `playing` or `active`. */
  device?: string;
  /** For `player_volume` and `media_player`: the players to use, in order of preference. */
  player?: string | readonly string[];
  ignorePlayer?: string | readonly string[];
  /** Where `set` and `adjust` stop, in per cent. 100 by default. */
  limit?: number;
  min?: number;
  /** The real level is the given one to this power. */
  exponent?: number;
  /** A config file, for its own controls and its limits. */
  config?: string;
  /** How often `subscribe` reads a control that announces no changes, in milliseconds. 1000 by default. */
  interval?: number;
}

export interface ControlLevel {
  /** From 0 to 100, or more for a raised limit. It is 0 for a control that has only words. */
  percent: number;
  muted: boolean;
  /** The name of the device or player, where that is known. */
  device: string | undefined;
  /** The words of a control that has them, such as a player's track. */
  label: string | undefined;
}

type Options = Tuning & { config?: string; interval: number };
type Tuned = ReturnType<typeof tuningFor>;

const DEFAULT_INTERVAL_MS = 1000;
const { device, player, ignorePlayer, limit, min, exponent } = TUNING_KEYS;
const readOptions = record<Options>({
  device,
  player,
  ignorePlayer,
  limit,
  min,
  exponent,
  config: text,
  interval: milliseconds,
});

/** One of the controls that `osd brt` works. It may keep the process alive until it is closed. */
export class Control implements Disposable, AsyncDisposable {
  readonly #live: LiveControl;
  readonly #tuning: Tuned;
  readonly #interval: number;
  #closed = false;

  private constructor(live: LiveControl, tuning: Tuned, interval: number) {
    this.#live = live;
    this.#tuning = tuning;
    this.#interval = interval;
  }

  /** `name` is `volume`, `mic`, `brightness`, `keyboard` and so on. Opening touches no device. */
  static async open(name: string, options: ControlOptions = {}): Promise<Control> {
    const defaults: Options = { interval: DEFAULT_INTERVAL_MS };
    const { config, interval, ...asked } = checked(readOptions, requireObject("the options", options), defaults);
    const problems: Problem[] = [];
    const settings = loadSettings(config === undefined ? [] : [config], problems);
    throwFirstProblem(problems, "config");
    // The built-in presets are parsed when they are loaded, which a program that only draws should not pay for.
    const { Catalogue } = await import("../controls/catalogue.ts");
    const { LiveControl } = await import("../controls/live-control.ts");
    const control = new Catalogue(settings).control(requireString("the name", name));
    const tuning = tuningFor(control, settings, asked);
    if (asked.device !== undefined && tuning.device === undefined)
      throw new OsdError("argument", `${control.name} takes a player, not a device`);
    if (asked.player !== undefined && tuning.player === undefined)
      throw new OsdError("argument", `${control.name} takes no player`);
    const live = await LiveControl.open(control, tuning.device ?? tuning.player);
    if (live.backends.length === 0)
      throw new OsdError("argument", `no back end of ${control.name} can be told a device`);
    return new Control(live, tuning, interval || DEFAULT_INTERVAL_MS);
  }

  async read(): Promise<ControlLevel> {
    return this.#levelOf((await this.#open().read()).state);
  }

  /** Each change gives the level that it led to. Changes are made in the order of the calls. */
  async set(percent: number): Promise<ControlLevel> {
    return this.#change({ action: "set", to: requireNumber("the level", percent) });
  }

  /** Raises the level by so many per cent, or lowers it by a negative number. */
  async adjust(percent: number): Promise<ControlLevel> {
    const step = requireNumber("the step", percent);
    return this.#change({ action: step > 0 ? "up" : step < 0 ? "down" : "show", step: Math.abs(step) });
  }

  async setMuted(muted: boolean): Promise<ControlLevel> {
    if (typeof muted !== "boolean") throw argumentError("muted", "true or false", muted);
    return this.#change({ action: muted ? "mute" : "unmute" });
  }

  /**
   * Calls back with the level, and again whenever it changes, until the returned function is called. While there is no
   * level, as when the sound server is away, `onError` is called once, and the calls go on when it is back.
   */
  subscribe(onLevel: (level: ControlLevel) => void, onError?: (error: OsdError) => void): () => void {
    if (typeof onLevel !== "function") throw argumentError("the listener", "a function", onLevel);
    if (onError !== undefined && typeof onError !== "function") throw argumentError("onError", "a function", onError);
    let last: string | undefined;
    let active = true;
    const deliver = (state: State | OsdError): void => {
      if (!active || this.#closed) return;
      const level = state instanceof OsdError ? state : this.#levelOf(state);
      const [before, now] = [last, level instanceof OsdError ? undefined : JSON.stringify(level)];
      last = now;
      if (level instanceof OsdError) onError?.(level);
      else if (now !== before) onLevel(level);
    };
    // An exception in the caller's listener is the caller's own, and must not fail a change that was made.
    const unsubscribe = this.#open().subscribe((state) => queueMicrotask(() => deliver(state)), this.#interval);
    return () => {
      active = false;
      unsubscribe();
    };
  }

  /** Ends every subscription, and disconnects once the changes under way are made. Closing twice does no harm. */
  close(): void {
    if (!this.#closed) this.#live.close();
    this.#closed = true;
  }

  [Symbol.dispose](): void {
    this.close();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.close();
  }

  #open(): LiveControl {
    if (this.#closed) throw new OsdError("closed", "the control has been closed");
    return this.#live;
  }

  async #change(change: Pick<Change, "action"> & Partial<Change>): Promise<ControlLevel> {
    const live = this.#open();
    const scale = { exponent: this.#tuning.exponent, keepLit: live.control.keepLit };
    return this.#levelOf((await live.change({ ...this.#tuning, ...change }, scale)).state);
  }

  #levelOf(state: State): ControlLevel {
    const { label } = readingOf(this.#live.control, state);
    return { percent: percentOf(state, this.#tuning), muted: state.muted, device: state.device?.name, label };
  }
}
