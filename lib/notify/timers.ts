// What ends by the clock while it is not on screen: a pause with a time, and a transient notification that waits.
import { after, type Cancel } from "../system/loop.ts";
import { onTick } from "../system/wall-clock.ts";
import type { Notice } from "./notice.ts";
import type { Notifier } from "./notifier.ts";

export function startTimers(notifier: Notifier): Cancel {
  const expiries = new Map<Notice, Cancel>();
  let pauseEnd: { until: number; cancel: Cancel } | undefined;

  const updateExpiries = (waiting: readonly Notice[]): void => {
    for (const [notice, cancel] of expiries) {
      if (waiting.includes(notice)) continue;
      cancel();
      expiries.delete(notice);
    }
    for (const notice of waiting) {
      const { timeout, sticky } = notice.policy;
      if (!notice.notification?.transient || sticky || timeout === 0 || expiries.has(notice)) continue;
      expiries.set(
        notice,
        after(timeout, () => notifier.end([notice], "expired")),
      );
    }
  };

  const updatePauseEnd = (until: number | undefined): void => {
    if (until === pauseEnd?.until) return;
    pauseEnd?.cancel();
    pauseEnd = undefined;
    if (until === undefined) return;
    const endIfDue = (): void => {
      if (Date.now() >= until) notifier.setPause(undefined);
    };
    // The wall clock also runs while the machine sleeps. The first multiple of `until` is `until` itself.
    const stopClock = until > Date.now() ? onTick(until, endIfDue) : undefined;
    const cancelCheck = after(0, endIfDue);
    const cancel = (): void => {
      stopClock?.();
      cancelCheck();
    };
    pauseEnd = { until, cancel };
  };

  const update = (): void => {
    updateExpiries(notifier.queue.waiting);
    updatePauseEnd(notifier.pause?.until);
  };
  const unsubscribe = notifier.subscribe(update);
  update();
  return () => {
    unsubscribe();
    updateExpiries([]);
    updatePauseEnd(undefined);
  };
}
