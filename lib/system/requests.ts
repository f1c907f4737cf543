// The server's side of a private socket: each connection brings one request. `messages.ts` has the client's.
import { close, O_RDONLY, open } from "./descriptors.ts";
import { attempt, OsdError } from "./error.ts";
import { systemError } from "./ffi.ts";
import { folderOf, linkStatus, removeFile, userId } from "./files.ts";
import { exclusively } from "./lock.ts";
import { type Cancel, onHangUp, onReadable } from "./loop.ts";
import { type JsonMessage, MessageSocket } from "./messages.ts";
import { currentScope } from "./scope.ts";
import { accept, connect, listen, peerOf, unixAddress } from "./socket.ts";

const MAX_REQUEST_BYTES = 2 ** 20;
const REQUEST_TIMEOUT_MS = 5000;
const MAX_CONNECTIONS = 256;
/** Well under the limit, so that a client is read before a crowd behind it can push it out. */
const ACCEPTS_PER_TURN = 16;

export interface Client {
  readonly pid: number;
  /** For messages before the answer. False once the client has gone. */
  send(message: object): boolean;
  /** Settles when the client has gone. A handler that streams awaits this. */
  readonly gone: Promise<void>;
}

/** Its result is the answer, and the connection is then closed. An `OsdError` is answered as `{error, code}`. */
export type Handler = (request: JsonMessage, client: Client) => object | undefined | Promise<object | undefined>;

/** Listens at `path`, in place of a stale socket. Undefined if another process listens there. */
export async function claimSocket(path: string): Promise<number | undefined> {
  const folder = open(folderOf(path), O_RDONLY);
  if (folder < 0) throw systemError("file", `cannot listen on ${path}`);
  try {
    return await exclusively(folder, folderOf(path), () => {
      const found = linkStatus(path);
      if (found && (found.kind !== "socket" || !found.mine))
        throw new OsdError("file", `${path} is not a socket of yours, so it is left alone`);
      if (found && isListening(path)) return undefined;
      removeFile(path);
      return listen(unixAddress(path), path);
    });
  } finally {
    close(folder);
  }
}

export function isListening(path: string): boolean {
  const fd = attempt(() => connect([unixAddress(path)], "file", path));
  if (fd instanceof OsdError) return false;
  close(fd);
  return true;
}

export class RequestServer {
  private readonly handler: Handler;
  private readonly scope = currentScope();
  /** Each with whether its request has come, oldest first. */
  private readonly sockets = new Map<MessageSocket, boolean>();
  private readonly onClose = new Map<MessageSocket, () => void>();
  private readonly stopListening: Cancel;

  /** The caller keeps `listener`, and closes it. */
  constructor(listener: number, handler: Handler) {
    this.handler = handler;
    this.stopListening = onReadable(listener, () => {
      for (let count = 0; count < ACCEPTS_PER_TURN; count++) {
        const fd = accept(listener);
        if (fd < 0) return;
        this.admit(fd);
      }
    });
  }

  /** How many clients are connected. */
  get size(): number {
    return this.sockets.size;
  }

  /** Accepts no more clients. Those that have connected are still served. */
  pause(): void {
    this.stopListening();
  }

  close(): void {
    this.pause();
    for (const socket of this.sockets.keys()) this.drop(socket);
  }

  private admit(fd: number): void {
    const { pid, user } = peerOf(fd);
    if (user !== userId()) {
      close(fd);
      return;
    }
    const socket = new MessageSocket(fd, MAX_REQUEST_BYTES);
    this.sockets.set(socket, false);
    // The oldest client that has asked for nothing makes room; if all have asked, that is the new one.
    const [silent] =
      this.sockets.size > MAX_CONNECTIONS ? (this.sockets.entries().find(([, asked]) => !asked) ?? []) : [];
    silent?.send({ error: `the limit of ${MAX_CONNECTIONS} connections was reached` });
    if (silent) this.drop(silent);
    this.serve(socket, pid).catch((error: unknown) => {
      this.drop(socket);
      if (!this.scope) throw error;
      this.scope.onError(error);
    });
  }

  private async serve(socket: MessageSocket, pid: number): Promise<void> {
    const request = await socket.next(REQUEST_TIMEOUT_MS);
    if (!this.sockets.has(socket)) return;
    socket.ignoreInput();
    const stopWatching = onHangUp(socket.fd, () => this.drop(socket));
    const gone = new Promise<void>((resolve) =>
      this.onClose.set(socket, () => {
        stopWatching();
        resolve();
      }),
    );
    let answer: object | undefined;
    try {
      if (!request) throw new OsdError("argument", `the request is ${socket.malformed ?? "incomplete"}`);
      this.sockets.set(socket, true);
      answer = await this.handler(request, { pid, gone, send: (message) => socket.send(message) });
    } catch (error) {
      if (!(error instanceof OsdError)) throw error;
      answer = { error: error.message, code: error.code };
    }
    if (answer) socket.send(answer);
    // A client that does not read its answer may be pushed out.
    if (this.sockets.has(socket)) this.sockets.set(socket, false);
    socket.finish(() => this.drop(socket));
  }

  private drop(socket: MessageSocket): void {
    if (!this.sockets.delete(socket)) return;
    this.onClose.get(socket)?.();
    this.onClose.delete(socket);
    socket.close();
  }
}
