// Finds the notifier that runs, replaces a frozen one, and starts one where there is none.
import { attempt, attemptAsync, OsdError } from "../system/error.ts";
import { takeLock } from "../system/lock.ts";
import { delay } from "../system/loop.ts";
import { MessageSocket } from "../system/messages.ts";
import { listenerAt, runtimeFile } from "../system/runtime.ts";
import { peerOf } from "../system/socket.ts";
import { type Sender, senderToSocket } from "./client.ts";
import { type NotifierPaths, notifierPaths } from "./paths.ts";
import { isStopped, restartServe, serveArguments } from "./process.ts";
import type { NotifierStatus } from "./status.ts";

const ANSWER_TIMEOUT_MS = 5000;
/** After this long without an answer, a process that is stopped counts as frozen. */
const STOPPED_TIMEOUT_MS = 100;
const START_TIMEOUT_MS = 10_000;
const START_POLL_MS = 5;
const MAX_CONNECT_TRIES = 3;

async function waitForListener(path: string): Promise<void> {
  const deadline = performance.now() + START_TIMEOUT_MS;
  while (listenerAt(path) === undefined) {
    if (performance.now() > deadline)
      throw new OsdError("command", "the notifier did not start; run `osd serve` to see why");
    await delay(START_POLL_MS);
  }
}

/** Has the daemon run the notifier. Asking also replaces a frozen daemon. */
async function startNotifier(): Promise<void> {
  const { startFeature } = await import("../client/client.ts");
  const failure = await attemptAsync(() => startFeature("notifier", { onDemand: true }));
  // Another notifier may have been quicker.
  if (failure && listenerAt(notifierPaths().requests) === undefined) throw failure;
}

/** One client at a time starts a notifier. Where no lock can be made, the work goes ahead without one. */
async function withStartLock(work: () => Promise<void>): Promise<void> {
  const release = await attemptAsync(() => takeLock(runtimeFile("notices.lock")));
  await work().finally(() => release instanceof OsdError || release());
}

function replaceFrozen(pid: number, path: string): Promise<void> {
  return withStartLock(async () => {
    // Another client may have replaced it while we waited.
    if (listenerAt(path) !== pid) return;
    const words = serveArguments(pid);
    await (words ? restartServe(pid, words) : startNotifier());
    await waitForListener(path);
  });
}

/** Undefined if no notifier listens on this private socket. One that does not answer is replaced, once. */
export async function statusAt(path: string, replaces: boolean = true): Promise<NotifierStatus | undefined> {
  const socket = attempt(() => MessageSocket.connect(path));
  if (socket instanceof OsdError) return undefined;
  const pid = peerOf(socket.fd).pid;
  socket.send({ action: "status" });
  let answer = await socket.next(STOPPED_TIMEOUT_MS);
  if (!answer && !isStopped(pid)) answer = await socket.next(ANSWER_TIMEOUT_MS);
  const { ended } = socket;
  socket.close();
  if (typeof answer?.error === "string") throw new OsdError("command", `the notifier refused: ${answer.error}`);
  if (answer) return answer.status as NotifierStatus;
  // One that hung up was ending, and another may have taken its place.
  if (ended) return replaces ? statusAt(path, false) : undefined;
  if (!replaces || pid === process.pid) throw new OsdError("command", "the notifier does not answer");
  await replaceFrozen(pid, path);
  return statusAt(path, false);
}

/**
 * Leaves a notifier listening for lines at the usual socket. One of an older release that `osd send` started gives way
 * if the caller `needsCurrent` features. One with options of the user's is left to run.
 */
export async function ensureNotifier({ lines, requests }: NotifierPaths, needsCurrent: boolean): Promise<void> {
  if (await statusAt(requests)) return;
  const pid = listenerAt(lines);
  const words = pid === undefined ? undefined : serveArguments(pid);
  if (pid !== undefined && words && isStopped(pid)) await replaceFrozen(pid, lines);
  else if (pid === undefined || (needsCurrent && words?.length === 0))
    await withStartLock(async () => (listenerAt(requests) === undefined ? startNotifier() : undefined));
}

/** A connection to the usual socket, which is missing for a moment while one notifier makes way for another. */
export async function senderToOwnNotifier(needsCurrent: boolean): Promise<Sender> {
  for (let tries = 1; ; tries++) {
    await ensureNotifier(notifierPaths(), needsCurrent);
    const sender = attempt(() => senderToSocket(notifierPaths().lines));
    if (!(sender instanceof OsdError)) return sender;
    if (tries === MAX_CONNECT_TRIES) throw sender;
  }
}
