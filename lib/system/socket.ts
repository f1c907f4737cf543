import { fromBytes, toBytes } from "./bytes.ts";
import { close, O_CLOEXEC, O_NONBLOCK, POLLOUT, waitFor } from "./descriptors.ts";
import { OsdError, type OsdErrorCode } from "./error.ts";
import { addressOf, cString, describeErrno, errno, libc, memoryAt, pointerAt, stringAt } from "./ffi.ts";
import { lazy } from "./lazy.ts";
import { nextEvent, onWritable } from "./loop.ts";

const client = libc({
  socket: ["int", "int", "int", "int"],
  connect: ["int", "int", "buffer", "int"],
  getsockopt: ["int", "int", "int", "int", "buffer", "buffer"],
});
const options = lazy(() => libc({ setsockopt: ["int", "int", "int", "int", "buffer", "int"] }));
const c = lazy(() =>
  libc({
    getsockname: ["int", "int", "buffer", "buffer"],
    bind: ["int", "int", "buffer", "int"],
    listen: ["int", "int", "int"],
    accept4: ["int", "int", "long", "long", "int"],
    shutdown: ["int", "int", "int"],
    umask: ["int", "int"],
    sendmsg: ["long", "int", "buffer", "int"],
    getaddrinfo: ["int", "buffer", "buffer", "buffer", "buffer"],
    freeaddrinfo: ["void", "long"],
    gai_strerror: ["long", "int"],
    gethostname: ["int", "buffer", "long"],
  }),
);

/** A `struct sockaddr`. */
export type Address = Buffer;

const AF_UNIX = 1;
const AF_INET = 2;
const STREAM = 1 | O_CLOEXEC | O_NONBLOCK;
const SOL_SOCKET = 1;
const SO_REUSEADDR = 2;
const SO_ERROR = 4;
const SO_PASSCRED = 16;
const SO_PEERCRED = 17;
const SO_ACCEPTCONN = 30;
const SCM_RIGHTS = 1;
const ENOENT = 2;
const ETIMEDOUT = 110;
const EINPROGRESS = 115;
const BACKLOG = 4096;
const MAX_UNIX_PATH = 107;
const CONNECT_TIMEOUT_MS = 5000;

/** Nothing accepts connections at an address. A server may yet start there. */
export class Unreachable extends OsdError {}

/** A server took the connection, and has not answered in time. It may only have stalled. */
export class NoAnswer extends OsdError {}

/** A path that starts with a NUL is in the abstract namespace. */
export function unixAddress(path: string): Address {
  const name = toBytes(path);
  if (name.length > MAX_UNIX_PATH) throw new OsdError("file", `the socket path ${path} is too long`);
  return Buffer.concat([Uint8Array.of(AF_UNIX, 0), name]);
}

export function tcpAddresses(host: string, port: number, code: OsdErrorCode): Address[] {
  const hints = new Int32Array(12);
  hints[2] = 1;
  const list = new BigUint64Array(1);
  const fault = c().getaddrinfo(cString(host), cString(String(port)), hints, list);
  if (fault) throw new OsdError(code, `cannot find the host ${host}: ${stringAt(c().gai_strerror(fault))}`);
  const addresses: Address[] = [];
  for (let entry = Number(list[0]); entry; entry = pointerAt(entry + 40)) {
    const length = new Uint32Array(memoryAt(entry + 16, 4))[0] ?? 0;
    addresses.push(Buffer.from(new Uint8Array(memoryAt(pointerAt(entry + 24), length))));
  }
  c().freeaddrinfo(Number(list[0]));
  return addresses;
}

/** The 4 or 16 bytes of an IP address. */
export function hostBytes(address: Address): Buffer {
  return address[0] === AF_INET ? address.subarray(4, 8) : address.subarray(8, 24);
}

export function isLoopback(address: Address): boolean {
  const host = hostBytes(address);
  return host.length === 4 ? host[0] === 127 : host.every((byte, index) => byte === (index === 15 ? 1 : 0));
}

export function hostName(): string {
  const out = Buffer.alloc(256);
  c().gethostname(out, 255);
  return out.toString("utf8", 0, out.indexOf(0));
}

/** The errno of a connection that was in progress, or 0. */
function connectError(fd: number, finished: boolean): number {
  const fault = Int32Array.of(ETIMEDOUT);
  if (finished) client.getsockopt(fd, SOL_SOCKET, SO_ERROR, fault, Int32Array.of(4));
  return fault[0] ?? 0;
}

function startConnecting(address: Address): { fd: number; fault: number } {
  const fd = client.socket(address[0] ?? 0, STREAM, 0);
  return { fd, fault: client.connect(fd, address, address.length) === 0 ? 0 : errno() };
}

/** Connects to the first address that answers. Only a TCP address makes it wait. The socket does not block. */
export function connect(addresses: readonly Address[], code: OsdErrorCode, what: string): number {
  let last = ENOENT;
  for (const address of addresses) {
    const { fd, fault } = startConnecting(address);
    last = fault === EINPROGRESS ? connectError(fd, waitFor(fd, POLLOUT, CONNECT_TIMEOUT_MS)) : fault;
    if (last === 0) return fd;
    close(fd);
  }
  throw new Unreachable(code, `${what}: ${describeErrno(last)}`);
}

/** `connect` for addresses that may be on another machine: the loop does the waiting. */
export async function connectAsync(addresses: readonly Address[], code: OsdErrorCode, what: string): Promise<number> {
  let last = ENOENT;
  for (const address of addresses) {
    const { fd, fault } = startConnecting(address);
    const finished = (): Promise<boolean> => nextEvent((callback) => onWritable(fd, callback), CONNECT_TIMEOUT_MS);
    last = fault === EINPROGRESS ? connectError(fd, await finished()) : fault;
    if (last === 0) return fd;
    close(fd);
  }
  throw new Unreachable(code, `${what}: ${describeErrno(last)}`);
}

/** Makes the kernel vouch for our user with all that we send. */
export function passCredentials(fd: number): void {
  options().setsockopt(fd, SOL_SOCKET, SO_PASSCRED, Int32Array.of(1), 4);
}

/** The process at the other end. For a client, that is the one that last called `listen` on the socket. */
export function peerOf(fd: number): { pid: number; user: number } {
  const credentials = new Uint32Array(3);
  client.getsockopt(fd, SOL_SOCKET, SO_PEERCRED, credentials, Int32Array.of(credentials.byteLength));
  return { pid: credentials[0] ?? 0, user: credentials[1] ?? 0 };
}

/** A Unix socket is made for its owner alone. */
export function listen(address: Address, name: string): number {
  const fd = client.socket(address[0] ?? 0, STREAM, 0);
  options().setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, Int32Array.of(1), 4);
  const mask = c().umask(0o177);
  const fault = c().bind(fd, address, address.length) === 0 && c().listen(fd, BACKLOG) === 0 ? 0 : errno();
  c().umask(mask);
  if (fault === 0) return fd;
  close(fd);
  throw new OsdError("file", `cannot listen on ${name}: ${describeErrno(fault)}`);
}

/** For an inherited socket: clients that connect from now on learn our process id, not that of its maker. */
export const listenAgain = (fd: number): void => void c().listen(fd, BACKLOG);

/** Where `fd` listens, if it is a listening Unix socket. */
export function listeningPath(fd: number): string | undefined {
  const [listening, address] = [new Int32Array(1), Buffer.alloc(MAX_UNIX_PATH + 4)];
  client.getsockopt(fd, SOL_SOCKET, SO_ACCEPTCONN, listening, Int32Array.of(4));
  if (!listening[0] || c().getsockname(fd, address, Int32Array.of(address.length - 1)) < 0) return undefined;
  return address[0] === AF_UNIX ? fromBytes(address.subarray(2, address.indexOf(0, 2))) : undefined;
}

/** Returns -1 when nobody is waiting. */
export function accept(listener: number): number {
  return c().accept4(listener, 0, 0, O_CLOEXEC | O_NONBLOCK);
}

export function finishWriting(fd: number): void {
  c().shutdown(fd, 1);
}

/** Sends a short message with a descriptor attached. */
export function sendWithDescriptor(socket: number, message: Uint8Array, fd: number): boolean {
  // One block holds the msghdr, its iovec, its control message and the data.
  const [IOVEC, CONTROL, DATA] = [56, 72, 96];
  const block = Buffer.from(new ArrayBuffer(DATA + message.length));
  const base = addressOf(block);
  [0, 0, base + IOVEC, 1, base + CONTROL, 24, 0, base + DATA, message.length, 20].forEach((word, index) => {
    block.writeBigUInt64LE(BigInt(word), index * 8);
  });
  block.writeInt32LE(SOL_SOCKET, CONTROL + 8);
  block.writeInt32LE(SCM_RIGHTS, CONTROL + 12);
  block.writeInt32LE(fd, CONTROL + 16);
  block.set(message, DATA);
  return waitFor(socket, POLLOUT, -1) && c().sendmsg(socket, block, 0) === message.length;
}
