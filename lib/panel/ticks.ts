// The timers of the components that poll. Intervals that are multiples of a shorter one share its timer.
import type { Cancel } from "../system/loop.ts";
import { bindScope, currentScope, withScope } from "../system/scope.ts";
import { onTick } from "../system/wall-clock.ts";

interface Subscriber {
  period: number;
  /** How many periods had passed since 1970 at the last call. */
  count: number;
  callback(): void;
}

export class Ticks {
  private readonly subscribers = new Set<Subscriber>();
  private readonly timers = new Map<number, Cancel>();
  private readonly scope = currentScope();

  /** Calls back at each multiple of `period` ms of the wall clock, and after a resume that has skipped one. */
  every(period: number, callback: () => void): Cancel {
    const subscriber = { period, count: Math.floor(Date.now() / period), callback: bindScope(callback) };
    this.subscribers.add(subscriber);
    this.updateTimers();
    return () => {
      if (this.subscribers.delete(subscriber)) this.updateTimers();
    };
  }

  private updateTimers(): void {
    const periods = [...this.subscribers].map(({ period }) => period);
    const needed = periods.filter((period) => !periods.some((other) => other < period && period % other === 0));
    for (const [period, cancel] of this.timers) {
      if (needed.includes(period)) continue;
      cancel();
      this.timers.delete(period);
    }
    for (const period of needed) {
      if (!this.timers.has(period))
        this.timers.set(
          period,
          withScope(this.scope, () => onTick(period, () => this.tick())),
        );
    }
  }

  private tick(): void {
    const now = Date.now();
    for (const subscriber of [...this.subscribers]) {
      const count = Math.floor(now / subscriber.period);
      if (count === subscriber.count || !this.subscribers.has(subscriber)) continue;
      subscriber.count = count;
      subscriber.callback();
    }
  }
}
