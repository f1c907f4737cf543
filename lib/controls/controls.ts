// The controls of one process. Presses, `osd watch` and the panel get the same object for the same control and device.
import type { Reading } from "../input/values.ts";
import type { ControlSettings, PressSettings, Tuning } from "../settings/commands.ts";
import { attemptAsync, OsdError, type Warn, warnOnce } from "../system/error.ts";
import type { Cancel } from "../system/loop.ts";
import { bindScope } from "../system/scope.ts";
import { SoundServerStalled, type State } from "./backend.ts";
import { Catalogue } from "./catalogue.ts";
import { LiveControl } from "./live-control.ts";
import { readingOf } from "./reading.ts";
import { tuningFor } from "./tuning.ts";

/** Settings that may change, as a `LiveConfig` has them. */
export interface SettingsSource {
  readonly current: PressSettings;
  subscribe?(onChange: () => void): Cancel;
}

export interface Level {
  control: ControlSettings;
  state: State;
  /** What a card would show, on the scale that the settings give. */
  reading: Reading;
  live: LiveControl;
}

export interface FollowOptions {
  /** What wins over the settings: a device, a player or an exponent. */
  tuning?: Tuning;
  /** How often to poll, in ms, if the control has no events. Without it, such a control reports a failure. */
  interval?: number;
}

/** Beyond this many, those that nobody uses are closed, the least recently used first. */
const MAX_OPEN = 32;

export class Controls {
  private readonly opened = new Map<string, { opening: Promise<LiveControl>; live?: LiveControl }>();
  private readonly warn: Warn;

  /** `warn` is called once if a control that is followed has to wait for the sound server. */
  constructor(warn: Warn = () => undefined) {
    this.warn = warnOnce(warn);
  }

  /** It throws for a bad regex. */
  open(control: ControlSettings, { device, player }: Tuning = {}): Promise<LiveControl> {
    const key = JSON.stringify([control, device ?? player]);
    const entry = this.opened.get(key) ?? { opening: LiveControl.open(control, device ?? player) };
    this.opened.delete(key);
    this.evict();
    this.opened.set(key, entry);
    return entry.opening.then((live) => {
      entry.live = live;
      return live;
    });
  }

  /** Calls back with a control's level, or why it has none: at first, at each change, and when the settings change. */
  follow(
    name: string,
    settings: SettingsSource,
    { tuning: asked = {}, interval }: FollowOptions,
    listener: (level: Level | OsdError) => void,
  ): Cancel {
    const onLevel = bindScope(listener);
    let unsubscribe: Cancel | undefined;
    let generation = 0;
    const subscribe = async (mine: number): Promise<void> => {
      const control = new Catalogue(settings.current).control(name);
      const tuning = tuningFor(control, settings.current, asked);
      const live = await this.open(control, tuning);
      if (mine !== generation) return;
      // The new subscription starts before the old one ends, so that an unchanged control keeps its connection.
      const previous = unsubscribe;
      const next = live.subscribe((state) => {
        if (mine !== generation) return;
        if (state instanceof SoundServerStalled) this.warn("waiting for the sound server");
        onLevel(
          state instanceof OsdError ? state : { control, state, live, reading: readingOf(control, state, tuning) },
        );
      }, interval);
      previous?.();
      unsubscribe = next;
      if (mine !== generation) next();
      else if (interval === undefined && !live.hasEvents) throw new NoEvents(control);
    };
    const restart = async (): Promise<void> => {
      const mine = ++generation;
      const failure = await attemptAsync(() => subscribe(mine));
      if (failure instanceof OsdError && mine === generation) onLevel(failure);
    };
    const stopSettings = settings.subscribe?.(() => void restart());
    void restart();
    return () => {
      generation++;
      stopSettings?.();
      unsubscribe?.();
    };
  }

  close(): void {
    for (const { opening } of this.opened.values())
      opening.then(
        (live) => live.close(),
        () => undefined,
      );
    this.opened.clear();
  }

  private evict(): void {
    for (const [key, { live }] of this.opened) {
      if (this.opened.size < MAX_OPEN) return;
      if (live?.inUse) continue;
      live?.close();
      this.opened.delete(key);
    }
  }
}

class NoEvents extends OsdError {
  constructor({ name, events }: ControlSettings) {
    const programs = events.map(({ command }) => command[0]).join(", ");
    super("command", `nothing reports changes of ${name}${programs && `; tried ${programs}`}`);
  }
}

/** For a command that reads or sets a few controls and ends. */
export async function withControls<T>(work: (controls: Controls) => Promise<T>): Promise<T> {
  const controls = new Controls();
  try {
    return await work(controls);
  } finally {
    controls.close();
  }
}
