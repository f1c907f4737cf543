// Shows the card when a level, the layout, the song or the like changes, unless a key press has shown that change.
import { Card } from "../host/card.ts";
import type { StartService } from "../host/service.ts";
import { fingerprintOf, type ShownLevels } from "../host/shown.ts";
import { type Watched, watchChanges } from "./changes.ts";
import type { LevelChange } from "./filters.ts";

export interface WatchOptions extends Watched {
  style?: string;
  /** For a watcher outside the daemon, whose presses it must ask about. Its own card then makes way for theirs. */
  shown?: Pick<ShownLevels, "timeOf">;
}

export const start: StartService<WatchOptions> = async (host, options) => {
  const { card } = host;
  const started = Date.now();
  /** By control: the time of the last change that was dealt with. An earlier press explains no later change. */
  const handled = new Map<string, number>();
  let queue = Promise.resolve();
  /** A critical battery has a card of its own, which other cards do not replace. */
  let criticalCard: Card | undefined;

  function showBattery({ reading, alert }: LevelChange): void {
    if (alert === "critical") {
      criticalCard ??= new Card(host.stage.branch({ onError: host.end }), host.settings);
      criticalCard.show(reading);
      return;
    }
    closeCriticalCard();
    card.show({ ...reading, style: options.style });
  }

  function closeCriticalCard(): void {
    criticalCard?.close();
    criticalCard = undefined;
  }

  async function show({ control: { name }, state, reading }: LevelChange, time: number): Promise<void> {
    const pressed = await (options.shown ?? host.shown).timeOf(name, fingerprintOf(state));
    const wasShown = pressed !== undefined && pressed >= (handled.get(name) ?? started);
    handled.set(name, wasShown ? pressed : time);
    if (!wasShown) card.show({ ...reading, style: options.style });
    else if (options.shown) card.hide();
  }

  const onChange = (change: LevelChange): void => {
    const time = Date.now();
    if (change.alert) showBattery(change);
    else queue = queue.then(() => show(change, time));
  };
  const onFailure = options.name === undefined ? ({ message }: Error): void => host.warn(message) : host.end;
  const stopWatching = watchChanges(host.controls, host.settings, options, onChange, onFailure);
  return {
    stop() {
      stopWatching();
      closeCriticalCard();
    },
  };
};
