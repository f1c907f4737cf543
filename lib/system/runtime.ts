// Our private folder for what lasts no longer than a login: FIFOs, sockets and small notes.
import { fromBytes } from "./bytes.ts";
import { close, O_CREAT, O_NOFOLLOW, O_RDONLY, O_TRUNC, O_WRONLY, open, read, write } from "./descriptors.ts";
import { attempt, OsdError } from "./error.ts";
import { folderOf, linkStatus, listFolder, makeFolder, status, userId } from "./files.ts";
import { lazy } from "./lazy.ts";
import { env } from "./paths.ts";
import { connect, peerOf, unixAddress } from "./socket.ts";

const MAX_NOTE_BYTES = 8192;

export function privateFolder(path: string): string {
  if (status(folderOf(path))) makeFolder(path, 0o700);
  const found = linkStatus(path);
  if (found?.kind === "folder" && found.mine && (found.mode & 0o077) === 0) return path;
  throw new OsdError("file", `${path} is not a private folder of yours; remove it or set XDG_RUNTIME_DIR`);
}

/** Where the folder may be, best first. */
export function runtimeFolders(): string[] {
  const base = env("XDG_RUNTIME_DIR");
  return [...(base?.startsWith("/") ? [`${base}/osd`] : []), `${env("TMPDIR") ?? "/tmp"}/osd-${userId()}`];
}

/** It is made again if it has been removed. */
export function runtimeFolder(): string {
  const [best = "", fallback] = runtimeFolders();
  const usable = fallback !== undefined && !(attempt(() => privateFolder(best)) instanceof OsdError);
  return usable ? best : privateFolder(fallback ?? best);
}

/** The start of a small file, or nothing. */
export function peek(path: string): string | undefined {
  const fd = open(path, O_RDONLY);
  if (fd < 0) return undefined;
  const bytes = Buffer.allocUnsafe(MAX_NOTE_BYTES);
  const count = read(fd, bytes);
  close(fd);
  return fromBytes(bytes.subarray(0, Math.max(0, count)));
}

/** The process that listens on a Unix socket, if any does. 0 for one in another namespace. */
export function listenerAt(path: string): number | undefined {
  const fd = attempt(() => connect([unixAddress(path)], "display", path));
  if (fd instanceof OsdError) return undefined;
  const listener = peerOf(fd).pid;
  close(fd);
  return listener;
}

const waylandSockets = (base: string): string[] => listFolder(base).filter((name) => /^wayland-\d+$/.test(name));

/** Where no display is named: libwayland's default, or the only compositor that runs. sway's first is wayland-1. */
function unnamedWaylandDisplay(base: string): string | undefined {
  const live = waylandSockets(base).filter((name) => listenerAt(`${base}/${name}`) !== undefined);
  return live.length === 1 || live[0] === "wayland-0" ? live[0] : undefined;
}

/** The desktop's Wayland display, also where only its XWayland is named, whose lock file holds the compositor's id. */
export const waylandDisplay: () => string | undefined = lazy(() => {
  const [named, x11, base] = [env("WAYLAND_DISPLAY"), env("DISPLAY"), env("XDG_RUNTIME_DIR")];
  if (named !== undefined || base === undefined) return named;
  if (x11 === undefined) return unnamedWaylandDisplay(base);
  const lock = x11.startsWith(":") ? peek(`/tmp/.X${Number.parseInt(x11.slice(1), 10)}-lock`) : undefined;
  // wlroots ends the number with a NUL.
  const owner = Number.parseInt(lock ?? "", 10);
  // Most often the owner is a plain X server, which its name tells at little cost.
  if (!owner || /^X(org|vfb|ephyr|vnc)?\n$/.test(peek(`/proc/${owner}/comm`) ?? "")) return undefined;
  return waylandSockets(base).find((name) => listenerAt(`${base}/${name}`) === owner);
});

const safeName = (name: string): string => name.replace(/[^\w.-]/g, "-").slice(-200);
const inFolder = (name: string): string => `${runtimeFolder()}/${safeName(name)}`;

/** The desktop as its files name it: `wayland-1`, `x11-0` or `none`. */
export const displayName = (): string => nameOf(waylandDisplay());

function nameOf(wayland: string | undefined): string {
  const x11 = env("DISPLAY")?.replace(/(:\d+)\.0$/, "$1");
  return safeName(wayland?.replace(/^.*\//, "") ?? (x11 ? `x11${x11}` : "none"));
}

const displayFile = (wayland: string | undefined, extension: string): string =>
  inFolder(`${nameOf(wayland)}.${extension}`);

/** A file in the folder that belongs to the current desktop. */
export const runtimeFile = (extension: string): string => displayFile(waylandDisplay(), extension);

/** Scripts write to the notifier's socket, so it is named after the display that the environment names, XWayland too. */
export const notifierSocket = (): string =>
  displayFile(env("DISPLAY") ? env("WAYLAND_DISPLAY") : waylandDisplay(), "socket");

/** Opens an empty note for writing. */
export const openNote = (name: string): number =>
  open(inFolder(`${name}.note`), O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW);

/** Leaves a few words for a later run. Nothing depends on them arriving. */
export function leaveNote(name: string, text: string): void {
  const fd = openNote(name);
  if (fd < 0) return;
  write(fd, text);
  close(fd);
}

export const readNote = (name: string): string | undefined => peek(inFolder(`${name}.note`));
