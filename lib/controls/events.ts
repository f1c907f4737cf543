// Says when a control may have changed: by its back ends' events, else by what its event commands print, else by polling.
import { after, type Cancel } from "../system/loop.ts";
import { findProgram } from "../system/spawn.ts";
import { onTick } from "../system/wall-clock.ts";
import type { Backend, Context } from "./backend.ts";
import { followCommands } from "./event-commands.ts";

/** An event command that has ended is started again after this long, and after twice as long the next time. */
const FIRST_RESTART_MS = 500;
const LAST_RESTART_MS = 4000;
/** However short the interval, a slow device spends no more than this share of its time being polled. */
const MAX_POLLING_SHARE = 0.2;

export class ChangeEvents {
  private readonly context: Context;
  private readonly backends: readonly Backend[];
  private readonly onChange: () => void;
  /** The back ends that announce changes. Undefined while stopped. */
  private followed: Map<Backend, Cancel> | undefined;
  private stopCommands: Cancel | undefined;
  private stopPolling: Cancel | undefined;
  private restartMs = FIRST_RESTART_MS;
  private restsUntil = 0;

  constructor(context: Context, backends: readonly Backend[], onChange: () => void) {
    this.context = context;
    this.backends = backends;
    this.onChange = onChange;
  }

  get available(): boolean {
    return Boolean(this.followed?.size) || this.hasCommands();
  }

  /** Call it again to change the interval, which is infinite for no polling. */
  start(interval: number): void {
    if (!this.followed) {
      this.followed = new Map();
      for (const backend of this.backends) {
        const stop = backend.follow?.(this.onChange);
        if (stop) this.followed.set(backend, stop);
        if (stop && backend.seesEveryChange) break;
      }
    }
    this.stopPolling?.();
    const poll = (): void => {
      if (performance.now() >= this.restsUntil) this.onChange();
    };
    this.stopPolling = Number.isFinite(interval) && !this.available ? onTick(interval, poll) : undefined;
  }

  /** `backend` is the one that gave a state, if any did. Event commands run only while that one has no events. */
  afterRead(backend: Backend | undefined, milliseconds: number): void {
    if (!this.followed) return;
    this.restsUntil = performance.now() + milliseconds * (1 / MAX_POLLING_SHARE - 1);
    if (backend && this.followed.has(backend)) {
      this.stopCommands?.();
      this.stopCommands = undefined;
    } else if (this.stopCommands || !this.hasCommands()) return;
    else if (backend) this.startCommands();
    // A back end that is followed says when its server is back. Otherwise only trying again can tell.
    else if (this.followed.size === 0) this.restartSoon();
  }

  stop(): void {
    for (const stop of [...(this.followed?.values() ?? []), this.stopCommands, this.stopPolling]) stop?.();
    this.followed = this.stopCommands = this.stopPolling = undefined;
  }

  private hasCommands(): boolean {
    return this.context.control.events.some(({ command: [program = ""] }) => findProgram(program));
  }

  private startCommands(): void {
    const started = performance.now();
    this.stopCommands = followCommands(this.context.control.events, this.context.match, this.onChange, () => {
      if (performance.now() - started > LAST_RESTART_MS) this.restartMs = FIRST_RESTART_MS;
      this.restartSoon();
    });
  }

  private restartSoon(): void {
    this.stopCommands = after(this.restartMs, () => {
      this.stopCommands = undefined;
      this.onChange();
    });
    this.restartMs = Math.min(2 * this.restartMs, LAST_RESTART_MS);
  }
}
