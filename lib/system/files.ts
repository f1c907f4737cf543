import { fromBytes } from "./bytes.ts";
import { encodeExactly, legacyCharset } from "./charset.ts";
import { close, O_CREAT, O_EXCL, O_RDONLY, O_TRUNC, O_WRONLY, open, read, write } from "./descriptors.ts";
import { OsdError } from "./error.ts";
import { cString, EEXIST, errno, libc, stringAt, systemError } from "./ffi.ts";
import { lazy } from "./lazy.ts";

const inspect = libc({ statx: ["int", "int", "buffer", "int", "int", "buffer"], geteuid: ["int"] });
const c = lazy(() =>
  libc({
    mkdir: ["int", "buffer", "int"],
    rename: ["int", "buffer", "buffer"],
    unlink: ["int", "buffer"],
    rmdir: ["int", "buffer"],
    symlink: ["int", "buffer", "buffer"],
    readlink: ["long", "buffer", "buffer", "long"],
    realpath: ["long", "buffer", "buffer"],
    access: ["int", "buffer", "int"],
    fchmod: ["int", "int", "int"],
    fsync: ["int", "int"],
    opendir: ["long", "buffer"],
    readdir64: ["long", "long"],
    closedir: ["int", "long"],
  }),
);

export type FileKind = "file" | "folder" | "link" | "fifo" | "socket" | "device";

export interface FileStatus {
  kind: FileKind;
  mode: number;
  mine: boolean;
  owner: [user: number, group: number];
  /** How many hard links it has. */
  names: number;
  /** Equal for two names of one file. */
  identity: string;
  size: number;
  /** When its content last changed, in ms since 1970. */
  modified: number;
}

const KINDS: Record<number, FileKind> = { 1: "fifo", 4: "folder", 8: "file", 10: "link", 12: "socket" };
const AT_FDCWD = -100;
const AT_SYMLINK_NOFOLLOW = 0x100;
const AT_EMPTY_PATH = 0x1000;
const STATX_BASIC_STATS = 0x7ff;
const DIRENT_NAME_OFFSET = 19;
const PATH_MAX = 4096;

export const userId: () => number = lazy(() => inspect.geteuid() >>> 0);

function statx(fd: number, path: string, flags: number): FileStatus | undefined {
  const out = Buffer.alloc(256);
  if (inspect.statx(fd, cString(path), flags, STATX_BASIC_STATS, out) < 0) return undefined;
  const mode = out.readUInt16LE(28);
  return {
    kind: KINDS[mode >> 12] ?? "device",
    mode: mode & 0o7777,
    mine: out.readUInt32LE(20) === userId(),
    owner: [out.readUInt32LE(20), out.readUInt32LE(24)],
    names: out.readUInt32LE(16),
    identity: [32, 36, 136, 140].map((at) => out.readInt32LE(at)).join(),
    size: out.readUIntLE(40, 6),
    modified: out.readIntLE(112, 6) * 1000 + out.readUInt32LE(120) / 1e6,
  };
}

export const status = (path: string): FileStatus | undefined => statx(AT_FDCWD, path, 0);
export const linkStatus = (path: string): FileStatus | undefined => statx(AT_FDCWD, path, AT_SYMLINK_NOFOLLOW);
export const descriptorStatus = (fd: number): FileStatus | undefined => statx(fd, "", AT_EMPTY_PATH);

/** Differs once the file has been changed, replaced, made or removed. */
export function fileFingerprint(path: string): string {
  const file = status(path);
  return file ? `${file.identity} ${file.size} ${file.modified}` : "";
}

export const isWritable = (path: string): boolean => c().access(cString(path), 2) === 0;
export const removeFile = (path: string): boolean => c().unlink(cString(path)) === 0;
export const renameFile = (from: string, to: string): boolean => c().rename(cString(from), cString(to)) === 0;
export const removeEmptyFolder = (path: string): boolean => c().rmdir(cString(path)) === 0;

export function folderOf(path: string): string {
  const slash = path.lastIndexOf("/");
  return slash < 0 ? "." : path.slice(0, slash) || "/";
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** A name that was read as text may be on disk in the bytes of a legacy encoding. */
function asOnDisk(path: string): string {
  if (!/\P{ASCII}/u.test(path) || path.length > PATH_MAX || linkStatus(path)) return path;
  return path.split(/(?=\/)/).reduce((folder, name) => {
    const bytes = linkStatus(folder + name) ? undefined : encodeExactly(legacyCharset(), name);
    return folder + (bytes && linkStatus(folder + fromBytes(bytes)) ? fromBytes(bytes) : name);
  }, "");
}

/** Resolves `path` as written inside the file `from`. */
export function besideFile(from: string, path: string): string {
  return asOnDisk(path.startsWith("/") || !from.includes("/") ? path : `${folderOf(from)}/${path}`);
}

export function realPath(path: string): string | undefined {
  const out = Buffer.alloc(PATH_MAX);
  return c().realpath(cString(path), out) ? fromBytes(out.subarray(0, out.indexOf(0))) : undefined;
}

export function linkTarget(path: string): string | undefined {
  const out = Buffer.alloc(PATH_MAX);
  const length = c().readlink(cString(path), out, out.length);
  return length < 0 ? undefined : fromBytes(out.subarray(0, length));
}

export function openForReading(path: string): number {
  const fd = open(path, O_RDONLY);
  if (fd < 0) throw systemError("file", `cannot read ${path}`);
  if (descriptorStatus(fd)?.kind !== "folder") return fd;
  close(fd);
  throw new OsdError("file", `cannot read ${path}: it is a folder`);
}

/** Throws the system's reason if the path is missing or is a folder. A FIFO is not opened, since that would wait. */
export function requireFile(path: string): void {
  if ((status(path)?.kind ?? "folder") === "folder") close(openForReading(path));
}

/** Reads to the end. `path` names the file in messages. */
export function readAll(fd: number, path: string, limit: number): Buffer {
  const chunks: Buffer[] = [];
  for (let total = 0; total <= limit; ) {
    const chunk = Buffer.allocUnsafe(Math.max(8192, total));
    const count = read(fd, chunk);
    if (count < 0) throw systemError("file", `cannot read ${path}`);
    if (count === 0) return Buffer.concat(chunks);
    chunks.push(chunk.subarray(0, count));
    total += count;
  }
  const size = limit < 2 ** 20 ? `${limit / 2 ** 10} KiB` : `${limit / 2 ** 20} MiB`;
  throw new OsdError("file", `${path}: the file is larger than the limit of ${size}`);
}

export function readFile(path: string, limit: number): Buffer {
  const fd = openForReading(path);
  try {
    return readAll(fd, path, limit);
  } finally {
    close(fd);
  }
}

/** Writes into a file that exists, as a device or sysfs needs. */
export function writeInPlace(path: string, data: Uint8Array | string): void {
  const fd = open(path, O_WRONLY | O_TRUNC);
  const failure = fd < 0 || !write(fd, data) ? systemError("file", `cannot write ${path}`) : undefined;
  if (fd >= 0) close(fd);
  if (failure) throw failure;
}

/**
 * Files are written in pieces. One huge write is cached in huge pages, and a program run from those wakes three times
 * slower.
 */
const WRITE_PIECE = 2 ** 16;

function writeInPieces(fd: number, data: Uint8Array | string): boolean {
  if (typeof data === "string") return write(fd, data);
  for (let at = 0; at < data.length; at += WRITE_PIECE)
    if (!write(fd, data.subarray(at, at + WRITE_PIECE))) return false;
  return true;
}

/**
 * Puts a new file at exactly `path`; readers see the old content or the new, never a part. `finish` gets the written
 * file before it takes its name, and may call that off.
 */
export function placeFile(
  path: string,
  data: Uint8Array | string,
  mode?: number,
  finish?: (fd: number) => boolean,
): void {
  const temporary = `${folderOf(path)}/.osd.${process.pid}.tmp`;
  const fd = open(temporary, O_WRONLY | O_CREAT | O_EXCL, mode ?? 0o666);
  if (fd < 0) throw systemError("file", `cannot write ${path}`);
  if (mode !== undefined) c().fchmod(fd, mode);
  const written = writeInPieces(fd, data) && (finish?.(fd) ?? true) && c().fsync(fd) === 0;
  const done = written && renameFile(temporary, path);
  const failure = done ? undefined : systemError("file", `cannot write ${path}`);
  close(fd);
  if (!failure) return;
  removeFile(temporary);
  throw failure;
}

/** Replaces a file's content atomically. A link to it stays a link, and it keeps its mode. */
export function replaceFile(path: string, data: Uint8Array | string): void {
  const old = status(path);
  if (!old) placeFile(path, data);
  else if (old.kind === "file") placeFile(realPath(path) ?? path, data, old.mode);
  else writeInPlace(path, data);
}

export function makeLink(target: string, path: string): void {
  if (c().symlink(cString(target), cString(path)) < 0) throw systemError("file", `cannot make the link ${path}`);
}

export function makeFolder(path: string, mode: number = 0o755): void {
  if (linkStatus(path)) return;
  if (folderOf(path) !== path) makeFolder(folderOf(path));
  if (c().mkdir(cString(path), mode) < 0 && errno() !== EEXIST) throw systemError("file", `cannot make ${path}`);
}

/** The sorted names in a folder; none if it cannot be read. */
export function listFolder(path: string): string[] {
  const folder = c().opendir(cString(path));
  if (!folder) return [];
  const names: string[] = [];
  for (let entry = c().readdir64(folder); entry; entry = c().readdir64(folder)) {
    names.push(stringAt(entry + DIRENT_NAME_OFFSET));
  }
  c().closedir(folder);
  return names.filter((name) => name !== "." && name !== "..").sort();
}
