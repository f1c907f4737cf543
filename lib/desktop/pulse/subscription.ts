import { attempt, OsdError } from "../../system/error.ts";
import { after, type Cancel } from "../../system/loop.ts";
import { watchFiles } from "../../system/watch.ts";
import { servers, userRuntime } from "./address.ts";
import { Connection } from "./connection.ts";

/** A server makes its socket a moment before it listens, and finds its devices later still. */
const FIRST_RETRY_MS = 20;
const LAST_RETRY_MS = 4000;

/** Hears of every change at the sound server, through any number of restarts. While it is away, this sleeps. */
export class Subscription {
  private readonly onChange: () => void;
  private readonly patience: number;
  private current: Connection | OsdError;
  private connectedAt = 0;
  private retryMs = FIRST_RETRY_MS;
  private pending: Cancel | undefined;
  private stopRetry: Cancel | undefined;
  private stopWatching: Cancel | undefined;
  private ended = false;

  constructor(onChange: () => void, patience: number) {
    this.onChange = onChange;
    this.patience = patience;
    this.current = this.connect();
    if (this.current instanceof OsdError) this.awaitServer();
  }

  /** Throws while there is no server. */
  connection(): Connection {
    if (this.current instanceof OsdError) throw this.current;
    return this.current;
  }

  end(): void {
    this.ended = true;
    for (const stop of [this.pending, this.stopRetry, this.stopWatching]) stop?.();
    if (this.current instanceof Connection) this.current.close();
  }

  private connect(): Connection | OsdError {
    const connection = attempt(() => new Connection(this.patience));
    if (connection instanceof OsdError) return connection;
    this.connectedAt = performance.now();
    connection.subscribe(() => {
      if (!this.ended) this.pending ??= after(0, () => this.react(connection));
    });
    return connection;
  }

  private react(connection: Connection): void {
    this.pending = undefined;
    if (connection.closed) {
      // One that hangs up on every client is tried ever more rarely.
      if (performance.now() - this.connectedAt > LAST_RETRY_MS) this.retryMs = FIRST_RETRY_MS;
      this.awaitServer();
    }
    this.onChange();
  }

  private awaitServer(): void {
    const places = servers();
    // PipeWire without its PulseAudio layer is no server of ours, but its arrival is news to whoever listens.
    const sockets = [...places.filter((place) => place.startsWith("/")), `${userRuntime()}/pipewire-0`];
    const watch = attempt(() =>
      watchFiles(sockets, "name", () => {
        this.retryMs = FIRST_RETRY_MS;
        this.retry();
      }),
    );
    this.stopWatching?.();
    this.stopWatching = watch instanceof OsdError ? undefined : watch;
    // Nothing announces a server on another machine.
    const announced = this.stopWatching && sockets.length > places.length;
    if (this.retryMs <= LAST_RETRY_MS || !announced)
      this.stopRetry = after(Math.min(this.retryMs, LAST_RETRY_MS), () => this.retry());
    this.retryMs *= 2;
  }

  private retry(): void {
    this.stopRetry?.();
    this.current = this.connect();
    if (this.current instanceof OsdError) {
      this.awaitServer();
      this.onChange();
    } else {
      this.stopWatching?.();
      this.stopWatching = undefined;
    }
  }
}
