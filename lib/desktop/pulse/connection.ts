import { close, read } from "../../system/descriptors.ts";
import { attempt, OsdError } from "../../system/error.ts";
import { EAGAIN, errno } from "../../system/ffi.ts";
import { after, type Cancel, onReadable } from "../../system/loop.ts";
import { connectAsync, passCredentials } from "../../system/socket.ts";
import { Writer } from "../../system/writer.ts";
import { addressesOf, type ServerAddress } from "./address.ts";
import { decode, encode, malformed, type Value } from "./wire.ts";

/** Replies are laid out by the lower of this and the server's version. */
const VERSION = 32;
/** The first that says whether a port is plugged in. */
const OLDEST_VERSION = 24;
const [ERROR, REPLY, AUTH, SET_CLIENT_NAME, SUBSCRIBE, EVENT] = [0, 2, 8, 9, 35, 66];
const SINKS_SOURCES_SERVER_AND_CARDS = 0x1 | 0x2 | 0x80 | 0x200;
const STREAMS = 0x4 | 0x8;
const NO_ENTITY = 5;
const REASONS: Record<number, string> = { 1: "access denied", 3: "invalid argument", 19: "not supported" };
export const REQUEST_TIMEOUT_MS = 2000;
const MAX_UNSENT_BYTES = 2 ** 20;

/** The server has not answered in time. It may still carry out the request. */
export class ServerTimeout extends OsdError {}

/** A reply's values, or the number of an error. */
type Answer = Value[] | number;

const refusal = (error: number): OsdError =>
  new OsdError("command", `the sound server refused: ${REASONS[error] ?? `error ${error}`}`);

const lost = (): OsdError => new OsdError("command", "lost the connection to the sound server");

/** A connection to PulseAudio or to pipewire-pulse. Any failure but `ServerTimeout` closes it. */
export class Connection {
  /** How long each answer may take. */
  timeout: number = REQUEST_TIMEOUT_MS;
  readonly address: ServerAddress;
  private failure: OsdError | undefined;
  private readonly fd: number;
  private readonly writer: Writer;
  private readonly stopReading: Cancel;
  private input: Buffer = Buffer.allocUnsafeSlow(16384);
  private inputLength = 0;
  private sequence = 0;
  private readonly awaited = new Map<number, (answer: Answer | OsdError) => void>();
  /** What waits for the login. Undefined once that is done. */
  private beforeLogin: Set<() => void> | undefined = new Set();
  /** A request has timed out, so a subscriber is called back when the server answers again. */
  private silent = false;
  private onChange: (() => void) | undefined;

  /** Does not wait for the server's answer. */
  static async open(address: ServerAddress): Promise<Connection> {
    const what = `no sound server at ${address.places[0] ?? address.named}`;
    return new Connection(await connectAsync(address.places.flatMap(addressesOf), "command", what), address);
  }

  private constructor(fd: number, address: ServerAddress) {
    this.address = address;
    this.fd = fd;
    this.writer = new Writer(fd, MAX_UNSENT_BYTES);
    this.stopReading = onReadable(fd, () => this.receive());
    passCredentials(fd);
    this.send(AUTH, [VERSION, address.cookie], (answer) => {
      if (typeof answer === "number") this.close(refusal(answer));
      else if (Array.isArray(answer) && (Number(answer[0]) & 0xffff) < OLDEST_VERSION)
        this.close(new OsdError("command", "the sound server is too old"));
    });
    // PipeWire knows no device until it has answered this.
    this.send(SET_CLIENT_NAME, [{ "application.name": "osd" }], () => {
      const waiting = this.beforeLogin ?? [];
      this.beforeLogin = undefined;
      for (const send of waiting) send();
    });
  }

  get closed(): boolean {
    return this.failure !== undefined;
  }

  /** Undefined where the device that it names does not exist. */
  async request(command: number, ...args: Value[]): Promise<Value[] | undefined> {
    const answer = await new Promise<Answer | OsdError>((resolve) => {
      const cancelTimeout = after(this.timeout, () => {
        this.silent = true;
        this.beforeLogin?.delete(send);
        resolve(new ServerTimeout("command", "the sound server does not answer"));
      });
      const send = (): void =>
        this.send(command, args, (given) => {
          cancelTimeout();
          resolve(given);
        });
      this.afterLogin(send);
    });
    if (answer instanceof OsdError) throw answer;
    if (typeof answer !== "number") return answer;
    if (answer === NO_ENTITY) return undefined;
    throw refusal(answer);
  }

  /** Calls back once events flow, at each event, and when the connection is lost. */
  subscribe(onChange: () => void, withStreams: boolean): void {
    this.onChange = onChange;
    this.afterLogin(() =>
      this.send(SUBSCRIBE, [SINKS_SOURCES_SERVER_AND_CARDS | (withStreams ? STREAMS : 0)], onChange),
    );
  }

  close(failure: OsdError = lost()): void {
    if (this.failure) return;
    this.failure = failure;
    this.stopReading();
    this.writer.close();
    close(this.fd);
    for (const onAnswer of this.awaited.values()) onAnswer(failure);
    this.awaited.clear();
    this.onChange?.();
  }

  private afterLogin(send: () => void): void {
    if (this.beforeLogin) this.beforeLogin.add(send);
    else send();
  }

  private send(command: number, args: readonly Value[], onAnswer: (answer: Answer | OsdError) => void): void {
    if (this.failure) {
      onAnswer(this.failure);
      return;
    }
    this.awaited.set(this.sequence, onAnswer);
    if (!this.writer.write(encode([command, this.sequence++, ...args]))) this.close();
  }

  private receive(): void {
    if (this.inputLength === this.input.length) this.input = Buffer.concat([this.input], this.input.length * 2);
    const count = read(this.fd, this.input.subarray(this.inputLength));
    if (count < 0 && errno() === EAGAIN) return;
    const failure = count > 0 ? attempt(() => this.consume(count)) : lost();
    if (failure instanceof OsdError) this.close(failure);
  }

  private consume(count: number): void {
    this.inputLength += count;
    if (this.silent) this.onChange?.();
    this.silent = false;
    let used = 0;
    const next = (): ReturnType<typeof decode> => decode(this.input.subarray(used, this.inputLength));
    for (let packet = next(); packet; packet = next()) {
      used += packet.length;
      this.handle(packet.values);
    }
    this.input.copyWithin(0, used, this.inputLength);
    this.inputLength -= used;
  }

  private handle([command, sequence, ...values]: Value[]): void {
    if (typeof command !== "number" || typeof sequence !== "number") throw malformed();
    if (command === EVENT) this.onChange?.();
    if (command !== REPLY && command !== ERROR) return;
    const onAnswer = this.awaited.get(sequence);
    this.awaited.delete(sequence);
    onAnswer?.(command === REPLY ? values : Number(values[0]));
  }
}
