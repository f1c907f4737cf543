import { LineReader } from "../input/reader.ts";
import type { Reading } from "../input/values.ts";
import type { Bitmap } from "../render/pixels.ts";
import { STDOUT, write } from "../system/descriptors.ts";
import { quote } from "../system/error.ts";
import type { Cancel } from "../system/loop.ts";
import { type BarLook, BarOverlay } from "./bar.ts";
import { type Overlay, whenGone } from "./overlay.ts";
import type { Stage } from "./stage.ts";

/** How one of the bar commands reads its lines and chooses a look. It may change when its config does. */
export interface LineParser<Line extends Reading = Reading> {
  parse(line: string): Line | "blank" | "end" | "junk";
  resolve(reading: Line): { look: BarLook; max: number; icon: string | undefined };
}

export interface BarFeedOptions {
  fd: number;
  name: string;
  /** Print an `Update:` line for each value. */
  report: boolean;
  /** Called at an `end` line, and when the input has ended and the bar has gone. */
  onDone(): void;
}

/** Writers to a FIFO cannot interleave lines up to this long. */
const MAX_VALUE_LINE_BYTES = 4096;

/** A bar that shows the newest of the values that it is given, or that a descriptor gives. */
export class BarFeed<Line extends Reading> {
  /** Settles when the cover of what is shown has been decoded. */
  coverShown: Promise<void> | undefined;
  private readonly stage: Stage;
  private readonly parser: LineParser<Line>;
  private readonly bar: BarOverlay;
  private lastValue: Line | undefined;
  private shown: Line | undefined;
  private lastCover: { uri: string; bitmap: Bitmap | undefined } | undefined;

  constructor(stage: Stage, parser: LineParser<Line>) {
    this.stage = stage;
    this.parser = parser;
    this.bar = new BarOverlay(stage);
  }

  get overlay(): Overlay {
    return this.bar.overlay;
  }

  /** Shows the lines of a descriptor. Gives the way to stop reading. */
  read(options: BarFeedOptions): Cancel {
    const { fd, name, onDone } = options;
    let linesRead = 0;
    const reader: LineReader = new LineReader(fd, {
      name,
      maxBytes: MAX_VALUE_LINE_BYTES,
      returnEndsLine: true,
      onLongLine: () => this.stage.warn(`${name}: a line longer than ${MAX_VALUE_LINE_BYTES} bytes was cut`),
      onLines: (lines) => {
        const next = this.take(lines, linesRead, options);
        linesRead += lines.length;
        if (next !== "read") reader.pause();
        if (next === "finish") this.finish(onDone);
        else if (next === "end") this.end(onDone);
      },
      onEnd: (failure) => {
        if (failure) throw failure;
        whenGone(this.bar.overlay, this.stage, onDone);
      },
    });
    return () => reader.pause();
  }

  /** Call after the parser's settings have changed. */
  restyle(): void {
    if (this.shown) this.bar.restyle(this.parser.resolve(this.shown).look);
  }

  /** Calls back when the bar has gone, or now if it would stay for ever. */
  finish(onDone: () => void): void {
    if (this.shown && this.parser.resolve(this.shown).look.style.timeout === 0) this.end(onDone);
    else whenGone(this.bar.overlay, this.stage, onDone);
  }

  private end(onDone: () => void): void {
    this.bar.overlay.flush();
    onDone();
  }

  private take(lines: readonly string[], linesRead: number, options: BarFeedOptions): "read" | "finish" | "end" {
    let lineNumber = linesRead;
    const values: Line[] = [];
    let newest: Line | undefined;
    let ended = false;
    for (const line of lines) {
      lineNumber++;
      const parsed = this.parser.parse(line);
      ended = parsed === "end";
      if (ended) break;
      if (parsed === "junk") this.stage.warn(`${options.name}:${lineNumber}: no value in ${quote(line)}`);
      const reading = typeof parsed === "string" ? undefined : this.completed(parsed);
      newest = reading ?? newest;
      if (reading?.value === undefined) continue;
      this.lastValue = reading;
      if (options.report) values.push(reading);
    }
    const max = newest ? this.show(newest) : 0;
    if (values.length && !this.report(values, max)) {
      this.stage.warn("standard output is closed, so this is the last value; -q prints nothing");
      return "finish";
    }
    return ended ? "end" : "read";
  }

  /** A lone `!` repeats the last value. */
  private completed(reading: Line): Line | undefined {
    if (reading.value !== undefined || reading.label !== undefined) return reading;
    return this.lastValue && { ...this.lastValue, alternate: true };
  }

  /** Gives the value of a full bar. */
  show(reading: Line): number {
    const { look, max, icon } = this.parser.resolve(reading);
    const cover = reading.cover === this.lastCover?.uri ? this.lastCover?.bitmap : undefined;
    this.shown = reading;
    this.bar.show({ value: reading.value, max, alternate: reading.alternate, label: reading.label, icon, cover }, look);
    if (reading.cover !== undefined) this.coverShown = this.showCover(reading, reading.cover);
    return max;
  }

  /** The words do not wait for the cover, which joins them when it has been decoded. */
  private async showCover(reading: Line, uri: string): Promise<void> {
    const bitmap = await (await import("../image/cover.ts")).loadCover(uri);
    if (this.shown !== reading) return;
    this.lastCover = { uri, bitmap };
    this.bar.setCover(bitmap, this.parser.resolve(reading).look);
  }

  private report(values: readonly Line[], max: number): boolean {
    let text = "";
    for (const { value = 0, alternate } of values)
      text += `Update: ${Math.round(value)}/${max} ${alternate ? "[ALT]" : ""}\n`;
    return write(STDOUT, text);
  }
}
