// D-Bus messages, and cutting a stream of bytes into them.
import { ValueReader } from "#dbus-codec";
import { OsdError } from "../../system/error.ts";

export const METHOD_CALL = 1;
export const METHOD_RETURN = 2;
export const ERROR = 3;
export const SIGNAL = 4;
export const NO_REPLY_EXPECTED = 1;
export const NO_AUTO_START = 2;

/**
 * In a body that was read, a variant is its bare value, a dictionary with string keys an object, a struct an array,
 * `ay` a Buffer and a 64-bit number a bigint. In one to be sent, a variant may be `[signature, value]`.
 */
export interface BusMessage {
  type: number;
  flags?: number;
  serial?: number;
  path?: string;
  interface?: string;
  member?: string;
  errorName?: string;
  replySerial?: number;
  destination?: string;
  sender?: string;
  signature?: string;
  body: unknown[];
  /** Why the body was not read. */
  fault?: string;
}

/** A notification that carries a whole 4K screenshot is still read. */
export const MAX_MESSAGE_BYTES: number = 36 * 2 ** 20;
/** An array of bytes counts as one. */
export const MAX_VALUES = 100_000;
const PROTOCOL_MAX_BYTES = 2 ** 27;
const FIXED_HEADER = 16;
const [LITTLE_ENDIAN, BIG_ENDIAN] = [0x6c, 0x42];
/** By their codes, which start at 1. */
const FIELDS = ["path", "interface", "member", "errorName", "replySerial", "destination", "sender", "signature"];

/** The codec would read an array of empty structs for ever. */
class BoundedReader extends ValueReader {
  private values = 0;

  override readTree(type: unknown): unknown {
    if (++this.values > MAX_VALUES) throw new RangeError(`it holds more than ${MAX_VALUES} values`);
    return super.readTree(type);
  }
}

/** A message whose header cannot be read has nobody to answer to, and gives nothing. */
function decode(bytes: Buffer, whole: boolean): BusMessage | undefined {
  const reader = new BoundedReader(bytes, 0, { ayBuffer: "view" }, bytes[0] ?? 0);
  let message: BusMessage | undefined;
  try {
    const [, type, flags, , , serial, fields] = reader.read("yyyyuua(yv)");
    const header: Record<string, unknown> = { type, flags, serial, body: [] };
    for (const [code, value] of fields as [number, unknown][]) {
      const name = FIELDS[code - 1];
      if (name && typeof value === (name === "replySerial" ? "number" : "string")) header[name] = value;
    }
    message = header as unknown as BusMessage;
    if (!whole) throw new RangeError(`it is larger than the limit of ${MAX_MESSAGE_BYTES / 2 ** 20} MiB`);
    reader.align(3);
    message.body = reader.read(message.signature ?? "");
  } catch (error) {
    if (message) message.fault = (error as Error).message;
  }
  return message;
}

/** Holds one message at a time. The body of one that is too large is passed over, and the stream goes on. */
export class MessageSplitter {
  private readonly name: string;
  private readonly start: Buffer = Buffer.alloc(FIXED_HEADER);
  private held: Buffer = this.start;
  private filled = 0;
  private excess = 0;

  constructor(name: string) {
    this.name = name;
  }

  /** `bytes` is only lent. Throws if it cannot tell where a message ends. */
  push(bytes: Buffer): BusMessage[] {
    const messages: BusMessage[] = [];
    for (let at = 0; at < bytes.length; ) {
      if (this.held === this.start && this.excess > 0) {
        const passed = Math.min(this.excess, bytes.length - at);
        this.excess -= passed;
        at += passed;
        continue;
      }
      const count = bytes.copy(this.held, this.filled, at);
      this.filled += count;
      at += count;
      if (this.held === this.start && this.filled === FIXED_HEADER) this.makeRoom();
      if (this.filled < this.held.length) continue;
      const message = decode(this.held, this.excess === 0);
      if (message) messages.push(message);
      this.held = this.start;
      this.filled = 0;
    }
    return messages;
  }

  private makeRoom(): void {
    const { start } = this;
    const word = (at: number): number => (start[0] === BIG_ENDIAN ? start.readUInt32BE(at) : start.readUInt32LE(at));
    const header = FIXED_HEADER + Math.ceil(word(12) / 8) * 8;
    const total = header + word(4);
    if ((start[0] !== LITTLE_ENDIAN && start[0] !== BIG_ENDIAN) || start[3] !== 1 || total > PROTOCOL_MAX_BYTES)
      throw new OsdError("command", `${this.name} sent a malformed message`);
    this.held = Buffer.allocUnsafe([total, header].find((size) => size <= MAX_MESSAGE_BYTES) ?? FIXED_HEADER);
    this.excess = total - this.held.length;
    start.copy(this.held);
  }
}
