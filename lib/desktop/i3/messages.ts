// The IPC of i3 and sway: a magic word, a length, a type, and JSON.
import { OsdError } from "../../system/error.ts";
import { MAX_MESSAGE_BYTES } from "../sockets.ts";

const MAGIC = "i3-ipc";
const HEADER_BYTES = 14;

/** `inputs` is sway's alone. */
export const REQUEST = {
  command: 0,
  workspaces: 1,
  subscribe: 2,
  tree: 4,
  version: 7,
  config: 9,
  bindingState: 12,
  inputs: 100,
} as const;

/** `input` is sway's alone. */
export const EVENT = {
  workspace: 0x80000000,
  output: 0x80000001,
  mode: 0x80000002,
  window: 0x80000003,
  barconfig_update: 0x80000004,
  binding: 0x80000005,
  shutdown: 0x80000006,
  tick: 0x80000007,
  input: 0x80000015,
} as const;

export function encodeRequest(type: number, payload: string): Buffer {
  const message = Buffer.concat([Buffer.alloc(HEADER_BYTES, MAGIC), Buffer.from(payload)]);
  message.writeUInt32LE(message.length - HEADER_BYTES, 6);
  message.writeUInt32LE(type, 10);
  return message;
}

/** Passes on the whole messages at the start of `bytes`, and returns their length. A body is valid only during the call. */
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
