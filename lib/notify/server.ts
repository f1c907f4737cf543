import { LineReader } from "../input/reader.ts";
import { close, write } from "../system/descriptors.ts";
import { attempt, OsdError, type Warn } from "../system/error.ts";
import { linkStatus, removeFile } from "../system/files.ts";
import { takeLock } from "../system/lock.ts";
import { type Cancel, onReadable } from "../system/loop.ts";
import { accept, connect, isLoopback, listen, peerProcess, unixAddress } from "../system/socket.ts";
import { addressesOf, type Endpoint, endpointName } from "./endpoint.ts";
import {
  type Answer,
  type Control,
  decodeControl,
  decodeMessage,
  encodeAnswer,
  isTokenLine,
  MAX_MESSAGE_CHARACTERS,
  MAX_WIRE_BYTES,
  type Message,
} from "./protocol.ts";

const MAX_CONNECTIONS = 256;
/** Well under the limit, so that a client is read before a crowd behind it can push it out. */
const ACCEPTS_PER_TURN = 32;
/** Only the answer to `retire` can be long enough to wait for. */
const ANSWER_PATIENCE = 1000;

interface Client {
  fd: number;
  reader: LineReader;
  /** The token that it has yet to give. */
  owes: string | undefined;
  onControl: Gate["onControl"];
}

/** What the clients of one listener must give, and may do. */
interface Gate {
  token?: string;
  onControl?(control: Control): Answer;
}

/** Replaces a stale socket, or with `takeOver` a live one, but nothing else. `takeOver` may throw to leave it. */
export async function listenOnSocket(path: string, takeOver?: (pid: number) => void): Promise<number> {
  const release = await takeLock(`${path}.lock`);
  try {
    const found = linkStatus(path);
    if (found && (found.kind !== "socket" || !found.mine))
      throw new OsdError("file", `${path} is not a socket of yours, so it is left alone`);
    const answered = attempt(() => connect([unixAddress(path)], "file", path));
    if (!(answered instanceof OsdError)) {
      const pid = peerProcess(answered);
      close(answered);
      if (!takeOver) throw new OsdError("file", `a server is already listening on ${path}`);
      takeOver(pid);
    }
    removeFile(path);
    return listen(unixAddress(path), path);
  } finally {
    release();
  }
}

export function listenOnPort(endpoint: Endpoint, token: string | undefined): number {
  const [address] = addressesOf(endpoint);
  if (token === undefined && !isLoopback(address)) {
    throw new OsdError(
      "argument",
      `${endpointName(endpoint)} can be reached from other machines, so it needs a token: use --token-file`,
    );
  }
  return listen(address, endpointName(endpoint));
}

/** Turns lines from any number of listeners into messages, and never waits for a client. */
export class Server {
  /** Called when no more lines can come. */
  onDeserted: () => void = () => undefined;
  private listeners = 0;
  /** The one that has been silent longest comes first. */
  private readonly clients = new Set<Client>();
  private readonly onMessage: (message: Message) => void;
  private readonly warn: Warn;

  constructor(onMessage: (message: Message) => void, warn: Warn) {
    this.onMessage = onMessage;
    this.warn = warn;
  }

  /** Gives the way to stop listening. Clients that have connected are still read. */
  serve(listener: number, gate: Gate): Cancel {
    this.listeners++;
    const stop = onReadable(listener, () => {
      for (let count = 0; count < ACCEPTS_PER_TURN; count++) {
        const fd = accept(listener);
        if (fd < 0) return;
        this.admit(fd, gate);
      }
    });
    return () => {
      stop();
      close(listener);
      this.listeners--;
    };
  }

  private admit(fd: number, { token, onControl }: Gate): void {
    if (this.clients.size >= MAX_CONNECTIONS) {
      // Strangers go first, so that they cannot push out a sender that has the token.
      const all = [...this.clients];
      const idlest = all.find((client) => client.owes !== undefined) ?? all[0];
      if (idlest) this.drop(idlest, `the limit of ${MAX_CONNECTIONS} connections was reached`);
    }
    const client: Client = {
      fd,
      owes: token,
      onControl,
      reader: new LineReader(fd, {
        name: "a client",
        maxBytes: MAX_WIRE_BYTES,
        onLongLine: () => this.warn(`a message longer than ${MAX_MESSAGE_CHARACTERS} characters was cut`),
        onLines: (lines) => this.take(client, lines),
        onEnd: () => this.drop(client),
      }),
    };
    this.clients.add(client);
  }

  private take(client: Client, lines: readonly string[]): void {
    if (!this.clients.delete(client)) return;
    this.clients.add(client);
    if (client.owes !== undefined && !isTokenLine(lines[0] ?? "", client.owes)) {
      this.drop(client, "the token is wrong or missing");
      return;
    }
    for (const line of client.owes === undefined ? lines : lines.slice(1)) {
      const control = decodeControl(line);
      if (control && client.onControl) {
        write(client.fd, encodeAnswer(client.onControl(control)), ANSWER_PATIENCE);
        this.drop(client);
        return;
      }
      const message = decodeMessage(line);
      if (message) this.onMessage(message);
    }
    client.owes = undefined;
  }

  private drop(client: Client, reason?: string): void {
    if (!this.clients.delete(client)) return;
    client.reader.pause();
    if (reason) write(client.fd, `${reason}\n`, 0);
    close(client.fd);
    if (this.listeners === 0 && this.clients.size === 0) this.onDeserted();
  }
}
