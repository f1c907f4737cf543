// The client of the lines in protocol.ts.
import { cleanText } from "../input/clean.ts";
import { close, read } from "../system/descriptors.ts";
import { OsdError, type Warn } from "../system/error.ts";
import { EAGAIN, errno } from "../system/ffi.ts";
import { type Cancel, onReadable, settlesWithin } from "../system/loop.ts";
import { connect, connectAsync, finishWriting, unixAddress } from "../system/socket.ts";
import { Writer } from "../system/writer.ts";
import { addressesOf, type Endpoint, endpointName } from "./endpoint.ts";
import {
  type Answer,
  commandLine,
  decodeAnswer,
  encodeMessage,
  type LineCommand,
  type Message,
  NOTE_PREFIX,
  tokenLine,
  WANTS_NOTES,
} from "./protocol.ts";

const ANSWER_TIMEOUT_MS = 5000;
/** A full socket takes more only once most of it has been read, which for a flood is thousands of lines. */
const WRITE_TIMEOUT_MS = 30_000;
/** A server that has our lines but does not hang up is not worth a longer wait. */
const HANG_UP_TIMEOUT_MS = 1000;
const MAX_REPLY_BYTES = 2 ** 22;
const MAX_REASON = 200;
const chunk = Buffer.allocUnsafeSlow(16384);

export class Sender {
  /** Gets the server's reason for not showing a message. */
  onNote: Warn = () => undefined;
  /** The server has hung up. */
  ended = false;
  private readonly fd: number;
  private readonly name: string;
  private readonly writer: Writer;
  private readonly stopReading: Cancel;
  private readonly hangUp = Promise.withResolvers<void>();
  /** What the server has said, but for its notes. */
  private reply: Buffer = Buffer.alloc(0);
  private reset = false;

  constructor(fd: number, name: string, token?: string) {
    this.fd = fd;
    this.name = name;
    this.writer = new Writer(fd, Number.POSITIVE_INFINITY);
    this.stopReading = onReadable(fd, () => this.receive());
    this.writer.write(Buffer.from(`${token === undefined ? "" : tokenLine(token)}${WANTS_NOTES}\n`));
  }

  /** Settles when the socket has taken them. */
  async send(messages: readonly Message[]): Promise<void> {
    const written = this.writer.write(Buffer.from(messages.map(encodeMessage).join("")));
    if (
      written &&
      (await settlesWithin(new Promise<void>((resolve) => this.writer.whenDrained(resolve)), WRITE_TIMEOUT_MS))
    )
      return;
    await settlesWithin(this.hangUp.promise, HANG_UP_TIMEOUT_MS);
    this.close();
    throw this.refusal() ?? new OsdError("command", `${this.name} stopped reading`);
  }

  /** Settles when the server has read everything. */
  async finish(): Promise<void> {
    await this.waitForHangUp(HANG_UP_TIMEOUT_MS);
    const refusal = this.refusal();
    if (refusal) throw refusal;
  }

  /** Release 0.1 knows no commands, and hangs up without an answer. */
  async ask(command: LineCommand): Promise<Answer | "release 0.1" | "frozen"> {
    this.writer.write(Buffer.from(commandLine(command)));
    if (!(await this.waitForHangUp(ANSWER_TIMEOUT_MS))) return "frozen";
    return decodeAnswer(this.reply.toString()) ?? "release 0.1";
  }

  close(): void {
    this.stopReading();
    this.writer.close();
    close(this.fd);
  }

  private async waitForHangUp(timeout: number): Promise<boolean> {
    finishWriting(this.fd);
    const ended = await settlesWithin(this.hangUp.promise, timeout);
    this.close();
    return ended;
  }

  private receive(): void {
    const count = read(this.fd, chunk);
    if (count < 0 && errno() === EAGAIN) return;
    this.reply = Buffer.concat([this.reply, chunk.subarray(0, Math.max(0, count))]);
    for (let end = this.reply.indexOf("\n"); end >= 0; end = this.reply.indexOf("\n")) {
      const line = this.reply.toString("utf8", 0, end);
      if (!line.startsWith(NOTE_PREFIX)) break;
      this.onNote(cleanText(line.slice(NOTE_PREFIX.length, NOTE_PREFIX.length + MAX_REASON)));
      this.reply = this.reply.subarray(end + 1);
    }
    if (count > 0 && this.reply.length <= MAX_REPLY_BYTES) return;
    this.reset = count < 0;
    this.ended = true;
    this.stopReading();
    this.hangUp.resolve();
  }

  private refusal(): OsdError | undefined {
    const [said] = cleanText(this.reply.toString("utf8", 0, MAX_REASON)).split("\n");
    const reason = said || (this.reset ? "it hung up" : undefined);
    return reason === undefined ? undefined : new OsdError("command", `${this.name} refused the message: ${reason}`);
  }
}

export async function senderToPort(endpoint: Endpoint, token: string | undefined): Promise<Sender> {
  const name = `the server at ${endpointName(endpoint)}`;
  return new Sender(await connectAsync(addressesOf(endpoint), "command", `cannot reach ${name}`), name, token);
}

export function senderToSocket(path: string): Sender {
  const fd = connect([unixAddress(path)], "command", `cannot reach a server at ${path}`);
  return new Sender(fd, `the server at ${path}`);
}
