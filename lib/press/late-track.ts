// A browser gives the new title a second after it has skipped. The card follows it.
import type { State } from "../controls/backend.ts";
import type { LiveControl } from "../controls/live-control.ts";
import { OsdError } from "../system/error.ts";
import { after, type Cancel } from "../system/loop.ts";

const LATE_TRACK_MS = 3000;

const following = new WeakMap<LiveControl, Cancel>();

/** The next press has its own card. */
export function stopFollowingTrack(live: LiveControl): void {
  following.get(live)?.();
}

/** Resolves to the player's state once its words or its status differ from those shown, or to nothing. */
export async function lateTrack(live: LiveControl, shown: State): Promise<State | undefined> {
  const isNews = ({ track, device }: State): boolean => {
    if (!track || device?.name !== shown.device?.name) return false;
    // Between two tracks a player has no words, and may say that it has stopped.
    if (!track.words.some(Boolean) || track.status === "stopped") return false;
    return `${track.words}` !== `${shown.track?.words}` || track.status !== shown.track?.status;
  };
  stopFollowingTrack(live);
  let unsubscribe: Cancel | undefined;
  let cancelTimeout: Cancel | undefined;
  const late = await new Promise<State | undefined>((resolve) => {
    const stop = (): void => resolve(undefined);
    following.set(live, stop);
    cancelTimeout = after(LATE_TRACK_MS, stop);
    unsubscribe = live.subscribe((state) => {
      if (!(state instanceof OsdError) && isNews(state)) resolve(state);
    });
  });
  cancelTimeout?.();
  unsubscribe?.();
  return late;
}
