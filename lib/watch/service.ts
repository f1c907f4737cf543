// Shows the card when a level changes, unless a key press has shown that change.
import type { StartService } from "../host/service.ts";
import { fingerprintOf, type ShownLevels } from "../host/shown.ts";
import { type LevelChange, type Watched, watchLevels } from "./levels.ts";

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

  async function show({ control: { name }, state, reading }: LevelChange, time: number): Promise<void> {
    const pressed = await (options.shown ?? host.shown).timeOf(name, fingerprintOf(state));
    const wasShown = pressed !== undefined && pressed >= (handled.get(name) ?? started);
    handled.set(name, wasShown ? pressed : time);
    if (!wasShown) card.show({ ...reading, style: options.style });
    else if (options.shown) card.hide();
  }

  const onChange = (change: LevelChange): void => {
    const time = Date.now();
    queue = queue.then(() => show(change, time));
  };
  const onFailure = options.name === undefined ? ({ message }: Error): void => host.warn(message) : host.end;
  return { stop: watchLevels(host.controls, host.settings, options, onChange, onFailure) };
};
