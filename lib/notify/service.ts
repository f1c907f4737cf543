// The notifier as a service: its state, its stack on screen, its sockets and, if asked for, the session bus.
import type { Host, Service, StartService, Status } from "../host/service.ts";
import { close } from "../system/descriptors.ts";
import { attemptAsync, OsdError } from "../system/error.ts";
import { type Cancel, settlesWithin } from "../system/loop.ts";
import { listenerAt } from "../system/runtime.ts";
import type { Endpoint } from "./endpoint.ts";
import { planToReplace, SocketInUse } from "./handover.ts";
import { Notifier } from "./notifier.ts";
import { notifierPaths } from "./paths.ts";
import { Presenter } from "./presenter.ts";
import { statusOf } from "./requests.ts";
import { listenOnPort } from "./server.ts";
import { Sockets } from "./sockets.ts";
import { statusLine } from "./status.ts";
import { startTimers } from "./timers.ts";

export interface NotifierOptions {
  /** Also take the session's notifications. */
  dbus?: boolean;
  /** It runs as `osd serve`, which ends with the bus. In the daemon it goes on showing messages. */
  standalone?: boolean;
  /** `osd send` or `osd notices` has asked for it, so it starts even if it cannot get on the bus. */
  onDemand?: boolean;
  socket?: string;
  listen?: Endpoint;
  token?: string;
}

/** How long a client that has started the notifier waits for it to get on the bus. */
const ON_DEMAND_BUS_MS = 1000;

class NotifierService implements Service<NotifierOptions> {
  private readonly host: Host;
  private readonly notifier: Notifier;
  private readonly presenter: Presenter;
  private readonly sockets: Sockets;
  private readonly cancels: Cancel[];
  private leaveBus: Cancel | undefined;
  /** Why it is not on the bus, though it was asked to be. */
  private busFailure: OsdError | undefined;
  private joining: Promise<void> | undefined;
  private stopped = false;

  constructor(host: Host, { socket }: NotifierOptions) {
    const config = host.settings;
    this.host = host;
    this.notifier = new Notifier(() => config.current);
    this.presenter = new Presenter(host.stage, this.notifier, () => config.current.styles());
    this.sockets = new Sockets(this.notifier, socket, host.warn);
    // One that has handed over its sockets still shows what its last clients send.
    const endIfDone = (): void => {
      if (this.sockets.retired && this.sockets.lines.idle && this.notifier.notices.length === 0) host.end();
    };
    this.sockets.lines.onClientGone = endIfDone;
    const onSave = (): void => {
      this.presenter.restyle();
      this.notifier.refresh();
    };
    this.cancels = [config.subscribe(onSave), startTimers(this.notifier), this.notifier.subscribe(endIfDone)];
  }

  async start(options: NotifierOptions): Promise<void> {
    const { dbus, onDemand, socket, listen, token } = options;
    const port = listen && listenOnPort(listen, token);
    if (port !== undefined) this.cancels.push(() => close(port));
    const isFree = (): boolean => listenerAt(notifierPaths(socket).lines) === undefined;
    // Messages need not wait for a slow bus. But another notifier keeps its socket until we have the name.
    if (!dbus) await this.sockets.open(false);
    else await attemptAsync(() => (isFree() ? this.sockets.open(false) : undefined));
    if (dbus && !onDemand) await this.joinBus(options);
    else if (dbus) {
      const warn = (failure: unknown): void => void (failure instanceof OsdError && this.host.warn(failure.message));
      await settlesWithin(attemptAsync(() => this.joinBus(options)).then(warn), ON_DEMAND_BUS_MS);
    }
    if (port !== undefined) this.cancels.unshift(this.sockets.lines.serve(port, { token }));
  }

  async update(options: NotifierOptions): Promise<void> {
    // A client asks again when it finds no socket.
    await this.sockets.reopen();
    if (options.dbus && !this.leaveBus) await this.joinBus(options);
  }

  status(): Status[] {
    const counts = statusLine(statusOf(this.notifier), false).trim();
    const takes = this.leaveBus ? "takes notifications and messages" : "takes only messages from osd send";
    const fix = "run osd daemon --notifications";
    const { busFailure } = this;
    const storeFailure = this.sockets.store?.failure;
    const lines: Status[] = [
      busFailure
        ? { state: "problem", text: `${takes}: ${busFailure.message}`, fix }
        : { state: "ok", text: `${takes}; ${counts}` },
    ];
    return storeFailure ? [...lines, { state: "problem", text: storeFailure, fix: "free some space there" }] : lines;
  }

  /** What shows and waits stays in the file, for the next notifier. */
  async stop(): Promise<void> {
    this.stopped = true;
    this.presenter.close();
    await this.sockets.restoreFile();
    this.sockets.close();
    this.leaveBus?.();
    for (const cancel of this.cancels.splice(0)) cancel();
  }

  private joinBus(options: NotifierOptions): Promise<void> {
    this.joining ??= this.connectToBus(options)
      .catch((error: unknown) => {
        if (error instanceof OsdError) this.busFailure = error;
        throw error;
      })
      .finally(() => {
        this.joining = undefined;
      });
    return this.joining;
  }

  /** The name is claimed first, so that a failure leaves a running notifier its sockets. */
  private async connectToBus({ socket, standalone }: NotifierOptions): Promise<void> {
    const { host, notifier } = this;
    const [{ waitForSessionBus }, { claimName }, { serveNotifications }] = await Promise.all([
      import("../desktop/dbus/slow-start.ts"),
      import("./bus-name.ts"),
      import("./freedesktop.ts"),
    ]);
    const bus = await waitForSessionBus(host.warn);
    if (this.stopped) return bus.close();
    let wasPaused = false;
    try {
      await claimName(bus, async (pid) => {
        const replace = await planToReplace(pid, {
          path: notifierPaths(socket).lines,
          byDaemon: !standalone,
          warn: host.warn,
        });
        const keepPause = (paused: boolean): void => {
          wasPaused = paused;
        };
        return replace && (() => replace().then(keepPause));
      });
      const failure = await attemptAsync(() => this.sockets.open(true));
      // Notifications need no file, so a full disk must not stop them.
      if (failure instanceof SocketInUse || (failure && socket !== undefined)) throw failure;
      if (failure) host.warn(failure.message);
    } catch (error) {
      bus.close();
      throw error;
    }
    if (this.stopped) return bus.close();
    const onLost = (error: OsdError): void => {
      if (standalone) {
        host.end(error);
        return;
      }
      this.leaveBus?.();
      this.leaveBus = undefined;
      this.busFailure = error;
      host.warn(error.message);
      notifier.refresh();
      void attemptAsync(() => this.sockets.open(false));
    };
    this.busFailure = undefined;
    this.leaveBus = serveNotifications(bus, notifier, { warn: host.warn, onLost });
    // Followers of the status learn from this that it is on the bus.
    notifier.setPause(notifier.pause ?? (wasPaused ? {} : undefined));
    this.presenter.openFont();
  }
}

export const start: StartService<NotifierOptions> = async (host, options) => {
  const service = new NotifierService(host, options);
  try {
    await service.start(options);
  } catch (error) {
    await service.stop();
    throw error;
  }
  return service;
};
