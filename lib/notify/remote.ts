// Drives and follows the notifier without waiting on the loop, from another process or from its own.
import { attempt, attemptAsync, OsdError } from "../system/error.ts";
import { linkStatus } from "../system/files.ts";
import { after, type Cancel } from "../system/loop.ts";
import { type JsonMessage, MessageSocket } from "../system/messages.ts";
import { listenerAt } from "../system/runtime.ts";
import { watchFiles } from "../system/watch.ts";
import { senderToSocket } from "./client.ts";
import { ensureNotifier, statusAt } from "./launch.ts";
import { busOwnerSocket, type NotifierPaths, notifierPaths } from "./paths.ts";
import { asLineCommand } from "./protocol.ts";
import type { NotifierStatus } from "./status.ts";

export type { NotifierStatus };

export interface NotifierRequest {
  action: string;
  /** A notification's number, or the name of a message. */
  id?: string;
  /** The action to invoke. */
  key?: string;
  allow?: string;
  until?: number;
}

const REQUEST_TIMEOUT_MS = 5000;
const MAX_TRIES = 5;
/** A socket's file appears a moment before it takes connections. */
const RETRY_MS = [20, 100, 1000];
/** Where a display has a notifier of its own beside the one on the bus, these go to both. */
const FOR_BOTH = ["pause", "resume", "toggle", "dismiss-all", "clear"];

/** For a notifier of release 0.2, or one at the far end of a forwarded socket. */
async function askByLine(
  path: string,
  { action, id, allow, until }: NotifierRequest,
  named: boolean,
): Promise<JsonMessage> {
  const command = (id ?? allow ?? until) === undefined ? asLineCommand(action) : undefined;
  const answer = await senderToSocket(path).ask(command ?? "status");
  if (answer === "frozen") throw new OsdError("command", `the server at ${path} does not answer`);
  if (answer === "release 0.1" || (!command && !answer.state.saves))
    throw new OsdError("command", `the server at ${path} is from an older osd; end that \`osd serve\` and try again`);
  if (!command)
    throw new OsdError(
      "command",
      `${path} ${named ? "takes this only on the notifier's own machine" : "is not ready"}`,
    );
  const { paused, shown, waiting, holdsBus } = answer.state;
  return { status: { paused, allow: paused ? "none" : null, until: null, shown, waiting, history: 0, dbus: holdsBus } };
}

/** The private sockets to send the request to. The first one's answer counts. */
async function recipients(
  { requests }: NotifierPaths,
  { action, id }: NotifierRequest,
  named: boolean,
): Promise<string[]> {
  const local = await statusAt(requests);
  const owner = named || local?.dbus ? undefined : busOwnerSocket();
  if (owner === undefined || !(await statusAt(owner))) return local ? [requests] : [];
  if (!local) return [owner];
  if (action === "dismiss" && id === undefined && local.shown > 0) return [requests];
  return FOR_BOTH.includes(action) ? [owner, requests] : [owner];
}

/** With no notifier, what a killed one left is still there to be read, or to be taken up by a new one. */
function needsNotifier({ action }: NotifierRequest, { state }: NotifierPaths): boolean {
  if (action === "status" || action === "history") return false;
  return action === "pause" || action === "toggle" || linkStatus(state) !== undefined;
}

/** Undefined if the notifier was ending, and so has not acted on the request. */
async function askAt(path: string, request: NotifierRequest): Promise<JsonMessage | undefined> {
  const socket = attempt(() => MessageSocket.connect(path));
  if (socket instanceof OsdError) return undefined;
  socket.send(request);
  const answer = await socket.next(REQUEST_TIMEOUT_MS);
  const { ended } = socket;
  socket.close();
  if (!answer && !ended) throw new OsdError("command", "the notifier does not answer");
  if (typeof answer?.error === "string") throw new OsdError("command", answer.error);
  return answer;
}

/** `replaced` if the notifier made way for another before it had acted on the request. */
async function askOnce(
  request: NotifierRequest,
  socket: string | undefined,
): Promise<JsonMessage | "replaced" | undefined> {
  const [paths, named] = [notifierPaths(socket), socket !== undefined];
  let [first, ...others] = await recipients(paths, request, named);
  if (first === undefined && !named && (needsNotifier(request, paths) || listenerAt(paths.lines) !== undefined)) {
    await ensureNotifier(paths, request.action !== "status");
    [first, ...others] = await recipients(paths, request, named);
  }
  if (first === undefined) {
    const pid = listenerAt(paths.lines);
    if (!named && pid === undefined) return needsNotifier(request, paths) ? "replaced" : undefined;
    const answer = await attemptAsync(() => askByLine(paths.lines, request, named));
    if (!(answer instanceof OsdError)) return answer;
    if (listenerAt(paths.lines) !== pid || listenerAt(paths.requests) !== undefined) return "replaced";
    throw answer;
  }
  const answer = await askAt(first, request);
  if (!answer) return "replaced";
  const afterToggle = (answer.status as NotifierStatus).paused ? "pause" : "resume";
  for (const other of others)
    await askAt(other, request.action === "toggle" ? { ...request, action: afterToggle } : request);
  return answer;
}

/** Gives the notifier's answer, or undefined if none runs. `socket` is what `--socket` named. */
export async function askNotifier(request: NotifierRequest, socket?: string): Promise<JsonMessage | undefined> {
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const answer = await askOnce(request, socket);
    if (answer !== "replaced") return answer;
  }
  throw new OsdError("command", "the notifier keeps hanging up");
}

export async function togglePause(): Promise<void> {
  await askNotifier({ action: "toggle" });
}

/** Calls back with the status now and at each change, and with undefined while no notifier runs. It starts none. */
export function followNotifier(onStatus: (status: NotifierStatus | undefined) => void, socket?: string): Cancel {
  const owner = socket === undefined ? busOwnerSocket() : undefined;
  const paths = [...(owner === undefined ? [] : [owner]), notifierPaths(socket).requests];
  let current: { path: string; connection: MessageSocket } | undefined;
  let cancelRetry: Cancel | undefined;
  let last: string | undefined;

  const report = (status: NotifierStatus | undefined): void => {
    const text = JSON.stringify(status ?? null);
    if (text === last) return;
    last = text;
    onStatus(status);
  };
  const read = async (connection: MessageSocket): Promise<void> => {
    let answered = false;
    connection.send({ action: "follow" });
    for (let message = await connection.next(); message?.status; message = await connection.next()) {
      answered = true;
      if (current?.connection === connection) report(message.status as NotifierStatus);
    }
    if (current?.connection !== connection) return;
    disconnect();
    if (answered) connect(0);
    else report(undefined);
  };
  const disconnect = (): void => {
    current?.connection.close();
    current = undefined;
  };
  const connect = (tries: number): void => {
    cancelRetry?.();
    const path = paths.find((each) => listenerAt(each) !== undefined);
    const [preferred, wait] = [paths.find(linkStatus), RETRY_MS[tries]];
    if (preferred !== path && wait !== undefined) cancelRetry = after(wait, () => connect(tries + 1));
    if (current && (path === undefined || path === current.path)) return;
    disconnect();
    const connection = path === undefined ? undefined : attempt(() => MessageSocket.connect(path));
    if (path === undefined || !(connection instanceof MessageSocket)) report(undefined);
    else {
      current = { path, connection };
      void read(connection);
    }
  };

  const stopWatching = watchFiles(paths, "name", () => connect(0));
  cancelRetry = after(0, () => connect(0));
  return () => {
    stopWatching();
    cancelRetry?.();
    disconnect();
  };
}
