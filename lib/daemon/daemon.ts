// The one background process of a display: it answers requests, and ends or hands over.
import { askDaemon } from "../client/client.ts";
import { type Answer, BUSY_INTERVAL_MS, type DaemonRequest, type FeatureSet, type Sender } from "../client/protocol.ts";
import { HostProcess } from "../host/process.ts";
import type { ParsePress } from "../press/options.ts";
import { targetFor } from "../press/target.ts";
import { attempt, OsdError, type Warn } from "../system/error.ts";
import { exit } from "../system/ffi.ts";
import { after, type Cancel, delay, settlesWithin } from "../system/loop.ts";
import type { JsonMessage } from "../system/messages.ts";
import type { Client } from "../system/requests.ts";
import { replaceProcess } from "../system/spawn.ts";
import { VERSION } from "../system/version.ts";
import { Cards } from "./cards.ts";
import { FEATURES } from "./features.ts";
import { Presses } from "./presses.ts";
import { readRequest } from "./requests.ts";
import { forgetSetup, type Setup, saveSetup } from "./saved.ts";
import { DaemonSocket, type Listening } from "./socket.ts";
import { mergeFeatures, Supervisor } from "./supervisor.ts";
import { isNewer, onExecutableReplaced } from "./upgrade.ts";

export interface DaemonOptions {
  setup: Setup;
  /** A client started it, so it makes way for a daemon that the user starts. */
  onDemand: boolean;
  parsePress: ParsePress;
  warn: Warn;
}

/** Tells a client that nothing was done, and that it may ask whoever listens next. */
const RETRY = { retry: true };
/** The press that started the daemon is served before its features load. */
const FEATURE_DELAY_MS = 50;
/** How long an ending daemon waits for the requests that it has accepted. */
const DRAIN_TIMEOUT_MS = 4000;
const IDLE_CHECK_MS = 100;

export class Daemon {
  readonly host: HostProcess;
  private readonly options: DaemonOptions;
  private readonly cards: Cards;
  private readonly presses: Presses;
  private readonly supervisor: Supervisor;
  private socket: DaemonSocket | undefined;
  /** Features that are yet to be started. */
  private pending: FeatureSet = {};
  private readonly inProgress = new Set<Promise<unknown>>();
  private ending = false;

  constructor(options: DaemonOptions) {
    this.options = options;
    this.host = new HostProcess({
      ...options.setup.options,
      warn: options.warn,
      startedOnDemand: options.onDemand,
      onDisplayLost: (error) => this.loseDisplay(error),
      showError: (message) => void this.presses.showError({ message }),
      press: (words) => (this.ending ? Promise.resolve() : this.track(this.presses.forBinding(words))),
    });
    this.cards = new Cards(this.host, () => {
      if (options.onDemand && Object.keys(this.setup.features).length === 0) void this.end(0);
    });
    this.presses = new Presses(this.host, this.cards, options.parsePress);
    this.supervisor = new Supervisor(this.host, () => this.ending || saveSetup(this.setup));
  }

  async serve(listening: Listening, features: FeatureSet): Promise<void> {
    this.pending = mergeFeatures(features);
    const readFifo = (): void => void attempt(() => this.cards.claim(targetFor()));
    this.socket = new DaemonSocket(listening, {
      handle: (message, client) => this.handle(message, client),
      onRestored: () => {
        readFifo();
        saveSetup(this.setup);
      },
      onDisplaced: () => void this.handOver(),
    });
    await this.host.displayReady();
    const card = attempt(() => this.host.card);
    // With no display there is nothing to stay for, but the presses that wait are still made.
    if (card instanceof OsdError) {
      this.options.warn(card.message);
      this.endWhenIdle();
      return;
    }
    readFifo();
    if (!this.options.onDemand) saveSetup(this.setup);
    after(this.options.onDemand ? FEATURE_DELAY_MS : 0, () => {
      if (this.ending) return;
      this.socket?.watch();
      onExecutableReplaced((path) => void (path === undefined ? this.end(0) : this.upgrade(path)));
      // A media key goes to the player last in use, which only somebody who has watched them all can know.
      void import("../desktop/mpris/players.ts").then(({ trackPlayers }) => trackPlayers());
      const automatic = Object.entries(FEATURES).filter(([, feature]) => feature.automatic?.());
      void this.startFeatures(Object.fromEntries(automatic.map(([name]) => [name, {}]))).then(([failure]) => {
        // Nobody reads a login's standard error. After a crash, though, the card belongs to the press.
        if (failure && !this.options.onDemand) return this.presses.showError(failure);
      });
    });
  }

  /** A clean end, after which no new daemon runs these features. */
  async end(status: number): Promise<void> {
    if (this.ending) return;
    await this.shutDown();
    forgetSetup();
    this.socket?.remove();
    exit(status);
  }

  loseDisplay(error: OsdError): void {
    if (this.ending) return;
    this.options.warn(error.message);
    attempt(() => this.host.close());
    void this.end(1);
  }

  private get setup(): Setup {
    return { features: mergeFeatures(this.pending, this.supervisor.wanted), options: this.options.setup.options };
  }

  private startFeatures(features: FeatureSet): Promise<OsdError[]> {
    const all = { ...features, ...mergeFeatures(this.pending, features) };
    this.pending = {};
    return this.supervisor.start(all);
  }

  private endWhenIdle(): void {
    after(IDLE_CHECK_MS, () => (this.socket?.clients ? this.endWhenIdle() : void this.end(1)));
  }

  private track<T>(work: Promise<T>): Promise<T> {
    const tracked = work.finally(() => this.inProgress.delete(tracked));
    this.inProgress.add(tracked);
    return tracked;
  }

  private async handle(message: JsonMessage, client: Client): Promise<object> {
    const request = readRequest(message);
    if (this.ending) return RETRY;
    const [executable] = request.self;
    if (executable && ["press", "show", "start"].includes(request.kind) && isNewer(request)) {
      void this.upgrade(executable);
      return RETRY;
    }
    let cancelBusy: Cancel;
    const sayBusy = (): void => {
      cancelBusy = after(BUSY_INTERVAL_MS, () => client.send({ busy: true }) && sayBusy());
    };
    sayBusy();
    const answer = this.answer(request, client).finally(() => cancelBusy());
    return request.kind === "stop" || request.kind === "join" ? answer : this.track(answer);
  }

  private async answer(request: DaemonRequest & Sender, client: Client): Promise<Answer> {
    const accept = (): boolean => client.send({ accepted: true });
    switch (request.kind) {
      case "press":
        return this.presses.forClient(request, (warning) => client.send({ warning }), accept);
      case "show":
        await this.cards.show(request);
        return {};
      case "shown":
        return { time: await this.host.shown.timeOf(request.control, request.fingerprint) };
      case "status": {
        const waiting = Object.keys(this.pending).map((feature) => ({
          feature,
          state: "note" as const,
          text: "starts",
        }));
        return { pid: process.pid, version: VERSION, features: [...waiting, ...this.supervisor.status()] };
      }
      case "stop":
        accept();
        await this.end(0);
        return {};
      default:
        return this.add(request, client);
    }
  }

  private async add(
    request: Extract<DaemonRequest, { kind: "start" | "join" }> & Sender,
    client: Client,
  ): Promise<Answer> {
    if (request.kind === "join" && (request.replace || this.options.onDemand || isNewer(request))) {
      const retired = this.setup;
      await this.shutDown();
      this.socket?.remove();
      client.send({ retired });
      exit(0);
    }
    const [failure] = await this.startFeatures(request.features);
    if (failure) throw failure;
    return {};
  }

  /** The new executable keeps our process id and our socket, and finds the features in the saved setup. */
  private async upgrade(executable: string): Promise<void> {
    if (this.ending || !this.socket) return;
    saveSetup(this.setup);
    await this.shutDown();
    const flags = this.options.onDemand ? ["--on-demand"] : [];
    this.options.warn(replaceProcess([executable, "daemon", ...flags], this.socket.listener).message);
    exit(1);
  }

  private async handOver(): Promise<void> {
    if (this.ending) return;
    const { features } = this.setup;
    await this.shutDown();
    this.socket?.remove();
    await askDaemon({ kind: "start", features });
    exit(0);
  }

  private async shutDown(): Promise<void> {
    this.ending = true;
    this.socket?.pause();
    await settlesWithin(Promise.allSettled(this.inProgress), DRAIN_TIMEOUT_MS);
    await this.supervisor.stop();
    this.cards.close();
    attempt(() => this.host.close());
    // Answers and last signals go out at the end of the turn.
    await delay(0);
  }
}
