// The daemon's socket: inherited or made, and made again if it is deleted.
import { daemonSockets } from "../client/address.ts";
import { claimDaemonSocket } from "../client/daemon-process.ts";
import { close, STDIN } from "../system/descriptors.ts";
import { attempt, attemptAsync, OsdError } from "../system/error.ts";
import { linkStatus, removeFile } from "../system/files.ts";
import { after, type Cancel } from "../system/loop.ts";
import { type Handler, RequestServer } from "../system/requests.ts";
import { listenAgain, listeningPath } from "../system/socket.ts";
import { watchFiles } from "../system/watch.ts";

export interface Listening {
  listener: number;
  path: string;
}

/** `rm -r` would fail if the folder came back while it works. */
const SETTLE_MS = 100;
/** While no socket can be made at all. */
const RETRY_MS = 2000;

/** From the press that started us, or from the daemon that we replace. */
export function inheritedSocket(): Listening | undefined {
  const path = listeningPath(STDIN);
  if (path === undefined || !daemonSockets().includes(path)) return undefined;
  listenAgain(STDIN);
  return { listener: STDIN, path };
}

export interface SocketEvents {
  handle: Handler;
  /** The socket has been made again, and whatever else was in its folder may be gone too. */
  onRestored(): void;
  /** Another daemon has taken the path. */
  onDisplaced(): void;
}

export class DaemonSocket {
  listener = -1;
  private path = "";
  private identity: string | undefined;
  private server: RequestServer | undefined;
  private readonly events: SocketEvents;
  private stopWatching: Cancel | undefined;
  private cancelCheck: Cancel | undefined;
  private paused = false;

  constructor(listening: Listening, events: SocketEvents) {
    this.events = events;
    this.serve(listening);
  }

  get clients(): number {
    return this.server?.size ?? 0;
  }

  /** Notices from now on if the socket is deleted, and looks whether it has been. */
  watch(): void {
    const { path } = this;
    // A worse path is not watched: waiting for its folder would wake us at every change in /tmp.
    const paths = daemonSockets();
    const stop = attempt(() =>
      watchFiles(paths.slice(0, paths.indexOf(path) + 1), "name", () => this.checkSoon(SETTLE_MS)),
    );
    this.stopWatching?.();
    this.stopWatching = stop instanceof OsdError ? undefined : stop;
    void this.check();
  }

  /** New clients wait in the kernel's queue, for whoever listens next. */
  pause(): void {
    this.paused = true;
    this.server?.pause();
    this.cancelCheck?.();
    this.stopWatching?.();
  }

  /** Clients that have connected are still served. Call it once, after `pause`. */
  remove(): void {
    if (linkStatus(this.path)?.identity === this.identity) removeFile(this.path);
    close(this.listener);
  }

  private serve({ listener, path }: Listening): void {
    this.listener = listener;
    this.path = path;
    this.identity = linkStatus(path)?.identity;
    this.server = new RequestServer(listener, this.events.handle);
  }

  private checkSoon(delay: number): void {
    this.cancelCheck?.();
    this.cancelCheck = after(delay, () => void this.check());
  }

  private async check(): Promise<void> {
    const [best = ""] = daemonSockets();
    const inPlace = this.identity !== undefined && linkStatus(this.path)?.identity === this.identity;
    if (inPlace && this.path === best) return;
    const claimed = await attemptAsync(() => claimDaemonSocket(inPlace ? [best] : undefined));
    if (this.paused) return;
    if (claimed instanceof OsdError) {
      if (!inPlace) this.checkSoon(RETRY_MS);
    } else if (claimed) {
      this.server?.pause();
      this.remove();
      this.serve(claimed);
      this.watch();
      this.events.onRestored();
    } else this.events.onDisplaced();
  }
}
