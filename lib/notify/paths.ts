// Where a notifier's sockets and its file are.
import { busAddresses } from "../desktop/dbus/address.ts";
import { digest } from "../system/digest.ts";
import { attempt, OsdError } from "../system/error.ts";
import { baseName, folderOf, linkStatus, makeLink, realPath, removeFile } from "../system/files.ts";
import { listenerAt, notifierSocket, runtimeFile, runtimeFolder } from "../system/runtime.ts";

export interface NotifierPaths {
  /** The socket for messages, which users may forward to other machines. */
  lines: string;
  /** The private socket for `osd notices`. */
  requests: string;
  /** The file with the history, the pause and what waits. */
  state: string;
}

/** A desktop has one socket. Scripts that know only its XWayland expect another name, which becomes a link. */
function usualSocket(): string {
  const [path, alias] = [runtimeFile("socket"), notifierSocket()];
  // An earlier desktop's XWayland may have had this display's number.
  if (linkStatus(path)?.kind === "link") removeFile(path);
  if (alias === path || (linkStatus(alias)?.kind === "socket" && listenerAt(alias) !== undefined)) return path;
  removeFile(alias);
  attempt(() => makeLink(baseName(path), alias));
  return path;
}

/** `socket` is what `--socket` named. */
export function notifierPaths(socket?: string): NotifierPaths {
  const lines = socket ?? usualSocket();
  const folder = runtimeFolder();
  const real = realPath(lines) ?? `${realPath(folderOf(lines))}/${baseName(lines)}`;
  const isUsual = socket === undefined || (folderOf(real) === realPath(folder) && real.endsWith(".socket"));
  const name = isUsual ? baseName(real).replace(/\.socket$/, "") : digest(real);
  return { lines, requests: `${folder}/${name}.notices`, state: `${folder}/${name}.history` };
}

/** A second private socket, of the notifier that has the name on our session bus. Several displays may share a bus. */
export function busOwnerSocket(): string | undefined {
  const addresses = attempt(() => busAddresses("session"));
  if (addresses instanceof OsdError) return undefined;
  return `${runtimeFolder()}/bus-${digest(addresses[0]?.toString("latin1") ?? "")}.notices`;
}
