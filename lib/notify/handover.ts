// Takes the socket of another notifier: one of an older release, or one that does not take notifications.
import { attemptAsync, OsdError, type Warn } from "../system/error.ts";
import { removeFile } from "../system/files.ts";
import { delay } from "../system/loop.ts";
import { claimSocket } from "../system/requests.ts";
import { listenerAt } from "../system/runtime.ts";
import { senderToSocket } from "./client.ts";
import { endProcess, isStopped, serveArguments, socketCount } from "./process.ts";
import type { Answer, LineCommand } from "./protocol.ts";

/** Its listener and its display. Any other socket is a port or a client. */
const OWN_SOCKETS = 2;
const [IDLE_CHECKS, IDLE_CHECK_MS] = [25, 20];

export class SocketInUse extends OsdError {
  constructor(path: string) {
    super("file", `a server is already listening on ${path}`);
  }
}

async function askAt(path: string, pid: number, command: LineCommand): Promise<Answer | "release 0.1" | "frozen"> {
  const answer = isStopped(pid) ? "frozen" : await attemptAsync(() => senderToSocket(path).ask(command));
  return answer instanceof OsdError ? "frozen" : answer;
}

/** Checks for a while, since the server may not yet have closed the connections that we made to probe it. */
async function hasNoClients(pid: number): Promise<boolean> {
  for (let checks = 1; checks < IDLE_CHECKS && socketCount(pid) !== OWN_SOCKETS; checks++) await delay(IDLE_CHECK_MS);
  return socketCount(pid) === OWN_SOCKETS;
}

/** Makes the notifier at `path` leave it, or throws. Gives what that one handed over. */
async function displace(path: string, pid: number, outranks: boolean, warn: Warn): Promise<Answer | undefined> {
  const status = await askAt(path, pid, "status");
  if (listenerAt(path) !== pid) return undefined;
  if (typeof status === "object") {
    if (status.state.holdsBus || (status.state.saves && !outranks)) throw new SocketInUse(path);
    const answer = await askAt(path, pid, "retire");
    return typeof answer === "object" ? answer : undefined;
  }
  if (!serveArguments(pid)) throw new SocketInUse(path);
  // Release 0.1 cannot retire, and without its socket nothing could close what it shows.
  if (status === "frozen" || (await hasNoClients(pid))) await endProcess(pid, status === "frozen");
  else {
    warn(`took ${path} from an earlier server, which may have other clients; \`kill ${pid}\` ends it`);
    removeFile(path);
  }
  return undefined;
}

/** Listens at `path`. With `outranks`, a notifier of this release that is not on the bus gives way too. */
export async function takeSocket(
  path: string,
  outranks: boolean,
  warn: Warn,
): Promise<{ fd: number; handed?: Answer }> {
  const free = await claimSocket(path);
  if (free !== undefined) return { fd: free };
  const pid = listenerAt(path);
  const handed = pid === undefined ? undefined : await displace(path, pid, outranks, warn);
  const fd = await claimSocket(path);
  if (fd === undefined) throw new SocketInUse(path);
  return { fd, handed };
}

/**
 * Gives the way to end the `osd serve --dbus` of this display, if that is frozen or of release 0.2. The daemon also
 * replaces one with no other options, such as the bus starts. Ending it resolves to whether it was paused.
 */
export async function planToReplace(
  pid: number,
  { path, byDaemon, warn }: { path: string; byDaemon: boolean; warn: Warn },
): Promise<(() => Promise<boolean>) | undefined> {
  const words = serveArguments(pid);
  if (!words || listenerAt(path) !== pid) return undefined;
  const status = await askAt(path, pid, "status");
  const state = typeof status === "object" ? status.state : undefined;
  if (state?.saves && !(byDaemon && words.length === 1)) return undefined;
  return async () => {
    const lost = state && !state.saves ? state.shown + state.waiting : 0;
    if (lost > 0) {
      warn(`the older notifier cannot hand over what it holds, so ${lost} were dismissed`);
      // Their senders wait to be told. A second round trip lets it send those signals before it ends.
      await askAt(path, pid, "dismiss-all");
      await askAt(path, pid, "status");
    }
    await endProcess(pid, !state);
    return state?.paused === true;
  };
}
