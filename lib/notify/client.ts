import { cleanText } from "../input/clean.ts";
import { close, POLLIN, read, retry, waitFor, write } from "../system/descriptors.ts";
import { attempt, OsdError } from "../system/error.ts";
import { takeLock } from "../system/lock.ts";
import { connect, finishWriting, unixAddress } from "../system/socket.ts";
import { selfCommand, startDetached } from "../system/spawn.ts";
import { addressesOf, type Endpoint, endpointName } from "./endpoint.ts";
import {
  type Answer,
  type Control,
  controlLine,
  decodeAnswer,
  encodeMessage,
  type Message,
  tokenLine,
} from "./protocol.ts";

const PATIENCE = 5000;
/** A server that has our lines but does not hang up is not worth a longer wait. */
const FAREWELL_PATIENCE = 1000;
const MAX_ANSWER_BYTES = 2 ** 21;

class Sender {
  private readonly fd: number;
  private readonly name: string;

  constructor(fd: number, name: string) {
    this.fd = fd;
    this.name = name;
  }

  send(messages: readonly Message[]): void {
    if (!write(this.fd, messages.map(encodeMessage).join(""), PATIENCE))
      throw this.refusal(0) ?? new OsdError("command", `${this.name} stopped reading`);
  }

  /** Returns when the server has read everything. */
  finish(): void {
    finishWriting(this.fd);
    const refusal = this.refusal(FAREWELL_PATIENCE);
    close(this.fd);
    if (refusal) throw refusal;
  }

  /** The server answers a control and hangs up. */
  ask(control: Control): Answer {
    write(this.fd, controlLine(control), PATIENCE);
    finishWriting(this.fd);
    const reply = Buffer.allocUnsafe(MAX_ANSWER_BYTES);
    let length = 0;
    for (let count = 1; count > 0; length += Math.max(0, count)) {
      if (!waitFor(this.fd, POLLIN, PATIENCE)) throw new OsdError("command", `${this.name} does not answer`);
      count = read(this.fd, reply.subarray(length));
    }
    close(this.fd);
    const answer = decodeAnswer(reply.toString("utf8", 0, length));
    if (!answer)
      throw new OsdError("command", `${this.name} is from an older osd; end that \`osd serve\` and try again`);
    return answer;
  }

  /** To messages, a server speaks only to refuse. */
  private refusal(patience: number): OsdError | undefined {
    const reply = Buffer.alloc(200);
    const count = waitFor(this.fd, POLLIN, patience) ? read(this.fd, reply) : 0;
    if (count === 0) return undefined;
    const reason = count > 0 ? cleanText(reply.toString("utf8", 0, count)).split("\n")[0] : "it hung up";
    return new OsdError("command", `${this.name} refused the message: ${reason}`);
  }
}

export function senderToPort(endpoint: Endpoint, token: string | undefined): Sender {
  const name = `the server at ${endpointName(endpoint)}`;
  const fd = connect(addressesOf(endpoint), "command", `cannot reach ${name}`);
  if (token !== undefined) write(fd, tokenLine(token), PATIENCE);
  return new Sender(fd, name);
}

export function senderToSocket(path: string): Sender {
  return new Sender(
    connect([unixAddress(path)], "command", `cannot reach a server at ${path}`),
    `the server at ${path}`,
  );
}

/** Starts the server if none answers. `check` throws if one that was started now could show nothing. */
export async function senderToOwnServer(path: string, check: () => Promise<void>): Promise<Sender> {
  const tryOnce = (): Sender | undefined => {
    const sender = attempt(() => senderToSocket(path));
    return sender instanceof OsdError ? undefined : sender;
  };
  const running = tryOnce();
  if (running) return running;
  const release = await takeLock(`${path}.start`);
  try {
    const startedMeanwhile = tryOnce();
    if (startedMeanwhile) return startedMeanwhile;
    await check();
    startDetached([...selfCommand(), "serve"]);
    const started = retry(PATIENCE, tryOnce);
    if (!started) throw new OsdError("command", "the server did not start; run `osd serve` to see why");
    return started;
  } finally {
    release();
  }
}
