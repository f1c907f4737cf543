// Changes the content of a user's file and nothing else about it, one process at a time.
import { close, O_CREAT, O_RDWR, open, retry } from "./descriptors.ts";
import { attempt, OsdError } from "./error.ts";
import { libc, systemError } from "./ffi.ts";
import {
  descriptorStatus,
  type FileStatus,
  folderOf,
  linkTarget,
  makeFolder,
  placeFile,
  readAll,
  realPath,
  status,
} from "./files.ts";

const c = libc({
  flock: ["int", "int", "int"],
  fchown: ["int", "int", "int", "int"],
  fchmod: ["int", "int", "int"],
  flistxattr: ["long", "int", "buffer", "long"],
  fgetxattr: ["long", "int", "buffer", "buffer", "long"],
  fsetxattr: ["int", "int", "buffer", "buffer", "long", "int"],
  ioctl: ["int", "int", "long", "buffer"],
  pwrite: ["long", "int", "buffer", "long", "long"],
  ftruncate: ["int", "int", "long"],
  fsync: ["int", "int"],
});

const LOCK_EX_NOW = 2 | 4;
const FS_IOC_GETFLAGS = 0x80086601;
const MAX_ATTRIBUTE = 65536;
const LOCK_TIMEOUT_MS = 30_000;

/** Extended attributes, which include access lists and security labels. Names end in their NUL. */
function attributesOf(fd: number): { name: Buffer; value: Buffer }[] {
  const filled = (fill: (out: Buffer) => number): Buffer => {
    const out = Buffer.alloc(MAX_ATTRIBUTE);
    return out.subarray(0, Math.max(0, fill(out)));
  };
  const names = filled((out) => c.flistxattr(fd, out, out.length)).toString("latin1");
  return (names.match(/[^\0]+\0/g) ?? []).sort().map((each) => {
    const name = Buffer.from(each, "latin1");
    return { name, value: filled((out) => c.fgetxattr(fd, name, out, out.length)) };
  });
}

/** Equal for two files that differ only in content and times. */
function metadataOf(fd: number): string {
  const { owner, mode, names } = descriptorStatus(fd) ?? {};
  const flags = new Int32Array(2);
  c.ioctl(fd, FS_IOC_GETFLAGS, flags);
  return JSON.stringify([owner, mode, names, flags[0], attributesOf(fd)]);
}

/** Copies owner, mode and attributes. Returns whether the new file now matches the old one. */
function copyMetadata(fd: number, old: number, { owner, mode }: FileStatus): boolean {
  c.fchown(fd, owner[0] | 0, owner[1] | 0);
  for (const { name, value } of attributesOf(old)) c.fsetxattr(fd, name, value, value.length, 0);
  c.fchmod(fd, mode);
  return metadataOf(fd) === metadataOf(old);
}

function overwrite(fd: number, path: string, old: Buffer, data: Buffer): void {
  const put = (bytes: Buffer, at: number): boolean =>
    !bytes.length || c.pwrite(fd, bytes, bytes.length, at) === bytes.length;
  // The part that needs new space is written first, so on a full disk the old content stays intact.
  const hasRoom = put(data.subarray(old.length), old.length);
  if (hasRoom && put(data, 0) && c.ftruncate(fd, data.length) === 0 && c.fsync(fd) === 0) return;
  const failure = hasRoom
    ? systemError("file", `cannot write ${path}`)
    : new OsdError("file", `cannot write ${path}: there is no room`);
  put(old, 0);
  c.ftruncate(fd, old.length);
  throw failure;
}

/** Returns undefined while another process holds the lock, or has just replaced the file. */
function tryToLock(path: string): LockedFile | undefined {
  const target = linkTarget(path);
  const via = target === undefined ? "" : `, a link to ${target}`;
  const fd = open(path, O_RDWR | (status(path) ? 0 : O_CREAT), 0o666);
  if (fd < 0) throw systemError("file", `cannot write ${path}${via}`);
  const found = c.flock(fd, LOCK_EX_NOW) === 0 ? descriptorStatus(fd) : undefined;
  if (found && found.identity === status(path)?.identity) return { fd, found };
  close(fd);
  return undefined;
}

interface LockedFile {
  fd: number;
  found: FileStatus;
}

/** Opens and locks a file for writing. A missing one is made, with its folder. */
function lockForWriting(path: string): LockedFile {
  const before = status(path);
  if (!before) makeFolder(folderOf(path));
  else if (before.kind !== "file") throw new OsdError("file", `cannot write ${path}: it is not a plain file`);
  // Checked here because root could write to it anyway.
  else if (!(before.mode & 0o222)) throw new OsdError("file", `cannot write ${path}: it is read-only`);
  const locked = retry(LOCK_TIMEOUT_MS, () => tryToLock(path));
  if (!locked) throw new OsdError("file", `another program has held ${path} for ${LOCK_TIMEOUT_MS / 1000} s`);
  return locked;
}

function requireWithin(limit: number, path: string, data: Buffer): void {
  if (data.length > limit)
    throw new OsdError("file", `${path}: the file would pass the limit of ${limit / 2 ** 20} MiB`);
}

/** The file is replaced atomically where a new one can have the same attributes, and else written in place. */
function store(path: string, { fd, found }: LockedFile, old: Buffer, data: Buffer): void {
  if (data.equals(old)) return;
  const failure = attempt(() =>
    placeFile(realPath(path) ?? path, data, 0o600, (fresh) => copyMetadata(fresh, fd, found)),
  );
  if (failure) overwrite(fd, path, old, data);
}

/** Saves what `change` makes of the content, unless it throws. A missing file counts as empty. */
export async function rewriteFile(
  path: string,
  limit: number,
  change: (old: Buffer) => Promise<Buffer>,
): Promise<void> {
  // A change that fails must not leave an empty file behind.
  if (!status(path)) await change(Buffer.alloc(0));
  const locked = lockForWriting(path);
  try {
    const old = readAll(locked.fd, path, limit);
    const data = await change(old);
    requireWithin(limit, path, data);
    store(path, locked, old, data);
  } finally {
    close(locked.fd);
  }
}

/** As `rewriteFile`, for content that does not depend on the old one. */
export function overwriteFile(path: string, limit: number, data: Buffer): void {
  requireWithin(limit, path, data);
  const locked = lockForWriting(path);
  try {
    store(path, locked, readAll(locked.fd, path, limit), data);
  } finally {
    close(locked.fd);
  }
}
