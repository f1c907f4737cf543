// Asks the daemon of this display. Every key press loads this, so it loads little else.
import { attempt, OsdError, type Warn } from "../system/error.ts";
import { userId } from "../system/files.ts";
import { MessageSocket } from "../system/messages.ts";
import { peerOf } from "../system/socket.ts";
import { selfCommand } from "../system/startup.ts";
import { VERSION } from "../system/version.ts";
import { daemonSockets } from "./address.ts";
import type { Answer, DaemonRequest } from "./protocol.ts";

export interface AskOptions {
  /** Start a daemon if none runs. */
  start?: boolean;
  /** Leave a frozen daemon as it is. */
  spare?: boolean;
  warn?: Warn;
}

/**
 * `absent`: nothing was done. `lost`: the daemon ended after it had begun. `frozen`: it was spared, or
 * could not be killed, and will do nothing once we have hung up.
 */
export type Unanswered = "absent" | "lost" | "frozen";

const MAX_TRIES = 5;
/** After each such silence the client looks whether the daemon has been stopped. */
const SILENCE_MS = 100;
/** A daemon that says nothing through this many of them counts as frozen. */
const MAX_SILENCES = 50;

function connectToDaemon(): MessageSocket | undefined {
  for (const path of daemonSockets()) {
    const socket = attempt(() => MessageSocket.connect(path));
    if (socket instanceof OsdError) continue;
    if (peerOf(socket.fd).user === userId()) return socket;
    socket.close();
  }
  return undefined;
}

async function exchange(
  socket: MessageSocket,
  request: DaemonRequest,
  options: AskOptions,
): Promise<Answer | Unanswered> {
  socket.send({ ...request, version: VERSION, self: selfCommand() });
  let [accepted, silences, killed] = [false, 0, false];
  for (;;) {
    const message = await socket.next(SILENCE_MS);
    silences = message ? 0 : silences + 1;
    if (message?.accepted) accepted = true;
    else if (message?.warning) options.warn?.(`${message.warning}`);
    else if (message?.retry) return "absent";
    else if (message && !message.busy) return message;
    else if (message) continue;
    else if (socket.ended) return accepted ? "lost" : "absent";
    else {
      const { isStopped, killDaemon } = await import("./daemon-process.ts");
      if (silences < MAX_SILENCES && (killed || !isStopped(socket))) continue;
      if (options.spare) return "frozen";
      if (killed) return accepted ? "lost" : "frozen";
      // What it sent before it died is still read, and says whether it had begun.
      killDaemon(socket);
      [killed, silences] = [true, 0];
    }
  }
}

/** A frozen daemon is killed. The request is sent again only while it is certain that nothing was done. */
export async function askDaemon(request: DaemonRequest, options: AskOptions = {}): Promise<Answer | Unanswered> {
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const socket =
      connectToDaemon() ??
      (options.start ? await (await import("./daemon-process.ts")).startDaemon(connectToDaemon) : undefined);
    if (!socket) break;
    try {
      const answer = await exchange(socket, request, options);
      if (answer !== "absent") return answer;
    } finally {
      socket.close();
    }
  }
  return "absent";
}

/** Throws the failure in an answer, if it holds one. */
export function checkAnswer(answer: Answer): Answer {
  if (answer.error !== undefined) throw new OsdError(answer.code ?? "command", answer.error);
  return answer;
}

/** For a request that does no harm if it is made twice. It starts the daemon, and throws any failure. */
export async function askOrStartDaemon(request: DaemonRequest, warn?: Warn): Promise<Answer> {
  let answer: Answer | Unanswered = "lost";
  for (let tries = 0; answer === "lost" && tries < MAX_TRIES; tries++)
    answer = await askDaemon(request, { start: true, warn });
  if (typeof answer !== "string") return checkAnswer(answer);
  throw new OsdError(
    "display",
    answer === "frozen"
      ? "the daemon does not answer, and cannot be ended"
      : "the daemon did not start; run `osd daemon` to see why",
  );
}

/** Resolves when the feature runs in the daemon, which is started if need be. */
export async function startFeature(name: string, options: Record<string, unknown>): Promise<void> {
  await askOrStartDaemon({ kind: "start", features: { [name]: options } });
}
