// The IPC of i3 and sway: a magic word, a length, a type, and JSON.
import { OsdError } from "../../system/error.ts";

const MAGIC = "i3-ipc";
const HEADER_BYTES = 14;
/** A tree of a thousand windows takes about 1 MiB. */
const MAX_MESSAGE_BYTES = 2 ** 25;

export const REQUEST = { command: 0, workspaces: 1, subscribe: 2, tree: 4 } as const;
export const EVENT = { workspace: 0x80000000, output: 0x80000001, window: 0x80000003 } as const;

export function encodeRequest(type: number, payload: string): Buffer {
  const message = Buffer.concat([Buffer.alloc(HEADER_BYTES, MAGIC), Buffer.from(payload)]);
  message.writeUInt32LE(message.length - HEADER_BYTES, 6);
  message.writeUInt32LE(type, 10);
  return message;
}

/** Hands over the whole messages at the start of `bytes`, and returns their length. A body is only lent. */
export function readMessages(bytes: Buffer, onMessage: (type: number, body: Buffer) => void): number {
  let at = 0;
  while (at + HEADER_BYTES <= bytes.length) {
    const length = bytes.readUInt32LE(at + 6);
    if (bytes.toString("latin1", at, at + 6) !== MAGIC || length > MAX_MESSAGE_BYTES)
      throw new OsdError("display", "the window manager sent a malformed message");
    const end = at + HEADER_BYTES + length;
    if (end > bytes.length) break;
    onMessage(bytes.readUInt32LE(at + 10), bytes.subarray(at + HEADER_BYTES, end));
    at = end;
  }
  return at;
}
