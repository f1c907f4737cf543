import { POLLIN, read, waitFor } from "../system/descriptors.ts";
import type { OsdError } from "../system/error.ts";
import { EAGAIN, errno, systemError } from "../system/ffi.ts";
import { type Cancel, onReadable } from "../system/loop.ts";
import { LineSplitter, type SplitterOptions } from "./lines.ts";

export interface ReaderOptions extends SplitterOptions {
  /** What to call the input in a message. */
  name: string;
  onLines(lines: string[]): void;
  onEnd(failure?: OsdError): void;
}

/** How long a flood of input may keep the loop from painting. */
const BURST_MS = 8;
const chunk = new Uint8Array(32768);

/** Hands over the lines of a descriptor as they arrive. */
export class LineReader {
  private readonly fd: number;
  private readonly options: ReaderOptions;
  private readonly splitter: LineSplitter;
  private stop: Cancel | undefined;
  private ended = false;

  constructor(fd: number, options: ReaderOptions) {
    this.fd = fd;
    this.options = options;
    this.splitter = new LineSplitter(options);
    this.resume();
  }

  pause(): void {
    this.stop?.();
    this.stop = undefined;
  }

  resume(): void {
    if (!this.ended) this.stop ??= onReadable(this.fd, () => this.drain());
  }

  private drain(): void {
    const deadline = performance.now() + BURST_MS;
    for (;;) {
      const count = read(this.fd, chunk);
      if (count < 0 && errno() === EAGAIN) return;
      if (count <= 0) {
        this.finish(count < 0 ? systemError("file", `cannot read ${this.options.name}`) : undefined);
        return;
      }
      this.deliver(this.splitter.push(chunk.subarray(0, count)));
      const more = this.stop && count >= chunk.length / 8 && performance.now() < deadline;
      if (!more || !waitFor(this.fd, POLLIN, 0)) return;
    }
  }

  private finish(failure: OsdError | undefined): void {
    this.ended = true;
    this.pause();
    this.deliver(this.splitter.end());
    this.options.onEnd(failure);
  }

  private deliver(lines: string[]): void {
    if (lines.length) this.options.onLines(lines);
  }
}
