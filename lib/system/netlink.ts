// Netlink sockets, through which the kernel announces changes and answers queries. No packet leaves the machine.
import { close, O_CLOEXEC, O_NONBLOCK, read, write } from "./descriptors.ts";
import { libc } from "./ffi.ts";
import { lazy } from "./lazy.ts";
import { type Cancel, onReadable } from "./loop.ts";

const c = lazy(() => libc({ socket: ["int", "int", "int", "int"], bind: ["int", "int", "buffer", "int"] }));

export const NETLINK = { route: 0, uevent: 15, generic: 16 } as const;
const AF_NETLINK = 16;
const SOCK_DGRAM = 2;
const HEADER_BYTES = 16;
const MESSAGE = { error: 2, done: 3 } as const;
const FLAG = { request: 1, dump: 0x300 } as const;
/** The two high bits of an attribute's type are flags. */
const TYPE_MASK = 0x3fff;

const scratch = lazy(() => Buffer.allocUnsafeSlow(32768));
const padded = (length: number): number => (length + 3) & ~3;

/** Returns -1 in a sandbox that forbids netlink. */
function openSocket(protocol: number, groups: number): number {
  const fd = c().socket(AF_NETLINK, SOCK_DGRAM | O_CLOEXEC | O_NONBLOCK, protocol);
  const address = Uint32Array.of(AF_NETLINK, 0, groups);
  if (fd < 0 || c().bind(fd, address, address.byteLength) === 0) return fd;
  close(fd);
  return -1;
}

/** Calls back with each event, whose bytes are only lent, and with undefined when events were lost. */
export function subscribeToKernel(protocol: number, groups: number, onEvent: (event?: Buffer) => void): Cancel {
  const fd = openSocket(protocol, groups);
  if (fd < 0) return () => undefined;
  const stop = onReadable(fd, () => {
    const count = read(fd, scratch());
    onEvent(count < 0 ? undefined : scratch().subarray(0, count));
  });
  return () => {
    stop();
    close(fd);
  };
}

/** The bodies of the messages in one datagram, without errors and the mark that ends a dump. */
export function messageBodies(datagram: Buffer): Buffer[] {
  const bodies: Buffer[] = [];
  for (let at = 0; at + HEADER_BYTES <= datagram.length; ) {
    const [length, type] = [datagram.readUInt32LE(at), datagram.readUInt16LE(at + 4)];
    if (length < HEADER_BYTES || type === MESSAGE.error || type === MESSAGE.done) break;
    bodies.push(Buffer.from(datagram.subarray(at + HEADER_BYTES, at + length)));
    at += padded(length);
  }
  return bodies;
}

/** The bodies of the replies to one request; none if it fails. The kernel has queued them when `write` returns. */
export function queryKernel(protocol: number, type: number, body: Buffer, dump: boolean = false): Buffer[] {
  const fd = openSocket(protocol, 0);
  if (fd < 0) return [];
  const request = Buffer.concat([Buffer.alloc(HEADER_BYTES), body]);
  request.writeUInt32LE(request.length, 0);
  request.writeUInt16LE(type, 4);
  request.writeUInt16LE(FLAG.request | (dump ? FLAG.dump : 0), 6);
  write(fd, request, 0);
  const replies: Buffer[] = [];
  for (let count = read(fd, scratch()); count > 0; count = read(fd, scratch()))
    replies.push(...messageBodies(scratch().subarray(0, count)));
  close(fd);
  return replies;
}

export function encodeAttribute(type: number, value: Uint8Array): Buffer {
  const attribute = Buffer.alloc(padded(4 + value.length));
  attribute.writeUInt16LE(4 + value.length, 0);
  attribute.writeUInt16LE(type, 2);
  attribute.set(value, 4);
  return attribute;
}

export function findAttribute(attributes: Buffer | undefined, type: number): Buffer | undefined {
  for (let at = 0; attributes && at + 4 <= attributes.length; ) {
    const length = attributes.readUInt16LE(at);
    if (length < 4) break;
    if ((attributes.readUInt16LE(at + 2) & TYPE_MASK) === type) return attributes.subarray(at + 4, at + length);
    at += padded(length);
  }
  return undefined;
}
