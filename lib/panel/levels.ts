// A control's level as it changes, without the panel ever waiting long for it.
import { followCommands } from "../controls/event-commands.ts";
import type { Prepared } from "../controls/open.ts";
import { readingOf } from "../controls/reading.ts";
import { isPlayer } from "../controls/tuning.ts";
import { followControl } from "../controls/watch.ts";
import { onPlayerChange } from "../desktop/player-events.ts";
import { parseReading, type Reading } from "../input/values.ts";
import type { Control } from "../settings/commands.ts";
import { attempt } from "../system/error.ts";
import { after, type Cancel } from "../system/loop.ts";
import { selfCommand } from "../system/spawn.ts";
import { onTick } from "../system/wall-clock.ts";
import { userConfig } from "./controls.ts";
import { type Run, runProgram } from "./program.ts";

export interface LevelOptions {
  device?: string;
  /** How often to look, in ms, at a control that has no events. */
  interval: number;
  /** Undefined while there is no level. */
  onReading(reading: Reading | undefined): void;
  onFailure(cause: string): void;
}

export interface Followed {
  /** Says that the level may have changed. */
  refresh(): void;
  stop: Cancel;
}

/** For the sound server and the mixers that stand in for it, since the whole panel waits for them. */
const IMPATIENT = { timeout: 500, debug: () => undefined };
const READ_TIMEOUT_MS = 15_000;
/** Between two reads, however many events there are. */
const REST_MS = 100;
const RESTART_EVENTS_MS = 5000;

export const deviceOption = (control: Control, device: string | undefined): string[] =>
  device === undefined ? [] : [`--${isPlayer(control) ? "player" : "device"}=${device}`];

function followDirectly(control: Control, prepared: Prepared, options: LevelOptions): Cancel {
  const { device, onReading, onFailure } = options;
  return followControl(
    { ...prepared, open: (which, tuning) => prepared.open(which, tuning, IMPATIENT) },
    control,
    userConfig(),
    (level, failure) => {
      if (failure?.code === "argument") onFailure(failure.message);
      const reading = level && readingOf(control, level.state);
      onReading(reading?.value === undefined ? reading : { ...reading, value: level?.percent });
    },
    { device },
  );
}

/** What only other programs can tell is asked for by a process of its own, since they may be slow or hang. */
function followAside(control: Control, { match }: Prepared, options: LevelOptions): Followed {
  const { device, interval, onReading, onFailure } = options;
  const argv = [...selfCommand(), "watch", "--once", ...(device ? [`--device=${device}`] : []), "--", control.name];
  let busy: Run["stop"] | undefined;
  let stale = false;
  let stopped = false;

  function refresh(): void {
    stale = busy !== undefined;
    if (busy || stopped) return;
    const chunks: Buffer[] = [];
    busy = runProgram(argv, {
      timeout: READ_TIMEOUT_MS,
      onOutput: (bytes) => chunks.push(Buffer.from(bytes)),
      onEnd(failure) {
        // Most of the time no player runs.
        if (failure && !isPlayer(control)) onFailure(failure.replace(/^.*?osd watch: /, ""));
        const reading = parseReading(Buffer.concat(chunks).toString());
        onReading(typeof reading === "string" ? undefined : reading);
        busy = after(REST_MS, () => {
          busy = undefined;
          if (stale) refresh();
        });
      },
    }).stop;
  }

  let stopEvents: Cancel;
  function listen(): void {
    stopEvents = followCommands(control.events, match, refresh, () => {
      stopEvents = after(RESTART_EVENTS_MS, listen);
    });
  }
  const players = isPlayer(control) ? attempt(() => onPlayerChange(refresh)) : undefined;
  if (typeof players === "function") stopEvents = players;
  else if (control.events.length) listen();
  else stopEvents = onTick(interval, refresh);
  refresh();
  return {
    refresh,
    stop() {
      stopped = true;
      busy?.();
      stopEvents();
    },
  };
}

export function followLevel(control: Control, prepared: Prepared, options: LevelOptions): Followed {
  const direct = control.backends.some(({ kind }) => kind === "pulse" || kind === "sysfs");
  const stop = direct ? attempt(() => followDirectly(control, prepared, options)) : undefined;
  return typeof stop === "function" ? { refresh: () => undefined, stop } : followAside(control, prepared, options);
}
