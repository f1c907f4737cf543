// A connection to a message bus.
import { marshall } from "#dbus-codec";
import { close, read } from "../../system/descriptors.ts";
import { attempt, OsdError } from "../../system/error.ts";
import { EAGAIN, errno } from "../../system/ffi.ts";
import { after, type Cancel, onReadable } from "../../system/loop.ts";
import { connect } from "../../system/socket.ts";
import { Writer } from "../../system/writer.ts";
import { type BusKind, busAddresses } from "./address.ts";
import { type BusMessage, ERROR, METHOD_CALL, METHOD_RETURN, MessageSplitter, NO_AUTO_START, SIGNAL } from "./wire.ts";

export interface BusCall {
  destination: string;
  path: string;
  interface: string;
  member: string;
  signature?: string;
  body?: unknown[];
  /** False keeps the bus from starting a program to take the call. */
  autoStart?: boolean;
}

export const NO_REPLY = "org.freedesktop.DBus.Error.NoReply";
const CALL_TIMEOUT_MS = 2000;
/** How many calls and signals are kept until somebody listens; the oldest go first. */
const MAX_UNREAD = 4096;
const MAX_UNSENT_BYTES = 2 ** 26;
const MAX_GREETING = 512;
const MAX_REASON = 200;
/** With no user named, the bus goes by the socket's credentials, which are right in a user namespace too. */
const LOGIN = "\0AUTH EXTERNAL\r\nDATA\r\nBEGIN\r\n";
const chunk = Buffer.allocUnsafeSlow(32768);

/** An error reply, or none in time. */
export class BusError extends OsdError {
  /** Such as org.freedesktop.DBus.Error.ServiceUnknown. */
  readonly errorName: string;

  constructor(errorName: string, reason: string) {
    super(
      "command",
      `${reason
        .replace(/[\s\p{Cc}]+/gu, " ")
        .slice(0, MAX_REASON)
        .trim()} (${errorName})`,
    );
    this.errorName = errorName;
  }
}

/** A call to the bus itself, such as ListNames or AddMatch. */
export function busCall(member: string, signature?: string, ...body: unknown[]): BusCall {
  const name = "org.freedesktop.DBus";
  return { destination: name, path: "/org/freedesktop/DBus", interface: name, member, signature, body };
}

function outcome({ destination, member }: BusCall, reply: BusMessage | undefined): unknown[] | BusError {
  if (!reply) return new BusError(NO_REPLY, `${destination} does not answer`);
  if (reply.fault)
    return new BusError("org.freedesktop.DBus.Error.InconsistentMessage", `the reply to ${member}: ${reply.fault}`);
  const [reason] = reply.body;
  if (reply.type !== ERROR) return reply.body;
  return new BusError(reply.errorName ?? "", typeof reason === "string" ? reason : `${member} failed`);
}

/** It keeps the loop running until it is closed. */
export class Bus {
  readonly name: string;
  /** Why it is closed, once it is. */
  private failure: OsdError | undefined;
  private readonly fd: number;
  private readonly splitter: MessageSplitter;
  private readonly writer: Writer;
  private readonly stopReading: Cancel;
  /** What the bus has said before accepting us; undefined once it has. */
  private greeting: string | undefined = "";
  private output: Buffer[] = [Buffer.from(LOGIN)];
  private cancelFlush: Cancel | undefined;
  private serial = 0;
  /** By serial number. Each gets nothing if no reply will come. */
  private readonly awaited = new Map<number, (reply?: BusMessage) => void>();
  private readonly unread: BusMessage[] = [];
  private listener: { onMessage(message: BusMessage): void; onLost(error: OsdError): void } | undefined;

  /** Does not wait for the bus: the login travels with the first call. */
  constructor(kind: BusKind) {
    this.name = `the ${kind} bus`;
    this.fd = connect(busAddresses(kind), "command", `cannot reach ${this.name}`);
    this.splitter = new MessageSplitter(this.name);
    this.writer = new Writer(this.fd, MAX_UNSENT_BYTES);
    this.stopReading = onReadable(this.fd, () => this.receive());
    this.sendCall(busCall("Hello"));
  }

  get closed(): boolean {
    return this.failure !== undefined;
  }

  /** Gives the reply's body, or throws a BusError. */
  async call(call: BusCall, timeout: number = CALL_TIMEOUT_MS): Promise<unknown[]> {
    const [result = []] = await this.callAll([call], timeout);
    if (result instanceof BusError) throw result;
    return result;
  }

  /** Makes the calls in one round trip, and gives each one's outcome. Throws only if the bus itself fails. */
  async callAll(calls: readonly BusCall[], timeout: number = CALL_TIMEOUT_MS): Promise<(unknown[] | BusError)[]> {
    if (this.failure) throw this.failure;
    const serials = calls.map((call) => this.sendCall(call));
    const cancelTimeout = after(timeout, () => {
      for (const serial of serials) this.settle(serial);
    });
    const replies = await Promise.all(
      serials.map((serial) => new Promise<BusMessage | undefined>((resolve) => this.awaited.set(serial, resolve))),
    );
    cancelTimeout();
    if (this.failure && replies.includes(undefined)) throw this.failure;
    return calls.map((call, index) => outcome(call, replies[index]));
  }

  /** Hands over calls and signals, also those that have come already. AddMatch makes the bus send signals. */
  listen(onMessage: (message: BusMessage) => void, onLost: (error: OsdError) => void): void {
    this.listener = { onMessage, onLost };
    if (this.unread.length) after(0, () => this.deliver());
  }

  /** Queues a message, which goes out at the end of this turn, and gives its serial number. */
  send(message: BusMessage): number {
    this.serial = (this.serial % 0xffffffff) + 1;
    if (this.failure) return this.serial;
    this.output.push(marshall({ ...message, serial: this.serial }));
    this.cancelFlush ??= after(0, () => this.flush());
    return this.serial;
  }

  /** Sends now what is queued, as far as the socket takes it. */
  flush(): void {
    this.cancelFlush?.();
    this.cancelFlush = undefined;
    if (this.output.length && !this.writer.write(Buffer.concat(this.output.splice(0)))) this.fail(this.lost());
  }

  close(): void {
    this.listener = undefined;
    this.flush();
    this.fail(this.lost());
  }

  private fail(failure: OsdError): void {
    if (this.failure) return;
    this.failure = failure;
    this.cancelFlush?.();
    this.stopReading();
    this.writer.close();
    close(this.fd);
    for (const serial of this.awaited.keys()) this.settle(serial);
    this.listener?.onLost(failure);
  }

  private sendCall(call: BusCall): number {
    const flags = call.autoStart === false ? NO_AUTO_START : 0;
    return this.send({ ...call, type: METHOD_CALL, flags, body: call.body ?? [] });
  }

  private settle(serial: number, reply?: BusMessage): void {
    this.awaited.get(serial)?.(reply);
    this.awaited.delete(serial);
  }

  private receive(): void {
    const count = read(this.fd, chunk);
    if (count < 0 && errno() === EAGAIN) return;
    const messages =
      count > 0 ? attempt(() => this.splitter.push(this.pastGreeting(chunk.subarray(0, count)))) : this.lost();
    if (messages instanceof OsdError) {
      this.fail(messages);
      return;
    }
    for (const message of messages) {
      const { type, replySerial = 0 } = message;
      if (type === METHOD_RETURN || type === ERROR) this.settle(replySerial, message);
      else if ((type === METHOD_CALL || type === SIGNAL) && this.unread.push(message) > MAX_UNREAD) this.unread.shift();
    }
    this.deliver();
  }

  private deliver(): void {
    for (const message of this.listener ? this.unread.splice(0) : []) this.listener?.onMessage(message);
  }

  private pastGreeting(bytes: Buffer): Buffer {
    if (this.greeting === undefined) return bytes;
    const text = this.greeting + bytes.toString("latin1", 0, MAX_GREETING);
    const [accepted] = /^(?:DATA.*\r\n)?OK .*\r\n/.exec(text) ?? [];
    if (!accepted && (text.length >= MAX_GREETING || /^(REJECTED|ERROR)/m.test(text)))
      throw new OsdError("command", `${this.name} refused the connection`);
    const used = accepted ? accepted.length - this.greeting.length : bytes.length;
    this.greeting = accepted ? undefined : text;
    return bytes.subarray(used);
  }

  private lost(): OsdError {
    return new OsdError("command", `lost the connection to ${this.name}`);
  }
}
