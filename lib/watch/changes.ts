// Follows the controls that `osd watch` or the `watch` setting names.
import type { Controls, FollowOptions, SettingsSource } from "../controls/controls.ts";
import type { PressSettings } from "../settings/commands.ts";
import type { KeySettings } from "../settings/read-keys.ts";
import { OsdError } from "../system/error.ts";
import type { Cancel } from "../system/loop.ts";
import { type LevelChange, levelFilter, songFilter } from "./filters.ts";

/** What `osd watch` follows when nothing names a control. Many machines lack some of them. */
export const USUAL_LEVELS: readonly string[] = ["volume", "mic", "brightness", "keyboard"];
/** What the daemon follows then. */
export const ALL_CARDS: readonly string[] = [
  ...USUAL_LEVELS,
  ...["layout", "caps_lock", "num_lock", "battery", "song", "power_profile"],
];
const CONTROL_OF_CARD = new Map([
  ["caps_lock", "caps"],
  ["song", "media_player"],
]);
/** For a control that has no events, if the user has named it. */
const POLL_MS = 1000;

export interface Watched {
  /** One card or control. Without it, those of the `watch` setting, and a change of output too. */
  name?: string;
  /** What to follow where there is no such setting. */
  otherwise?: readonly string[];
  tuning?: FollowOptions["tuning"];
}

export interface WatchSettings extends SettingsSource {
  readonly current: PressSettings & KeySettings;
}

/** A control of the user's own wins over a card of the same name. */
export function controlOfCard(name: string, { controls }: PressSettings): string {
  const isOwn = controls.some((control) => control.name.toLowerCase() === name.toLowerCase());
  return (isOwn ? undefined : CONTROL_OF_CARD.get(name.toLowerCase())) ?? name;
}

/** Calls back at each change that deserves a card. `onFailure` gets a mistake in a name or in the settings. */
export function watchChanges(
  controls: Controls,
  settings: WatchSettings,
  { name, otherwise = ALL_CARDS, tuning }: Watched,
  onChange: (change: LevelChange) => void,
  onFailure: (failure: OsdError) => void,
): Cancel {
  function follow(card: string): Cancel {
    const control = controlOfCard(card, settings.current);
    const named = name !== undefined || !ALL_CARDS.includes(card);
    const filter =
      card.toLowerCase() === "song" && control !== card
        ? songFilter(onChange)
        : levelFilter(onChange, () => settings.current, name === undefined);
    let found = false;
    const stop = controls.follow(control, settings, { tuning, interval: named ? POLL_MS : undefined }, (level) => {
      if (!(level instanceof OsdError)) found = true;
      else if (level.code === "config" || (named && !found && level.code === "argument")) onFailure(level);
      filter.push(level);
    });
    return () => {
      stop();
      filter.stop?.();
    };
  }

  if (name !== undefined) return follow(name);
  const followed = new Map<string, Cancel>();
  const followOnly = (cards: readonly string[]): void => {
    for (const [card, stop] of followed) if (!cards.includes(card) && followed.delete(card)) stop();
    for (const card of cards) if (!followed.has(card)) followed.set(card, follow(card));
  };
  const update = (): void => followOnly(settings.current.watch ?? otherwise);
  const unsubscribe = settings.subscribe?.(update);
  update();
  return () => {
    unsubscribe?.();
    followOnly([]);
  };
}
