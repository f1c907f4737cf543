// Starting the daemon, and ending one that is frozen.
import { close, POLLIN, waitFor } from "../system/descriptors.ts";
import { attempt, attemptAsync, OsdError } from "../system/error.ts";
import { folderOf } from "../system/files.ts";
import type { MessageSocket } from "../system/messages.ts";
import { claimSocket } from "../system/requests.ts";
import { leaveNote, peek, privateFolder, readNote, waylandDisplay } from "../system/runtime.ts";
import { peerOf } from "../system/socket.ts";
import { kill, selfCommand, startDetached } from "../system/spawn.ts";
import { daemonSockets, hasDisplay, pidNote } from "./address.ts";

export const noDisplay = (): OsdError =>
  new OsdError("display", "no display: neither WAYLAND_DISPLAY nor DISPLAY is set");

/** Listens at the first of the daemon's paths where a socket can be made. Undefined if another process does. */
export async function claimDaemonSocket(
  paths: readonly string[] = daemonSockets(),
): Promise<{ listener: number; path: string } | undefined> {
  let failure: OsdError | undefined;
  for (const path of paths) {
    const listener = await attemptAsync(() => {
      privateFolder(folderOf(path));
      return claimSocket(path);
    });
    if (typeof listener === "number") return { listener, path };
    if (!(listener instanceof OsdError)) return undefined;
    failure ??= listener;
  }
  throw failure;
}

/**
 * The client makes the socket and hands it to the daemon as its standard input. So only one daemon is started, and
 * clients can queue at once.
 */
export async function startDaemon(connect: () => MessageSocket | undefined): Promise<MessageSocket | undefined> {
  if (!hasDisplay()) throw noDisplay();
  const claimed = await attemptAsync(() => claimDaemonSocket());
  if (claimed instanceof OsdError) return undefined;
  if (!claimed) return connect();
  const wayland = waylandDisplay();
  const argv = [...selfCommand(), "daemon", "--on-demand"];
  const daemon = attempt(() =>
    startDetached(argv, { stdin: claimed.listener }, wayland ? { WAYLAND_DISPLAY: wayland } : {}),
  );
  if (!(daemon instanceof OsdError)) attempt(() => leaveNote(pidNote(), `${daemon.pid}`));
  const socket = connect();
  close(claimed.listener);
  return socket;
}

const isDaemon = (pid: number): boolean => peek(`/proc/${pid}/cmdline`)?.includes("\0daemon\0") === true;

/** For a connection that was made before the daemon had started, the kernel names the press that made the socket. */
function daemonPid(socket: MessageSocket): number | undefined {
  return [peerOf(socket.fd).pid, Number(attempt(() => readNote(pidNote())))].find((pid) => pid > 1 && isDaemon(pid));
}

export function isStopped(socket: MessageSocket): boolean {
  const pid = daemonPid(socket);
  return pid !== undefined && /^State:\s+t/im.test(peek(`/proc/${pid}/status`) ?? "");
}

export function killDaemon(socket: MessageSocket): void {
  const pid = daemonPid(socket);
  // If another client has replaced it meanwhile, the id is the new daemon's, and our connection has ended.
  if (pid !== undefined && !waitFor(socket.fd, POLLIN, 0)) kill(pid);
}
