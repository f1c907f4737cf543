// The notifier's sockets, and the file that belongs to whoever has them.
import { close } from "../system/descriptors.ts";
import { attemptAsync, OsdError, type Warn } from "../system/error.ts";
import { linkStatus, removeFile } from "../system/files.ts";
import { claimSocket, RequestServer } from "../system/requests.ts";
import { takeSocket } from "./handover.ts";
import { Listeners } from "./listeners.ts";
import type { Notifier } from "./notifier.ts";
import { busOwnerSocket, notifierPaths } from "./paths.ts";
import type { Answer, LineCommand } from "./protocol.ts";
import { answerRequest, streamStatus } from "./requests.ts";
import { LineServer } from "./server.ts";
import { readSnapshot, Store } from "./store.ts";

const NOTES = {
  dropped: "not shown: a rule drops it",
  unmatched: "not shown: it matches no rule; a rule with no condition would take the rest",
};

type Role = "lines" | "requests" | "bus";

export class Sockets {
  readonly lines: LineServer;
  store: Store | undefined;
  /** Another notifier has taken the sockets. */
  retired = false;
  private readonly notifier: Notifier;
  private readonly socket: string | undefined;
  private readonly warn: Warn;
  private readonly listeners = new Listeners<Role>(() => void this.reopen());
  private opening: Promise<unknown> = Promise.resolve();
  private onBus = false;
  private opened = false;
  private closed = false;

  /** `socket` is what `--socket` named. */
  constructor(notifier: Notifier, socket: string | undefined, warn: Warn) {
    this.notifier = notifier;
    this.socket = socket;
    this.warn = warn;
    this.lines = new LineServer((message) => {
      const refusal = notifier.receive(message);
      return refusal && NOTES[refusal];
    }, warn);
    notifier.subscribe((forgot) => (forgot ? this.store?.rewrite() : this.store?.saveSoon()));
  }

  /** Listens on each socket that we lack. The first call also loads what an earlier notifier left. */
  open(onBus: boolean): Promise<void> {
    this.onBus = onBus;
    const opening = this.opening.then(() => this.listen(this.onBus));
    this.opening = opening.catch(() => undefined);
    return opening;
  }

  /** Like `open`, for when nobody waits for the outcome. */
  async reopen(): Promise<void> {
    const failure = await attemptAsync(() => this.open(this.onBus));
    if (failure instanceof OsdError) this.warn(failure.message);
  }

  /** The file may have been removed a moment ago, and the next notifier needs it. */
  async restoreFile(): Promise<void> {
    if (this.store && !this.listeners.allInPlace) await this.reopen();
  }

  close(): void {
    this.closed = true;
    this.release();
    this.lines.close();
  }

  private release(): void {
    this.store?.close();
    this.store = undefined;
    this.listeners.close();
  }

  private async listen(onBus: boolean): Promise<void> {
    const { notifier, listeners } = this;
    if (this.closed) return;
    const paths = notifierPaths(this.socket);
    const first = !this.opened;
    // Whoever started while our socket was missing gives way, since we hold the history.
    const taken = listeners.has("lines", paths.lines)
      ? undefined
      : await takeSocket(paths.lines, onBus || !first, this.warn);
    if (taken && this.closed) return close(taken.fd);
    if (taken) {
      this.opened = true;
      this.retired = false;
      listeners.set(
        "lines",
        paths.lines,
        taken.fd,
        this.lines.serve(taken.fd, { onCommand: (each) => this.answer(each) }),
      );
      const snapshot = first ? readSnapshot(paths.state, this.warn) : undefined;
      if (snapshot) notifier.load(snapshot);
      const handed = snapshot && taken.handed?.state.saves ? undefined : taken.handed;
      if (handed?.state.paused) notifier.setPause({});
      for (const message of handed?.messages ?? []) notifier.receive(message);
    }
    if (taken || (this.store && !linkStatus(paths.state))) {
      this.store?.close();
      if (this.store && this.store.path !== paths.state) removeFile(this.store.path);
      this.store = new Store(paths.state, notifier, this.warn);
      this.store.rewrite();
    }
    await this.serveRequests("requests", paths.requests);
    await this.serveRequests("bus", onBus ? busOwnerSocket() : undefined);
  }

  private async serveRequests(role: Role, path: string | undefined): Promise<void> {
    if (path === undefined) return this.listeners.remove(role);
    const fd = this.listeners.has(role, path) ? undefined : await claimSocket(path);
    if (fd === undefined) return;
    if (this.closed) return close(fd);
    const server = new RequestServer(fd, (request, client) =>
      request.action === "follow" ? streamStatus(this.notifier, client) : answerRequest(this.notifier, request),
    );
    this.listeners.set(role, path, fd, () => server.close());
  }

  /** The commands of release 0.2. They take no arguments, and give nothing of the history. */
  private answer(command: LineCommand): Answer {
    const { notifier } = this;
    const holdsBus = notifier.senders !== undefined;
    if (command !== "retire") answerRequest(notifier, { action: command });
    const { shown, waiting } = notifier.queue;
    const state = {
      paused: notifier.pause !== undefined,
      shown: shown.length,
      waiting: waiting.length,
      holdsBus,
      saves: true,
    };
    if (command !== "retire" || holdsBus || this.retired) return { state, messages: [] };
    const messages = notifier.notices.flatMap((notice) => notice.message ?? []);
    this.release();
    [this.retired, this.opened] = [true, false];
    notifier.end(notifier.notices, "replaced");
    notifier.forget();
    // It may still have clients, and nothing could end its pause any more.
    notifier.setPause(undefined);
    return { state, messages };
  }
}
