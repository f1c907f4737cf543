// Messages between our own processes: one JSON object a line, over a Unix socket.
import { close, read } from "./descriptors.ts";
import { OsdError } from "./error.ts";
import { EAGAIN, errno } from "./ffi.ts";
import { type Cancel, nextEvent, onReadable } from "./loop.ts";
import { connect, unixAddress } from "./socket.ts";
import { Writer } from "./writer.ts";

export type JsonMessage = Record<string, unknown>;

/** Why what came is no message. */
export type Malformed = "too long" | "not a JSON object";

const MAX_MESSAGE_BYTES = 2 ** 23;
const NEWLINE = 10;
const chunk = Buffer.allocUnsafeSlow(16384);

export const isObject = (value: unknown): value is JsonMessage =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function parseMessage(line: Buffer): JsonMessage | Malformed {
  try {
    const value: unknown = JSON.parse(line.toString());
    if (isObject(value)) return value;
  } catch {
    // It is refused below, like any other value that is no object.
  }
  return "not a JSON object";
}

/** Turns bytes, in pieces of any size, into messages. After a malformed one it gives nothing more. */
export class MessageReader {
  private readonly maxBytes: number;
  private pieces: Buffer[] = [];
  private length = 0;
  private failed = false;

  constructor(maxBytes: number) {
    this.maxBytes = maxBytes;
  }

  /** `bytes` is only lent. */
  push(bytes: Buffer): (JsonMessage | Malformed)[] {
    const messages: (JsonMessage | Malformed)[] = [];
    for (let start = 0; start < bytes.length && !this.failed; ) {
      const end = bytes.indexOf(NEWLINE, start);
      const piece = bytes.subarray(start, end < 0 ? bytes.length : end);
      start += piece.length + 1;
      this.length += piece.length;
      this.pieces.push(Buffer.from(piece));
      if (end < 0 && this.length <= this.maxBytes) break;
      const message = this.length > this.maxBytes ? "too long" : parseMessage(Buffer.concat(this.pieces));
      this.failed = typeof message === "string";
      [this.pieces, this.length] = [[], 0];
      messages.push(message);
    }
    return messages;
  }
}

/** One end of a connection. It never waits for the other. */
export class MessageSocket {
  /** Nothing more will come: the other end has finished, or has sent something malformed. */
  ended = false;
  malformed: Malformed | undefined;
  readonly fd: number;
  private readonly reader: MessageReader;
  private readonly writer: Writer;
  private readonly received: JsonMessage[] = [];
  private readonly stopReading: Cancel;
  private onInput: (() => void) | undefined;
  private closed = false;

  constructor(fd: number, maxBytes: number = MAX_MESSAGE_BYTES) {
    this.fd = fd;
    this.reader = new MessageReader(maxBytes);
    this.writer = new Writer(fd, MAX_MESSAGE_BYTES);
    this.stopReading = onReadable(fd, () => this.receive());
  }

  /** Throws if nobody listens at `path`. */
  static connect(path: string): MessageSocket {
    return new MessageSocket(connect([unixAddress(path)], "command", `cannot reach ${path}`));
  }

  /** False once the other end has gone. */
  send(message: object): boolean {
    return this.writer.write(Buffer.from(`${JSON.stringify(message)}\n`));
  }

  /** The next message. Undefined when the connection has `ended`, or after `timeout` ms. */
  async next(timeout: number = Number.POSITIVE_INFINITY): Promise<JsonMessage | undefined> {
    if (this.received.length === 0 && !this.ended) {
      await nextEvent((callback) => {
        this.onInput = callback;
        return () => {
          this.onInput = undefined;
        };
      }, timeout);
    }
    return this.received.shift();
  }

  /** Drops what else comes, for a peer that may send only one message. */
  ignoreInput(): void {
    this.received.length = 0;
    this.stopReading();
  }

  /** Closes once all that was sent has gone out. */
  finish(onClosed?: () => void): void {
    this.writer.whenDrained(() => {
      this.close();
      onClosed?.();
    });
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.writer.close();
    this.end();
    close(this.fd);
  }

  private receive(): void {
    const count = read(this.fd, chunk);
    if (count < 0 && errno() === EAGAIN) return;
    for (const message of this.reader.push(chunk.subarray(0, Math.max(0, count)))) {
      if (typeof message === "string") this.malformed = message;
      else this.received.push(message);
    }
    if (count <= 0 || this.malformed) this.end();
    else if (this.received.length) this.onInput?.();
  }

  private end(): void {
    this.ended = true;
    this.stopReading();
    this.onInput?.();
  }
}

/** Sends one request and gives its answer. An answer with `error` is thrown. */
export async function ask(path: string, request: object, timeout: number): Promise<JsonMessage> {
  const socket = MessageSocket.connect(path);
  try {
    socket.send(request);
    const answer = await socket.next(timeout);
    if (!answer) throw new OsdError("command", `${path} ${socket.ended ? "hung up" : "does not answer"}`);
    if (typeof answer.error === "string")
      throw new OsdError(answer.code === "argument" ? "argument" : "command", answer.error);
    return answer;
  } finally {
    socket.close();
  }
}
