// Starts and stops the daemon's features. One that fails is reported, and the others go on.
import type { FeatureSet, FeatureStatus } from "../client/protocol.ts";
import type { HostProcess, RunningService } from "../host/process.ts";
import { OsdError, quote } from "../system/error.ts";
import { settlesWithin } from "../system/loop.ts";
import { FEATURES } from "./features.ts";

interface Entry {
  options: Record<string, unknown>;
  /** Settles when it runs, or has failed to start. */
  started: Promise<unknown>;
  running?: RunningService<never>;
  failure?: string;
}

/** A feature that is slower than this to stop is left behind. */
const STOP_TIMEOUT_MS = 2000;

export function mergeFeatures(...sets: FeatureSet[]): FeatureSet {
  const merged: FeatureSet = {};
  for (const [name, options] of sets.flatMap((set) => Object.entries(set)))
    if (Object.hasOwn(FEATURES, name)) merged[name] = { ...merged[name], ...options };
  return merged;
}

/** A bug keeps its stack trace. */
export const describeFailure = (error: unknown): string =>
  error instanceof OsdError ? error.message : `${(error as Error | undefined)?.stack ?? error}`;

export class Supervisor {
  private readonly host: HostProcess;
  private readonly onChange: () => void;
  private readonly entries = new Map<string, Entry>();

  /** `onChange` is called when `wanted` has changed. */
  constructor(host: HostProcess, onChange: () => void) {
    this.host = host;
    this.onChange = onChange;
  }

  /** What has been asked for, failed features included: a new daemon tries them again. */
  get wanted(): FeatureSet {
    const asked = [...this.entries].filter(([name]) => !FEATURES[name]?.automatic);
    return Object.fromEntries(asked.map(([name, { options }]) => [name, options]));
  }

  /** Gives the failures of those that did not start. One that runs already gets its options added to. */
  async start(features: FeatureSet): Promise<OsdError[]> {
    const unknown = Object.keys(features).find((name) => !Object.hasOwn(FEATURES, name));
    if (unknown !== undefined) throw new OsdError("argument", `the daemon has no feature ${quote(unknown)}`);
    const starts = Object.entries(features).map(([name, options]) => this.startOne(name, options));
    if (Object.keys(features).some((name) => !FEATURES[name]?.automatic)) this.onChange();
    return (await Promise.all(starts)).filter((failure) => failure !== undefined);
  }

  async stop(): Promise<void> {
    const stops = [...this.entries.values()].map(({ running }) => running?.stop());
    await settlesWithin(Promise.allSettled(stops), STOP_TIMEOUT_MS);
  }

  status(): FeatureStatus[] {
    return [...this.entries].flatMap(([name, { running, failure }]): FeatureStatus[] => {
      const flag = FEATURES[name]?.flag?.name;
      const again = flag ? `run osd daemon --${flag} to start it again` : "restart the daemon";
      if (failure !== undefined) return [{ feature: name, state: "problem", text: `stopped: ${failure}`, fix: again }];
      if (!running) return [{ feature: name, state: "problem", text: "has not finished starting" }];
      const lines = running.service.status?.() ?? [];
      return (lines.length ? lines : [{ state: "ok" as const, text: "runs" }]).map((line) => ({
        feature: name,
        ...line,
      }));
    });
  }

  private startOne(name: string, asked: Record<string, unknown>): Promise<OsdError | undefined> {
    const entry = this.entries.get(name) ?? { options: {}, started: Promise.resolve() };
    this.entries.set(name, entry);
    const options = { ...entry.options, ...asked };
    entry.options = options;
    const started = entry.started.then(async () => {
      try {
        // The options are those of the table, or those that the feature's own client sent.
        if (entry.running) await entry.running.service.update?.(options as never);
        else await this.launch(name, entry, options as never);
        return undefined;
      } catch (error) {
        const failure = this.report(name, error);
        if (!entry.running) entry.failure = failure.message;
        return failure;
      }
    });
    entry.started = started;
    return started;
  }

  private async launch(name: string, entry: Entry, options: never): Promise<void> {
    const { start } = (await FEATURES[name]?.load()) ?? {};
    if (!start) return;
    entry.failure = undefined;
    let ended = false;
    const onEnd = (error: unknown): void => {
      ended = true;
      entry.running = undefined;
      if (error !== undefined) {
        entry.failure = this.report(name, error).message;
        this.host.options.showError?.(`${name} has stopped: ${entry.failure}`);
      } else if (this.entries.delete(name)) this.onChange();
    };
    const running = await this.host.start(start, options, onEnd, (message) =>
      this.host.options.warn(`${name}: ${message}`),
    );
    if (!ended) entry.running = running;
  }

  private report(name: string, error: unknown): OsdError {
    this.host.options.warn(`${name}: ${describeFailure(error)}`);
    return error instanceof OsdError ? error : new OsdError("command", `${error}`);
  }
}
