// Wayland's wire format: an object id, an opcode with the size, then 32-bit arguments.

import { padded } from "../../system/bytes.ts";
import { OsdError } from "../../system/error.ts";

export type Argument = number | string;

const HEADER_BYTES = 8;
const malformed = (): OsdError => new OsdError("display", "the Wayland compositor sent a malformed message");

export function encode(object: number, opcode: number, args: readonly Argument[]): Buffer {
  const sizeOf = (arg: Argument): number => 4 + (typeof arg === "string" ? padded(Buffer.byteLength(arg) + 1) : 0);
  const message = Buffer.alloc(args.reduce((sum: number, arg) => sum + sizeOf(arg), HEADER_BYTES));
  message.writeUInt32LE(object, 0);
  message.writeUInt16LE(opcode, 4);
  message.writeUInt16LE(message.length, 6);
  let at = HEADER_BYTES;
  for (const arg of args) {
    message.writeInt32LE(typeof arg === "string" ? message.write(arg, at + 4) + 1 : arg | 0, at);
    at += sizeOf(arg);
  }
  return message;
}

/** Reads one event's arguments in order. */
export class Arguments {
  private readonly body: Buffer;
  private at = 0;

  constructor(body: Buffer) {
    this.body = body;
  }

  int(): number {
    if (this.at + 4 > this.body.length) throw malformed();
    this.at += 4;
    return this.body.readInt32LE(this.at - 4);
  }

  uint(): number {
    return this.int() >>> 0;
  }

  fixed(): number {
    return this.int() / 256;
  }

  string(): string {
    return this.stringBytes().toString();
  }

  /** For another program's text, which may not be the UTF-8 that the protocol asks for. */
  stringBytes(): Buffer {
    return this.array().subarray(0, -1);
  }

  /** An array of 32-bit numbers. */
  words(): number[] {
    const bytes = this.array();
    return Array.from({ length: bytes.length >> 2 }, (_, index) => bytes.readUInt32LE(index * 4));
  }

  private array(): Buffer {
    const length = this.uint();
    if (length > this.body.length - this.at) throw malformed();
    const bytes = this.body.subarray(this.at, this.at + length);
    this.at += padded(length);
    return bytes;
  }
}

/** Passes on each whole message at the start of `bytes`, and returns how many bytes they took. */
export function decode(bytes: Buffer, onMessage: (object: number, opcode: number, args: Arguments) => void): number {
  let at = 0;
  while (at + HEADER_BYTES <= bytes.length) {
    const size = bytes.readUInt16LE(at + 6);
    if (size < HEADER_BYTES || size % 4 !== 0) throw malformed();
    if (at + size > bytes.length) break;
    onMessage(
      bytes.readUInt32LE(at),
      bytes.readUInt16LE(at + 4),
      new Arguments(bytes.subarray(at + HEADER_BYTES, at + size)),
    );
    at += size;
  }
  return at;
}
