import { close, POLLIN, read, waitFor, write } from "../../system/descriptors.ts";
import { attempt, OsdError } from "../../system/error.ts";
import { EAGAIN, errno } from "../../system/ffi.ts";
import { type Cancel, onReadable } from "../../system/loop.ts";
import { connect, passCredentials } from "../../system/socket.ts";
import { addressesOf, findCookie, servers } from "./address.ts";
import { decode, encode, malformed, type Value } from "./wire.ts";

/** Replies are laid out by the lower of this and the server's version. */
const VERSION = 32;
/** The first that says whether a port is plugged in. */
const OLDEST_VERSION = 24;
const [ERROR, REPLY, AUTH, SET_CLIENT_NAME, SUBSCRIBE, EVENT] = [0, 2, 8, 9, 35, 66];
const SINKS_SOURCES_SERVER_AND_CARDS = 0x1 | 0x2 | 0x80 | 0x200;
const NO_ENTITY = 5;
const REASONS: Record<number, string> = { 1: "access denied", 3: "invalid argument", 19: "not supported" };
const PATIENCE = 2000;

/** The server is there and says nothing. It may yet do what it was asked. */
export class Frozen extends OsdError {}

/** A reply's values, or the number of an error. */
type Answer = Value[] | number;

const refusal = (error: number): OsdError =>
  new OsdError("command", `the sound server refused: ${REASONS[error] ?? `error ${error}`}`);

/** A connection to PulseAudio or to PipeWire's stand-in for it. Any failure but `Frozen` closes it. */
export class Connection {
  closed = false;
  private readonly fd: number;
  private input: Buffer = Buffer.allocUnsafeSlow(16384);
  private inputLength = 0;
  private sequence = 0;
  private readonly awaited = new Map<number, (answer: Answer) => void>();
  private loggedIn = false;
  private readonly patience: number;
  /** A subscriber waits for a silent server only once, and is called back when it speaks again. */
  private silent = false;
  private onChange: (() => void) | undefined;
  private stop: Cancel | undefined;

  /** Does not wait for the server. `patience` can shorten the wait for each answer. */
  constructor(patience: number = PATIENCE) {
    this.patience = Math.min(patience, PATIENCE);
    const places = servers();
    this.fd = connect(places.flatMap(addressesOf), "command", `no sound server at ${places[0] ?? "PULSE_SERVER"}`);
    passCredentials(this.fd);
    this.send(AUTH, [VERSION, findCookie()], (answer) => {
      if (typeof answer === "number") throw refusal(answer);
      if ((Number(answer[0]) & 0xffff) < OLDEST_VERSION) throw new OsdError("command", "the sound server is too old");
    });
    // PipeWire knows no device until it has answered this.
    this.send(SET_CLIENT_NAME, [{ "application.name": "osd" }], () => {
      this.loggedIn = true;
      if (this.onChange) this.send(SUBSCRIBE, [SINKS_SOURCES_SERVER_AND_CARDS], this.onChange);
    });
  }

  /** Undefined where the device that it names does not exist. */
  request(command: number, ...args: Value[]): Value[] | undefined {
    let answer: Answer | undefined;
    this.waitUntil(() => this.loggedIn && !this.silent);
    this.send(command, args, (given) => {
      answer = given;
    });
    this.waitUntil(() => answer !== undefined);
    if (typeof answer !== "number") return answer;
    if (answer === NO_ENTITY) return undefined;
    throw refusal(answer);
  }

  /** On a new connection: calls back once events flow, at each event, and when it is lost. It must make no request. */
  subscribe(onChange: () => void): void {
    this.onChange = onChange;
    this.stop = onReadable(this.fd, () => void attempt(() => this.receive()));
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.stop?.();
    close(this.fd);
    this.onChange?.();
  }

  private send(command: number, args: readonly Value[], onAnswer: (answer: Answer) => void): void {
    this.awaited.set(this.sequence, onAnswer);
    if (this.closed || !write(this.fd, encode([command, this.sequence++, ...args]), PATIENCE)) throw this.lost();
  }

  private waitUntil(done: () => boolean): void {
    const deadline = performance.now() + (this.silent ? 0 : this.patience);
    while (!done()) {
      if (this.closed) throw this.lost();
      const left = deadline - performance.now();
      if (left <= 0 || !waitFor(this.fd, POLLIN, left)) {
        this.silent = this.onChange !== undefined;
        throw new Frozen("command", "the sound server does not answer");
      }
      this.receive();
    }
  }

  private receive(): void {
    if (this.inputLength === this.input.length) this.input = Buffer.concat([this.input], this.input.length * 2);
    const count = read(this.fd, this.input.subarray(this.inputLength));
    if (count < 0 && errno() === EAGAIN) return;
    if (count <= 0) throw this.lost();
    this.inputLength += count;
    if (this.silent) this.onChange?.();
    this.silent = false;
    try {
      let used = 0;
      const next = (): ReturnType<typeof decode> => decode(this.input.subarray(used, this.inputLength));
      for (let packet = next(); packet; packet = next()) {
        used += packet.length;
        this.handle(packet.values);
      }
      this.input.copyWithin(0, used, this.inputLength);
      this.inputLength -= used;
    } catch (error) {
      this.close();
      throw error;
    }
  }

  private handle([command, sequence, ...values]: Value[]): void {
    if (typeof command !== "number" || typeof sequence !== "number") throw malformed();
    if (command === EVENT) this.onChange?.();
    if (command !== REPLY && command !== ERROR) return;
    const onAnswer = this.awaited.get(sequence);
    this.awaited.delete(sequence);
    onAnswer?.(command === REPLY ? values : Number(values[0]));
  }

  private lost(): OsdError {
    this.close();
    return new OsdError("command", "lost the connection to the sound server");
  }
}
