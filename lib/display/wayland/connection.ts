import { Channel } from "../../system/channel.ts";
import { OsdError } from "../../system/error.ts";
import { connectToCompositor } from "./address.ts";
import { DISPLAY } from "./protocol.ts";
import { type Argument, type Arguments, decode, encode } from "./wire.ts";

/** Gets an object's events. It may send requests, but must not wait for an answer. */
export type Handler = (opcode: number, args: Arguments) => void;

const FIRST_SERVER_ID = 0xff000000;

export class Connection {
  readonly channel: Channel;
  /** The compositor's socket, unless we were handed a connection. */
  readonly path: string | undefined;
  /** A round trip is overdue. See `limitWaits`. */
  stalled: boolean = false;
  private waitLimit: { timeout: number; onResume(): void } | undefined;
  private readonly handlers = new Map<number, Handler>();
  private readonly freeIds: number[] = [];
  private nextId: number = DISPLAY.id + 1;

  constructor(onLost: (error: OsdError) => void) {
    const { fd, name, path } = connectToCompositor();
    this.path = path;
    const consume = (bytes: Buffer): number =>
      decode(bytes, (id, opcode, args) => this.handlers.get(id)?.(opcode, args));
    this.channel = new Channel(fd, name, { consume, onLost });
    this.handlers.set(DISPLAY.id, (opcode, args) => {
      const id = args.uint();
      if (opcode === DISPLAY.onError)
        throw new OsdError("display", `${name} gave error ${args.uint()}: ${args.string()}`);
      this.handlers.delete(id);
      this.freeIds.push(id);
    });
  }

  newId(handler?: Handler): number {
    const id = this.freeIds.pop() ?? this.nextId++;
    if (handler) this.handlers.set(id, handler);
    return id;
  }

  send(object: number, opcode: number, ...args: Argument[]): void {
    this.channel.queue(encode(object, opcode, args));
  }

  /** Sends a request whose first argument is a new object, and returns that. */
  create(object: number, opcode: number, args: Argument[] = [], handler?: Handler): number {
    const id = this.newId(handler);
    this.send(object, opcode, id, ...args);
    return id;
  }

  destroy(object: number, opcode: number): void {
    this.handlers.delete(object);
    this.send(object, opcode);
  }

  /** Takes the events of an object that the compositor has made. */
  adopt(id: number, handler: Handler): void {
    if (id < FIRST_SERVER_ID) throw new OsdError("display", `${this.channel.name} sent a malformed message`);
    this.handlers.set(id, handler);
  }

  /** Calls back when the compositor has handled everything sent so far. */
  sync(callback: () => void): void {
    this.create(DISPLAY.id, DISPLAY.sync, [], callback);
  }

  /** From now on a round trip gives up after `timeout` ms and sets `stalled`. `onResume` is called when it is answered. */
  limitWaits(timeout: number, onResume: () => void): void {
    this.waitLimit = { timeout, onResume };
  }

  /** Returns when the compositor has handled everything sent so far, or has stalled. */
  roundTrip(): void {
    if (this.stalled) return;
    const { waitLimit } = this;
    let done = false;
    this.sync(() => {
      done = true;
      if (this.stalled) waitLimit?.onResume();
      this.stalled = false;
    });
    if (waitLimit) this.stalled = !this.channel.waitAtMost(waitLimit.timeout, () => done);
    else this.channel.waitUntil(() => done);
    // Handlers may have answered the events that came with it.
    this.channel.flush();
  }
}
