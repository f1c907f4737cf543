// Which changes of a level are news.
import type { Controls, FollowOptions, Level, SettingsSource } from "../controls/controls.ts";
import { readingOf } from "../controls/reading.ts";
import type { Reading } from "../input/values.ts";
import { OsdError } from "../system/error.ts";
import type { Cancel } from "../system/loop.ts";

/** What is watched when no name is given. Many machines lack some of them. */
export const USUAL_LEVELS: readonly string[] = ["volume", "mic", "brightness", "keyboard"];
/** For a named control that has no events. */
const POLL_MS = 1000;

export interface Watched {
  /** One control. Without it, the usual ones, and a change of output too. */
  name?: string;
  tuning?: FollowOptions["tuning"];
}

export interface LevelChange extends Level {
  /** The default device is another one, which the reading names. */
  switched: boolean;
}

const sameReading = (a: Reading, b: Reading): boolean =>
  a.value === b.value && a.alternate === b.alternate && a.label === b.label && `${a.names}` === `${b.names}`;

function changeBetween(before: Level, level: Level, all: boolean): LevelChange | undefined {
  const { control, state } = level;
  const [now, then] = [state.device, before.state.device];
  if (all && now && then && (now.name !== then.name || now.description !== then.description)) {
    const { label } = readingOf(control, state, { naming: true });
    return control.name === "volume" ? { ...level, reading: { ...level.reading, label }, switched: true } : undefined;
  }
  // A new scale in the settings moves no level.
  const moved = JSON.stringify(state) !== JSON.stringify(before.state) && !sameReading(level.reading, before.reading);
  return moved ? { ...level, switched: false } : undefined;
}

/** Calls back at each change, and not for the first level. `onFailure` gets what no waiting can mend. */
export function watchLevels(
  controls: Controls,
  settings: SettingsSource,
  { name, tuning }: Watched,
  onChange: (change: LevelChange) => void,
  onFailure: (failure: OsdError) => void,
): Cancel {
  const follow = (each: string): Cancel => {
    let last: Level | undefined;
    return controls.follow(each, settings, { tuning, interval: name === undefined ? undefined : POLL_MS }, (level) => {
      if (level instanceof OsdError) {
        if (level.code === "config" || (name !== undefined && !last && level.code === "argument")) onFailure(level);
        return;
      }
      const change = last && changeBetween(last, level, name === undefined);
      last = level;
      if (change) onChange(change);
    });
  };
  const stops = (name === undefined ? USUAL_LEVELS : [name]).map(follow);
  return () => {
    for (const stop of stops) stop();
  };
}
