import { Channel } from "../../system/channel.ts";
import { OsdError } from "../../system/error.ts";
import { connectToServer } from "./address.ts";
import { type ArgumentsOf, type ReplyOf, type RequestName, requests } from "./requests.ts";
import { hello, parseSetup, type Setup } from "./setup.ts";

/** Waits for a reply when it is called, so that many requests can share one round trip. Undefined after an error. */
export type Pending<Reply> = () => Reply | undefined;

export interface Extension {
  opcode: number;
  firstEvent: number;
}

const ERROR = 0;
const REPLY = 1;
const BAD_ALLOC = 11;
const GET_INPUT_FOCUS = 43;
/** Ids are reused only after this many more were freed, since a compositor may still refer to the old window. */
const MIN_FREED_IDS = 256;
const MAX_PROPERTY_WORDS = 2 ** 20;

const NO_BYTES = Buffer.alloc(0);

function putWord(bytes: Uint8Array, at: number, word: number): void {
  for (let byte = 0; byte < 4; byte++) bytes[at + byte] = word >> (8 * byte);
}

export class Connection {
  readonly channel: Channel;
  /** Gets each event's 32 bytes. It must not wait for a reply. */
  onEvent: (event: Buffer) => void = () => undefined;
  readonly screenNumber: number;
  private greeting: Buffer | undefined;
  private sequence = 0;
  private readonly awaited = new Map<number, (reply: Buffer | undefined) => void>();
  private nextId = 0;
  private readonly freed: number[] = [];

  constructor(display: string, onLost: (error: OsdError) => void) {
    const { fd, screen, cookie } = connectToServer(display);
    this.screenNumber = screen;
    this.channel = new Channel(fd, `the X display ${display}`, { consume: (bytes) => this.consume(bytes), onLost });
    this.channel.queue(hello(cookie));
  }

  greet(): Setup {
    this.channel.waitUntil(() => this.greeting !== undefined);
    const setup = parseSetup(this.greeting ?? Buffer.alloc(0), this.screenNumber, this.channel.name);
    this.nextId = setup.firstId + 1;
    return setup;
  }

  newId(): number {
    return (this.freed.length > MIN_FREED_IDS && this.freed.shift()) || this.nextId++;
  }

  free(request: "DestroyWindow" | "FreePixmap" | "FreeGC" | "CloseFont", id: number): void {
    this.send(request, id);
    this.freed.push(id);
  }

  send<Name extends RequestName>(name: Name, ...args: ArgumentsOf<Name>): void {
    this.sequence++;
    this.channel.queue(requests[name][0](...args));
  }

  /**
   * Starts a request with `words` after its header and room for `extra` bytes. It is for those that the package has no
   * packer for, and for the few of every frame, which take it several times as long.
   */
  sendRaw(opcode: number, detail: number, words: readonly number[], extra: number = 0): Buffer {
    const head = 4 + words.length * 4;
    const packet = this.channel.reserve(head + extra);
    this.sequence++;
    putWord(packet, 0, opcode | (detail << 8) | (packet.length << 14));
    for (let index = 0; index < words.length; index++) putWord(packet, 4 + index * 4, words[index] ?? 0);
    return extra ? packet.subarray(head) : NO_BYTES;
  }

  /** The reply to the request that was sent last. */
  reply<Reply>(unpack: (whole: Buffer) => Reply): Pending<Reply> {
    let answer: { whole: Buffer | undefined } | undefined;
    this.awaited.set(this.sequence & 0xffff, (whole) => {
      answer = { whole };
    });
    return () => {
      if (!answer) this.channel.waitUntil(() => answer !== undefined);
      return answer?.whole && unpack(answer.whole);
    };
  }

  /** The whole reply to the request that was sent last, once the loop has read it. Undefined after an error. */
  replyAsync(): Promise<Buffer | undefined> {
    return new Promise((resolve) => this.awaited.set(this.sequence & 0xffff, resolve));
  }

  /** Whether the server accepted the request that was sent last, which must be one with no reply. */
  async accepted(): Promise<boolean> {
    const sequence = this.sequence & 0xffff;
    this.awaited.set(sequence, () => undefined);
    this.sendRaw(GET_INPUT_FOCUS, 0, []);
    await this.replyAsync();
    // An error would have come before this reply, and removed the entry.
    return this.awaited.delete(sequence);
  }

  ask<Name extends RequestName>(name: Name, ...args: ArgumentsOf<Name>): Pending<ReplyOf<Name>> {
    this.send(name, ...args);
    return this.reply((whole) => requests[name][1](whole.subarray(8), whole.readUInt8(1)));
  }

  /** Returns a function that waits until the server has handled all earlier requests. */
  fence(): () => void {
    this.sendRaw(GET_INPUT_FOCUS, 0, []);
    return this.reply(() => undefined);
  }

  atom(name: string): () => number {
    this.send("InternAtom", false, name);
    const pending = this.reply((whole) => whole.readUInt32LE(8));
    return () => pending() ?? 0;
  }

  atoms<Name extends string>(names: readonly Name[]): () => Record<Name, number> {
    const asked = names.map((name) => [name, this.atom(name)] as const);
    return () => Object.fromEntries(asked.map(([name, atom]) => [name, atom()])) as Record<Name, number>;
  }

  atomName(atom: number): Pending<string> {
    this.send("GetAtomName", atom);
    return this.reply((whole) => whole.toString("utf8", 32, 32 + whole.readUInt16LE(8)));
  }

  /** The type is 0 where the window has no such property. */
  typedProperty(window: number, name: number): Pending<{ type: number; data: Buffer }> {
    return this.ask("GetProperty", 0, window, name, 0, 0, MAX_PROPERTY_WORDS);
  }

  property(window: number, name: number): Pending<Buffer> {
    const pending = this.typedProperty(window, name);
    return () => pending()?.data;
  }

  /** A property that holds 32-bit numbers; none when it or its window is missing. */
  words(window: number, name: number): () => number[] {
    const pending = this.property(window, name);
    return () => {
      const data = pending() ?? Buffer.alloc(0);
      return Array.from({ length: data.length >> 2 }, (_, index) => data.readUInt32LE(index * 4));
    };
  }

  extension(name: string): Pending<Extension> {
    const pending = this.ask("QueryExtension", name);
    return () => {
      const found = pending();
      return found?.present ? { opcode: found.majorOpcode, firstEvent: found.firstEvent } : undefined;
    };
  }

  private consume(bytes: Buffer): number {
    let at = 0;
    while (at + 8 <= bytes.length) {
      const type = bytes[at];
      const length = this.greeting
        ? 32 + (type === REPLY ? 4 * bytes.readUInt32LE(at + 4) : 0)
        : 8 + 4 * bytes.readUInt16LE(at + 6);
      if (at + length > bytes.length) break;
      const message = bytes.subarray(at, at + length);
      at += length;
      if (!this.greeting) this.greeting = Buffer.from(message);
      else if (type === REPLY || type === ERROR) this.answer(message);
      else this.onEvent(message);
    }
    return at;
  }

  /** Errors that nobody waits for are about other clients' windows, which come and go, unless memory ran out. */
  private answer(message: Buffer): void {
    const sequence = message.readUInt16LE(2);
    const waiting = this.awaited.get(sequence);
    this.awaited.delete(sequence);
    if (waiting) waiting(message[0] === REPLY ? Buffer.from(message) : undefined);
    else if (message[0] === ERROR && message[1] === BAD_ALLOC) {
      throw new OsdError("display", `${this.channel.name} is out of memory`);
    }
  }
}
