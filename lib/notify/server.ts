// The server of the lines in protocol.ts. It can show and close messages, pause and dismiss, and nothing else.
import { LineReader } from "../input/reader.ts";
import { close } from "../system/descriptors.ts";
import { OsdError, type Warn } from "../system/error.ts";
import { after, type Cancel, onReadable } from "../system/loop.ts";
import { accept, isLoopback, listen } from "../system/socket.ts";
import { Writer } from "../system/writer.ts";
import { addressesOf, type Endpoint, endpointName } from "./endpoint.ts";
import {
  type Answer,
  decodeCommand,
  decodeMessage,
  encodeAnswer,
  isTokenLine,
  type LineCommand,
  MAX_MESSAGE_CHARACTERS,
  MAX_WIRE_BYTES,
  type Message,
  NOTE_PREFIX,
  WANTS_NOTES,
} from "./protocol.ts";

const MAX_CONNECTIONS = 256;
/** Well under the limit, so that a client is read before a crowd behind it can push it out. */
const ACCEPTS_PER_TURN = 32;
/** One read can hold thousands of lines, which would hold up the loop. */
const LINES_PER_TURN = 100;
const MAX_UNSENT_BYTES = 2 ** 22;

interface Client {
  fd: number;
  reader: LineReader;
  writer: Writer;
  /** The token that it has yet to give. */
  awaitedToken: string | undefined;
  /** The notes that it has been sent, if it asked for them. */
  notes?: Set<string>;
  /** It has been answered, and goes once it has read that. */
  answered?: boolean;
  onCommand: Access["onCommand"];
}

/** What the clients of one listener must give, and may do. */
interface Access {
  token?: string;
  onCommand?(command: LineCommand): Answer;
}

/** Gives the reason if the message is not shown. */
type MessageHandler = (message: Message) => string | undefined;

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
export class LineServer {
  onClientGone: () => void = () => undefined;
  private listeners = 0;
  /** The one that has been silent longest comes first. */
  private readonly clients = new Set<Client>();
  private readonly onMessage: MessageHandler;
  private readonly warn: Warn;

  constructor(onMessage: MessageHandler, warn: Warn) {
    this.onMessage = onMessage;
    this.warn = warn;
  }

  /** No more lines can come. */
  get idle(): boolean {
    return this.listeners === 0 && this.clients.size === 0;
  }

  /** The result stops accepting; clients that have connected are still read. The caller closes `listener`. */
  serve(listener: number, access: Access): Cancel {
    this.listeners++;
    const stop = onReadable(listener, () => {
      for (let count = 0; count < ACCEPTS_PER_TURN; count++) {
        const fd = accept(listener);
        if (fd < 0) return;
        this.admit(fd, access);
      }
    });
    return () => {
      stop();
      this.listeners--;
    };
  }

  close(): void {
    this.onClientGone = () => undefined;
    for (const client of this.clients) this.drop(client);
  }

  private admit(fd: number, { token, onCommand }: Access): void {
    if (this.clients.size >= MAX_CONNECTIONS) {
      // Clients without the token go first, so that they cannot push out a sender that has the token.
      const all = [...this.clients];
      const idlest = all.find((client) => client.awaitedToken !== undefined) ?? all[0];
      if (idlest) this.drop(idlest, `the limit of ${MAX_CONNECTIONS} connections was reached`);
    }
    const client: Client = {
      fd,
      writer: new Writer(fd, MAX_UNSENT_BYTES),
      awaitedToken: token,
      onCommand,
      reader: new LineReader(fd, {
        name: "a client",
        maxBytes: MAX_WIRE_BYTES,
        onLongLine: () => this.warn(`a message longer than ${MAX_MESSAGE_CHARACTERS} characters was cut`),
        onLines: (lines) => this.take(client, lines),
        onEnd: () => client.writer.whenDrained(() => this.drop(client)),
      }),
    };
    this.clients.add(client);
  }

  private take(client: Client, lines: readonly string[]): void {
    if (client.answered || !this.clients.delete(client)) return;
    this.clients.add(client);
    if (client.awaitedToken !== undefined && !isTokenLine(lines[0] ?? "", client.awaitedToken)) {
      this.drop(client, "the token is wrong or missing");
      return;
    }
    const first = client.awaitedToken === undefined ? 0 : 1;
    client.awaitedToken = undefined;
    for (const line of lines.slice(first, LINES_PER_TURN)) {
      const command = decodeCommand(line);
      if (command && client.onCommand) {
        client.answered = true;
        client.reader.pause();
        client.writer.write(Buffer.from(encodeAnswer(client.onCommand(command))));
        client.writer.whenDrained(() => this.drop(client));
        return;
      }
      if (line === WANTS_NOTES) client.notes ??= new Set();
      const message = decodeMessage(line);
      const note = message && this.onMessage(message);
      if (!note || client.notes?.has(note) !== false) continue;
      client.notes.add(note);
      client.writer.write(Buffer.from(`${NOTE_PREFIX}${note}\n`));
    }
    if (lines.length <= LINES_PER_TURN) {
      client.reader.resume();
      return;
    }
    client.reader.pause();
    after(0, () => this.take(client, lines.slice(LINES_PER_TURN)));
  }

  private drop(client: Client, reason?: string): void {
    if (!this.clients.delete(client)) return;
    client.reader.pause();
    if (reason) client.writer.write(Buffer.from(`${reason}\n`));
    client.writer.close();
    close(client.fd);
    this.onClientGone();
  }
}
