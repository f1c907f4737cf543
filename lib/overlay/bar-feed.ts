import { LineReader } from "../input/reader.ts";
import type { Reading } from "../input/values.ts";
import { STDOUT, write } from "../system/descriptors.ts";
import { quote } from "../system/error.ts";
import { type BarLook, BarOverlay } from "./bar.ts";
import { whenGone } from "./overlay.ts";
import type { Stage } from "./stage.ts";

/** How one of the bar commands reads its lines and chooses a look. It may change when its config does. */
export interface BarDialect<Line extends Reading = Reading> {
  parse(line: string): Line | "blank" | "end" | "junk";
  resolve(reading: Line): { look: BarLook; max: number; icon: string | undefined };
}

export interface BarFeedOptions {
  fd: number;
  name: string;
  /** Print an `Update:` line for each value. */
  report: boolean;
  onDone(): void;
}

/** Writers to a FIFO cannot interleave lines up to this long. */
const MAX_VALUE_LINE_BYTES = 4096;

/** Shows the newest of the values that a descriptor gives. */
export class BarFeed<Line extends Reading> {
  private readonly stage: Stage;
  private readonly dialect: BarDialect<Line>;
  private readonly options: BarFeedOptions;
  private readonly bar: BarOverlay;
  private readonly reader: LineReader;
  private lastValue: Line | undefined;
  private shown: Line | undefined;
  private lineNumber = 0;

  constructor(stage: Stage, dialect: BarDialect<Line>, options: BarFeedOptions) {
    this.stage = stage;
    this.dialect = dialect;
    this.options = options;
    this.bar = new BarOverlay(stage);
    this.reader = new LineReader(options.fd, {
      name: options.name,
      maxBytes: MAX_VALUE_LINE_BYTES,
      returnEndsLine: true,
      onLongLine: () => stage.warn(`${options.name}: a line longer than ${MAX_VALUE_LINE_BYTES} bytes was cut`),
      onLines: (lines) => this.take(lines),
      onEnd: (failure) => {
        if (failure) throw failure;
        whenGone(this.bar.overlay, stage, options.onDone);
      },
    });
  }

  /** Call after the dialect's settings have changed. */
  restyle(): void {
    if (this.shown) this.bar.restyle(this.dialect.resolve(this.shown).look);
  }

  /** Stops reading, and ends when the bar has gone, or now if it would stay for ever. */
  finish(): void {
    this.reader.pause();
    if (this.shown && this.dialect.resolve(this.shown).look.style.timeout === 0) this.end();
    else whenGone(this.bar.overlay, this.stage, this.options.onDone);
  }

  private end(): void {
    this.reader.pause();
    this.bar.overlay.flush();
    this.options.onDone();
  }

  private take(lines: readonly string[]): void {
    const values: Line[] = [];
    let newest: Line | undefined;
    let ended = false;
    for (const line of lines) {
      this.lineNumber++;
      const parsed = this.dialect.parse(line);
      ended = parsed === "end";
      if (ended) break;
      if (parsed === "junk") this.stage.warn(`${this.options.name}:${this.lineNumber}: no value in ${quote(line)}`);
      const reading = typeof parsed === "string" ? undefined : this.completed(parsed);
      newest = reading ?? newest;
      if (reading?.value === undefined) continue;
      this.lastValue = reading;
      if (this.options.report) values.push(reading);
    }
    const max = newest ? this.show(newest) : 0;
    if (values.length && !this.report(values, max)) {
      this.stage.warn("standard output is closed, so this is the last value; -q prints nothing");
      this.finish();
    } else if (ended) this.end();
  }

  /** A lone `!` repeats the last value. */
  private completed(reading: Line): Line | undefined {
    if (reading.value !== undefined || reading.label !== undefined) return reading;
    return this.lastValue && { ...this.lastValue, alternate: true };
  }

  private show(reading: Line): number {
    const { look, max, icon } = this.dialect.resolve(reading);
    this.shown = reading;
    this.bar.show({ value: reading.value, max, alternate: reading.alternate, label: reading.label, icon }, look);
    return max;
  }

  private report(values: readonly Line[], max: number): boolean {
    let text = "";
    for (const { value = 0, alternate } of values)
      text += `Update: ${Math.round(value)}/${max} ${alternate ? "[ALT]" : ""}\n`;
    return write(STDOUT, text);
  }
}
