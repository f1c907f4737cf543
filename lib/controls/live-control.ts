// One control on one device: it owns the back ends, the queue of changes, the last state and the subscribers.
import type { ControlSettings } from "../settings/commands.ts";
import { attemptAsync, OsdError } from "../system/error.ts";
import type { Cancel } from "../system/loop.ts";
import { inTurn } from "../system/queue.ts";
import { bindScope } from "../system/scope.ts";
import { type Backend, type Context, isDeviceWord, type State } from "./backend.ts";
import { ChangeEvents } from "./events.ts";
import { DEFAULT_RUNNER, type Runner } from "./execute.ts";
import { openBackends } from "./open.ts";
import { familyOf, type Job, type Outcome, operate } from "./operate.ts";
import { patternsOf, prepare } from "./patterns.ts";
import type { Change, Scale } from "./steps.ts";

export interface ChangeOptions extends Scale {
  runner?: Runner;
  /** When the key was pressed, in ms since 1970. Changes that wait are made in this order. */
  began?: number;
  /** Only changes of one group are folded together. */
  group?: string;
}

export interface Changed {
  state: State;
  /** False if a later change was folded into the same one, and will report this state too. */
  last: boolean;
}

/** Gets the state, or why there is none. */
export type Subscriber = (state: State | OsdError) => void;

interface Waiting {
  change: Change;
  options: ChangeOptions;
  began: number;
  group: string;
  resolve(changed: Changed): void;
  reject(error: unknown): void;
}

export class LiveControl {
  readonly control: ControlSettings;
  readonly backends: readonly Backend[];
  private readonly context: Context;
  private readonly events: ChangeEvents;
  private readonly waiting: Waiting[] = [];
  /** Each with how often it wants a control that has no events to be polled. */
  private readonly subscribers = new Map<Subscriber, number | undefined>();
  /** Back ends do one thing at a time: this settles when all that was asked of them so far is done. */
  private tail: Promise<unknown> = Promise.resolve();
  private operations = 0;
  private refreshQueued = false;
  private last: { state: State | OsdError; fingerprint: string } | undefined;

  /** Loads the code of its back ends, and touches no device. It throws for a bad regex. */
  static async open(control: ControlSettings, device: string | undefined): Promise<LiveControl> {
    const context = { ...DEFAULT_RUNNER, control, device, match: await prepare(patternsOf([], [control])) };
    return new LiveControl(context, await openBackends(context));
  }

  private constructor(context: Context, backends: readonly Backend[]) {
    this.control = context.control;
    this.context = context;
    this.backends = backends;
    this.events = new ChangeEvents(context, backends, () => this.refresh());
  }

  get inUse(): boolean {
    return this.operations > 0 || this.subscribers.size > 0;
  }

  /** Whether anything announces its changes. Known while it has a subscriber. */
  get hasEvents(): boolean {
    return this.events.available;
  }

  read(runner?: Runner): Promise<Outcome> {
    return this.enqueue(runner, () => this.operate());
  }

  /** Changes that come while the device is busy are folded into one. */
  change(change: Change, options: ChangeOptions = {}): Promise<Changed> {
    if (this.control.readOnly && change.action !== "show")
      return Promise.reject(new OsdError("argument", `${this.control.name} can only be shown, not changed`));
    const { exponent, keepLit, runner, began = Date.now() } = options;
    const group = JSON.stringify([familyOf(change.action), exponent, keepLit, runner?.origin?.folder, options.group]);
    return new Promise((resolve, reject) => {
      const after = this.waiting.findLastIndex((each) => each.began <= began);
      this.waiting.splice(after + 1, 0, { change, options, began, group, resolve, reject });
      void this.enqueue(undefined, () => this.applyWaiting());
    });
  }

  /** Calls back with the state, and whenever it changes. With no events it is polled every `interval` ms, if given. */
  subscribe(subscriber: Subscriber, interval?: number): Cancel {
    const bound = bindScope(subscriber);
    this.subscribers.set(bound, interval);
    this.followSubscribers();
    if (this.last) bound(this.last.state);
    else if (this.hasEvents || interval !== undefined) this.refresh();
    return () => {
      if (this.subscribers.delete(bound)) this.followSubscribers();
    };
  }

  /** Reads the state again for the subscribers. */
  refresh(): void {
    if (this.refreshQueued || this.subscribers.size === 0) return;
    this.refreshQueued = true;
    void this.enqueue(undefined, async () => {
      this.refreshQueued = false;
      if (this.subscribers.size === 0) return;
      const began = performance.now();
      const outcome = await attemptAsync(() => this.operate());
      const failed = outcome instanceof OsdError;
      this.events.afterRead(failed ? undefined : outcome.backend, performance.now() - began);
      this.publish(failed ? outcome : outcome.state);
    });
  }

  /** Closes its connections once the work in hand is done. */
  close(): void {
    this.subscribers.clear();
    this.followSubscribers();
    void this.tail.then(() => {
      for (const backend of this.backends) backend.close?.();
    });
  }

  private async operate(job: Job = {}): Promise<Outcome> {
    const { context, backends } = this;
    if (!isDeviceWord(context.device)) return operate(this.control, backends, { ...job, device: context.device });
    return (await import("./device-words.ts")).operateOnEach(context, backends, { ...job, device: context.device });
  }

  private followSubscribers(): void {
    if (this.subscribers.size) this.events.start(Math.min(...this.subscribers.values().map((ms) => ms ?? Infinity)));
    else {
      this.events.stop();
      this.last = undefined;
    }
  }

  private enqueue<T>(runner: Runner | undefined, work: () => Promise<T>): Promise<T> {
    this.operations++;
    const result = this.tail.then(() => {
      this.useRunner(runner);
      return work();
    });
    this.tail = result.catch(() => undefined).then(() => this.operations--);
    // A promise of its own, so that a bug in work that nobody awaits is still reported.
    return result.then((value) => value);
  }

  private useRunner(runner: Runner = DEFAULT_RUNNER): void {
    Object.assign(this.context, { origin: undefined }, runner);
  }

  private async applyWaiting(): Promise<void> {
    const first = this.waiting.shift();
    if (!first) return;
    const batch = [first];
    let taken = false;
    const changes = (): Change[] => {
      while (!taken && this.waiting[0]?.group === first.group) batch.push(...this.waiting.splice(0, 1));
      taken = true;
      return batch.map(({ change }) => change);
    };
    const { exponent, keepLit, runner } = first.options;
    this.useRunner(runner);
    try {
      const work = (): Promise<Outcome> => this.operate({ exponent, keepLit, changes });
      const { state, backend } = await inTurn([this.control.name], first.began, work);
      this.context.debug(`${backend.name} made ${batch.length} ${batch.length === 1 ? "press" : "presses"}`);
      for (const each of batch) each.resolve({ state, last: each === batch.at(-1) });
      this.publish(state);
    } catch (error) {
      // Those that waited behind a failure would only meet it again, each as slowly.
      changes();
      for (const each of batch) each.reject(error);
    }
  }

  private publish(state: State | OsdError): void {
    const fingerprint = JSON.stringify(state instanceof OsdError ? state.code : state);
    if (this.subscribers.size === 0 || fingerprint === this.last?.fingerprint) return;
    this.last = { state, fingerprint };
    for (const subscriber of [...this.subscribers.keys()]) if (this.subscribers.has(subscriber)) subscriber(state);
  }
}
