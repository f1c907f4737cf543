import { close, POLLIN, read, waitFor, write } from "./descriptors.ts";
import { attempt, OsdError } from "./error.ts";
import { EAGAIN, errno } from "./ffi.ts";
import { type Cancel, onReadable } from "./loop.ts";
import { NoAnswer, sendWithDescriptor } from "./socket.ts";

export interface ChannelHandlers {
  /** Takes the whole messages at the start of `bytes` and returns their length. `bytes` is valid only during the call. */
  consume(bytes: Buffer): number;
  onLost(error: OsdError): void;
}

const SETUP_TIMEOUT_MS = 4000;
const KEPT_OUTPUT_BYTES = 2 ** 20;

/** A buffered socket to a display server or window manager. It can be waited on, or read by the loop. */
export class Channel {
  readonly name: string;
  /** How long a reply may take. After set-up there is no limit: a screen locker may hold the server for hours. */
  private timeout: number = SETUP_TIMEOUT_MS;
  private readonly fd: number;
  private readonly handlers: ChannelHandlers;
  private input: Buffer = Buffer.allocUnsafeSlow(32768);
  private inputLength = 0;
  private output: Buffer = Buffer.allocUnsafeSlow(65536);
  private outputLength = 0;
  private stop: Cancel | undefined;
  private closed = false;

  constructor(fd: number, name: string, handlers: ChannelHandlers) {
    this.fd = fd;
    this.name = name;
    this.handlers = handlers;
  }

  /** Ends the set-up: from now on the loop reads what the server sends unasked. */
  listen(): void {
    this.timeout = -1;
    this.stop = onReadable(this.fd, () =>
      this.guard(() => {
        this.receive();
        this.flush();
      }),
    );
  }

  /** Runs work that the loop started, where a lost server has no caller to be thrown to. */
  guard(work: () => void): void {
    const result = this.closed ? undefined : attempt(work);
    if (result instanceof OsdError) this.handlers.onLost(result);
  }

  /** Room for the next `length` bytes of output. */
  reserve(length: number): Buffer {
    if (this.outputLength + length > this.output.length) {
      const larger = Buffer.allocUnsafeSlow(Math.max(this.output.length * 2, this.outputLength + length));
      this.output.copy(larger, 0, 0, this.outputLength);
      this.output = larger;
    }
    this.outputLength += length;
    return this.output.subarray(this.outputLength - length, this.outputLength);
  }

  queue(bytes: Uint8Array): void {
    this.reserve(bytes.length).set(bytes);
  }

  flush(): void {
    const pending = this.output.subarray(0, this.outputLength);
    this.outputLength = 0;
    if (this.output.length > KEPT_OUTPUT_BYTES) this.output = Buffer.allocUnsafeSlow(KEPT_OUTPUT_BYTES);
    if (!this.closed && !write(this.fd, pending)) throw this.lost();
  }

  /** Sends what is queued. A failure is not thrown: the loop finds it later, and calls `onLost`. */
  flushOrDefer(): void {
    attempt(() => this.flush());
  }

  sendDescriptor(message: Uint8Array, fd: number): void {
    this.flush();
    if (!sendWithDescriptor(this.fd, message, fd)) throw this.lost();
  }

  waitUntil(done: () => boolean): void {
    if (!this.waitAtMost(this.timeout, done)) throw new NoAnswer("display", `${this.name} does not answer`);
  }

  /** False if the server is silent for `timeout` ms (-1: no limit) before `done`. */
  waitAtMost(timeout: number, done: () => boolean): boolean {
    this.flush();
    while (!done()) {
      if (this.closed) throw this.lost();
      if (!waitFor(this.fd, POLLIN, timeout)) return false;
      this.receive();
    }
    return true;
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.stop?.();
    close(this.fd);
  }

  private receive(): void {
    if (this.inputLength === this.input.length) this.input = Buffer.concat([this.input], this.input.length * 2);
    const count = read(this.fd, this.input.subarray(this.inputLength));
    if (count < 0 && errno() === EAGAIN) return;
    if (count <= 0) throw this.lost();
    this.inputLength += count;
    const used = this.handlers.consume(this.input.subarray(0, this.inputLength));
    this.input.copyWithin(0, used, this.inputLength);
    this.inputLength -= used;
  }

  private lost(): OsdError {
    return new OsdError("display", `lost the connection to ${this.name}`);
  }
}

/** Runs a display's set-up, and closes the channel if that fails. */
export function setUp<T>(channel: Channel, work: () => T): T {
  try {
    const result = work();
    channel.listen();
    return result;
  } catch (error) {
    channel.close();
    if (error instanceof RangeError) throw new OsdError("display", `${channel.name} sent a malformed message`);
    throw error;
  }
}
