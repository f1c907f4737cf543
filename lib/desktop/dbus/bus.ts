// A connection to a message bus, which can be waited on or left to the loop.
import { marshall } from "#dbus-codec";
import { close, POLLIN, read, waitFor, write } from "../../system/descriptors.ts";
import { attempt, OsdError } from "../../system/error.ts";
import { EAGAIN, errno } from "../../system/ffi.ts";
import { after, type Cancel, onReadable } from "../../system/loop.ts";
import { connect } from "../../system/socket.ts";
import { type BusKind, busAddresses } from "./address.ts";
import { type BusMessage, ERROR, METHOD_CALL, METHOD_RETURN, MessageSplitter, NO_AUTO_START, SIGNAL } from "./wire.ts";

export interface Call {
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
const PATIENCE = 2000;
/** How many calls and signals are kept while nobody takes them; the oldest go first. */
const MAX_UNREAD = 4096;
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
export function busCall(member: string, signature?: string, ...body: unknown[]): Call {
  const name = "org.freedesktop.DBus";
  return { destination: name, path: "/org/freedesktop/DBus", interface: name, member, signature, body };
}

function outcome({ destination, member }: Call, reply: BusMessage | undefined): unknown[] | BusError {
  if (!reply) return new BusError(NO_REPLY, `${destination} does not answer`);
  if (reply.fault)
    return new BusError("org.freedesktop.DBus.Error.InconsistentMessage", `the reply to ${member}: ${reply.fault}`);
  const [reason] = reply.body;
  if (reply.type !== ERROR) return reply.body;
  return new BusError(reply.errorName ?? "", typeof reason === "string" ? reason : `${member} failed`);
}

export class Bus {
  readonly name: string;
  private readonly fd: number;
  private readonly splitter: MessageSplitter;
  /** What the bus has said before accepting us; undefined once it has. */
  private greeting: string | undefined = "";
  private output: Buffer[] = [Buffer.from(LOGIN)];
  private serial = 0;
  private readonly awaited = new Map<number, BusMessage | undefined>();
  private readonly unread: BusMessage[] = [];
  /** Set while the loop serves us: asks it for a turn. */
  private wake: (() => void) | undefined;
  private stop: Cancel | undefined;
  private closed = false;

  /** Does not wait for the bus: the login travels with the first call. */
  constructor(kind: BusKind) {
    this.name = `the ${kind} bus`;
    this.fd = connect(busAddresses(kind), "command", `cannot reach ${this.name}`);
    this.splitter = new MessageSplitter(this.name);
    this.sendCall(busCall("Hello"));
  }

  /** Gives the reply's body, or throws a BusError. */
  call(call: Call, patience: number = PATIENCE): unknown[] {
    const [result = []] = this.callAll([call], patience);
    if (result instanceof BusError) throw result;
    return result;
  }

  /** Makes the calls in one round trip, and gives each one's outcome. Throws only if the bus itself fails. */
  callAll(calls: readonly Call[], patience: number = PATIENCE): (unknown[] | BusError)[] {
    const sent = calls.map((call) => ({ call, serial: this.sendCall(call) }));
    for (const { serial } of sent) this.awaited.set(serial, undefined);
    try {
      this.waitUntil(patience, () => sent.every(({ serial }) => this.awaited.get(serial)));
      return sent.map(({ call, serial }) => outcome(call, this.awaited.get(serial)));
    } finally {
      this.awaited.clear();
    }
  }

  /** Takes the first wanted signal, also one that came during an earlier call. AddMatch makes the bus send them. */
  waitForSignal(wanted: (signal: BusMessage) => boolean, patience: number): BusMessage | undefined {
    const find = (): number => this.unread.findIndex((each) => each.type === SIGNAL && !each.fault && wanted(each));
    return this.waitUntil(patience, () => find() >= 0) ? this.unread.splice(find(), 1)[0] : undefined;
  }

  /** From now on the loop hands over calls and signals, and sends what is queued. */
  listen(onMessage: (message: BusMessage) => void, onLost: (error: OsdError) => void): void {
    let pending = false;
    const guarded = (work: () => void): void => {
      const failure = this.closed ? undefined : attempt(work);
      if (!(failure instanceof OsdError)) return;
      this.close();
      onLost(failure);
    };
    this.wake = () => {
      if (pending) return;
      pending = true;
      after(0, () => {
        for (const message of this.unread.splice(0)) if (!this.closed) onMessage(message);
        pending = false;
        if (this.unread.length) this.wake?.();
        guarded(() => this.flush());
      });
    };
    this.stop = onReadable(this.fd, () => guarded(() => this.receive()));
    this.wake();
  }

  /** Queues a message, and gives its serial number. */
  send(message: BusMessage): number {
    this.serial = (this.serial % 0xffffffff) + 1;
    if (!this.closed) this.output.push(marshall({ ...message, serial: this.serial }));
    this.wake?.();
    return this.serial;
  }

  flush(patience: number = PATIENCE): void {
    const bytes = Buffer.concat(this.output.splice(0));
    if (this.closed || !write(this.fd, bytes, patience)) throw this.lost();
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.stop?.();
    close(this.fd);
  }

  private sendCall(call: Call): number {
    const flags = call.autoStart === false ? NO_AUTO_START : 0;
    return this.send({ ...call, type: METHOD_CALL, flags, body: call.body ?? [] });
  }

  private waitUntil(patience: number, done: () => boolean): boolean {
    const deadline = performance.now() + patience;
    this.flush(patience);
    while (!done()) {
      const left = deadline - performance.now();
      if (left <= 0 || !waitFor(this.fd, POLLIN, left)) return false;
      this.receive();
    }
    return true;
  }

  private receive(): void {
    const count = read(this.fd, chunk);
    if (count < 0 && errno() === EAGAIN) return;
    if (count <= 0) throw this.lost();
    for (const message of this.splitter.push(this.pastGreeting(chunk.subarray(0, count)))) {
      const { type, replySerial = 0 } = message;
      if (type === METHOD_CALL || type === SIGNAL) {
        if (this.unread.push(message) > MAX_UNREAD) this.unread.shift();
        this.wake?.();
      } else if (this.awaited.has(replySerial) && (type === METHOD_RETURN || type === ERROR))
        this.awaited.set(replySerial, message);
    }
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
