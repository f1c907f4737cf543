import { POLLIN, read, waitFor } from "../system/descriptors.ts";
import type { OsdError } from "../system/error.ts";
import { EAGAIN, errno, systemError } from "../system/ffi.ts";
import { type Cancel, onReadable } from "../system/loop.ts";
import { LineSplitter, type SplitterOptions } from "./lines.ts";

export interface ReaderOptions extends SplitterOptions {
  /** What to call the input in a message. */
  name: string;
  /** How long a flood of input may keep the loop from painting. */
  burstMs?: number;
  onLines(lines: string[]): void;
  onEnd(failure?: OsdError): void;
}

const BURST_MS = 8;
const chunk = new Uint8Array(32768);

/** Hands over the lines of a descriptor as they arrive. */
export class LineReader {
  private readonly fd: number;
  private readonly options: ReaderOptions;
  private readonly splitter: LineSplitter;
  private stop: Cancel | undefined;
  private ended = false;
  /** When a burst last ended with input still waiting. */
  private cutAt: number | undefined;

  constructor(fd: number, options: ReaderOptions) {
    this.fd = fd;
    this.options = options;
    this.splitter = new LineSplitter(options);
    this.resume();
  }

  pause(): void {
    this.stop?.();
    this.stop = undefined;
    this.cutAt = undefined;
  }

  resume(): void {
    if (!this.ended) this.stop ??= onReadable(this.fd, () => this.drain());
  }

  private drain(): void {
    // Reading gets as long as the painting in between took, or a slow picture would be painted over and over.
    const now = performance.now();
    const deadline = now + Math.max(this.options.burstMs ?? BURST_MS, now - (this.cutAt ?? now));
    this.cutAt = undefined;
    for (;;) {
      const count = read(this.fd, chunk);
      if (count < 0 && errno() === EAGAIN) return;
      if (count <= 0) {
        this.finish(count < 0 ? systemError("file", `cannot read ${this.options.name}`) : undefined);
        return;
      }
      this.deliver(this.splitter.push(chunk.subarray(0, count)));
      const more = this.stop && count >= chunk.length / 8;
      if (!more || !waitFor(this.fd, POLLIN, 0)) return;
      if (performance.now() >= deadline) break;
    }
    this.cutAt = performance.now();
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
