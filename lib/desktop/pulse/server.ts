import { attempt, attemptAsync, OsdError } from "../../system/error.ts";
import { after, type Cancel } from "../../system/loop.ts";
import { watchFiles } from "../../system/watch.ts";
import { findServer, isOutdated, type ServerAddress, userRuntime } from "./address.ts";
import { Connection } from "./connection.ts";

/** A server makes its socket a moment before it listens, and finds its devices later still. */
const FIRST_RETRY_MS = 20;
const LAST_RETRY_MS = 4000;

/** A connection to the sound server that outlasts its restarts. While a local server is away, it does not poll. */
export class SoundServer {
  private readonly withStreams: boolean;
  /** Where it was last looked for. */
  private address: ServerAddress | undefined;
  private current: Connection | undefined;
  private connecting: Promise<Connection> | undefined;
  private connectedAt = 0;
  private onChange: (() => void) | undefined;
  private retryMs = FIRST_RETRY_MS;
  private cancelRetry: Cancel | undefined;
  private stopWatching: Cancel | undefined;

  /** With `withStreams`, a subscriber is also called back when a stream starts, pauses or moves. */
  constructor(withStreams: boolean = false) {
    this.withStreams = withStreams;
  }

  /** Whether the user has named the server. Known once a connection has been tried. */
  get isNamed(): boolean {
    return this.address?.named !== undefined;
  }

  /** Disconnects if client.conf has changed, since it may now name another server. */
  checkAddress(): void {
    if (this.current && !this.current.closed && isOutdated(this.current.address)) this.current.close();
  }

  /** The open connection, or a new one. Throws while there is no server. */
  async connection(): Promise<Connection> {
    if (this.current && !this.current.closed) return this.current;
    this.connecting ??= this.connect().finally(() => {
      this.connecting = undefined;
    });
    return this.connecting;
  }

  /** Calls back at every change at the server, its coming and going included. There is one subscriber at a time. */
  subscribe(onChange: () => void): Cancel {
    this.onChange = onChange;
    if (this.current && !this.current.closed) this.follow(this.current);
    else void this.retry(false);
    return () => {
      this.onChange = undefined;
      this.stopWaiting();
    };
  }

  close(): void {
    this.current?.close();
    void this.connecting?.then((connection) => connection.close()).catch(() => undefined);
  }

  private async connect(): Promise<Connection> {
    this.address = await findServer();
    this.current = await Connection.open(this.address);
    this.connectedAt = performance.now();
    this.stopWaiting();
    if (this.onChange) this.follow(this.current);
    return this.current;
  }

  private follow(connection: Connection): void {
    let lost = false;
    connection.subscribe(() => {
      if (lost) return;
      lost = connection.closed;
      // A server that hangs up on every client is tried ever more rarely.
      if (lost && performance.now() - this.connectedAt > LAST_RETRY_MS) this.retryMs = FIRST_RETRY_MS;
      if (lost) this.awaitServer();
      // After a loss the retry reports, since a read now would only connect again.
      else this.onChange?.();
    }, this.withStreams);
  }

  private stopWaiting(): void {
    this.cancelRetry?.();
    this.stopWatching?.();
    this.cancelRetry = this.stopWatching = undefined;
  }

  private awaitServer(): void {
    if (!this.onChange) return;
    const places = this.address?.places ?? [];
    // We cannot connect to PipeWire without pipewire-pulse, but the subscriber can use wpctl once it is there.
    const sockets = [...places.filter((place) => place.startsWith("/")), `${userRuntime()}/pipewire-0`];
    const watch = attempt(() =>
      watchFiles(sockets, "name", () => {
        this.retryMs = FIRST_RETRY_MS;
        void this.retry(true);
      }),
    );
    this.stopWaiting();
    this.stopWatching = watch instanceof OsdError ? undefined : watch;
    // Nothing announces a server on another machine.
    const announced = this.stopWatching && sockets.length > places.length;
    if (this.retryMs <= LAST_RETRY_MS || !announced)
      this.cancelRetry = after(Math.min(this.retryMs, LAST_RETRY_MS), () => void this.retry(true));
    this.retryMs *= 2;
  }

  private async retry(report: boolean): Promise<void> {
    if (!((await attemptAsync(() => this.connection())) instanceof OsdError)) return;
    this.awaitServer();
    if (report) this.onChange?.();
  }
}
