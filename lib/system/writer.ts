import { writeSome } from "./descriptors.ts";
import { EAGAIN, errno } from "./ffi.ts";
import { type Cancel, onWritable } from "./loop.ts";

/** Writes to a non-blocking descriptor without waiting: what does not fit now goes when there is room. */
export class Writer {
  private readonly fd: number;
  private readonly maxBytes: number;
  private readonly pending: Uint8Array[] = [];
  private pendingBytes = 0;
  private failed = false;
  private stopWaiting: Cancel | undefined;
  private onDrained: (() => void) | undefined;

  /** A reader that falls more than `maxBytes` behind counts as gone. */
  constructor(fd: number, maxBytes: number) {
    this.fd = fd;
    this.maxBytes = maxBytes;
  }

  /** False once the reader has gone. */
  write(bytes: Uint8Array): boolean {
    if (this.pendingBytes > this.maxBytes) this.close();
    if (this.failed) return false;
    this.pending.push(bytes);
    this.pendingBytes += bytes.length;
    if (!this.stopWaiting) this.flush();
    return !this.failed;
  }

  /** Calls back once all is written, or never will be. */
  whenDrained(callback: () => void): void {
    if (this.pending.length) this.onDrained = callback;
    else callback();
  }

  /** Drops what is unwritten. The descriptor stays open. */
  close(): void {
    this.failed = true;
    this.pending.length = 0;
    this.flush();
  }

  private flush(): void {
    for (let bytes = this.pending[0]; bytes; bytes = this.pending[0]) {
      const count = writeSome(this.fd, bytes);
      if (count < 0 && errno() === EAGAIN) {
        this.stopWaiting ??= onWritable(this.fd, () => this.flush());
        return;
      }
      this.failed = count < 0;
      this.pendingBytes -= count;
      if (this.failed) this.pending.length = 0;
      else if (count === bytes.length) this.pending.shift();
      else this.pending[0] = bytes.subarray(count);
    }
    const { stopWaiting, onDrained } = this;
    this.stopWaiting = this.onDrained = undefined;
    stopWaiting?.();
    onDrained?.();
  }
}
