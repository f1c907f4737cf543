// The last value from a source that reports changes and cannot be asked, for a back end's `read` and `follow`.
import { attempt, OsdError } from "../system/error.ts";
import { type Cancel, nextEvent } from "../system/loop.ts";

const FIRST_REPORT_TIMEOUT_MS = 2000;

type Source<Value> = (report: (value: Value | OsdError) => void) => Cancel;

export class Reported<Value> {
  private readonly silence: string;
  private readonly source: Source<Value>;
  private readonly subscribers = new Set<() => void>();
  private last: Value | OsdError | undefined;
  private stop: Cancel | undefined;

  /** The source starts at the first use. `silence` is the message for one that reports nothing. */
  constructor(silence: string, source: Source<Value>) {
    this.silence = silence;
    this.source = source;
  }

  async read(): Promise<Value> {
    this.start();
    if (this.last === undefined) await this.nextReport(FIRST_REPORT_TIMEOUT_MS);
    if (this.last instanceof OsdError) throw this.last;
    if (this.last === undefined) throw new OsdError("display", this.silence);
    return this.last;
  }

  nextReport(timeout: number): Promise<boolean> {
    return nextEvent((callback) => this.subscribe(callback), timeout);
  }

  subscribe(onChange: () => void): Cancel {
    this.start();
    this.subscribers.add(onChange);
    return () => void this.subscribers.delete(onChange);
  }

  close(): void {
    this.stop?.();
    this.stop = this.last = undefined;
  }

  private start(): void {
    if (this.stop) return;
    const report = (value: Value | OsdError): void => {
      this.last = value;
      for (const subscriber of [...this.subscribers]) subscriber();
    };
    const started = attempt(() => this.source(report));
    if (started instanceof OsdError) this.last = started;
    else this.stop = started;
  }
}
