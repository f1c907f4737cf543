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
const PATIENCE = 30_000;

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
function traitsOf(fd: number): string {
  const { owner, mode, names } = descriptorStatus(fd) ?? {};
  const flags = new Int32Array(2);
  c.ioctl(fd, FS_IOC_GETFLAGS, flags);
  return JSON.stringify([owner, mode, names, flags[0], attributesOf(fd)]);
}

/** Says whether the new file could be made just like the old one. */
function takeTraits(fd: number, old: number, { owner, mode }: FileStatus): boolean {
  c.fchown(fd, owner[0] | 0, owner[1] | 0);
  for (const { name, value } of attributesOf(old)) c.fsetxattr(fd, name, value, value.length, 0);
  c.fchmod(fd, mode);
  return traitsOf(fd) === traitsOf(old);
}

function overwrite(fd: number, path: string, old: Buffer, data: Buffer): void {
  const put = (bytes: Buffer, at: number): boolean =>
    !bytes.length || c.pwrite(fd, bytes, bytes.length, at) === bytes.length;
  // The part that needs new space goes first, so a full disk finds the old content whole.
  const roomy = put(data.subarray(old.length), old.length);
  if (roomy && put(data, 0) && c.ftruncate(fd, data.length) === 0 && c.fsync(fd) === 0) return;
  const failure = roomy
    ? systemError("file", `cannot write ${path}`)
    : new OsdError("file", `cannot write ${path}: there is no room`);
  put(old, 0);
  c.ftruncate(fd, old.length);
  throw failure;
}

/** Gives nothing while another process has the file, or has just put a new one in its place. */
function tryToHold(path: string): { fd: number; found: FileStatus } | undefined {
  const target = linkTarget(path);
  const via = target === undefined ? "" : `, a link to ${target}`;
  const fd = open(path, O_RDWR | (status(path) ? 0 : O_CREAT), 0o666);
  if (fd < 0) throw systemError("file", `cannot write ${path}${via}`);
  const found = c.flock(fd, LOCK_EX_NOW) === 0 ? descriptorStatus(fd) : undefined;
  if (found && found.identity === status(path)?.identity) return { fd, found };
  close(fd);
  return undefined;
}

/**
 * Saves what `change` makes of the content, unless it throws. A missing file counts as empty, and is made with its folder.
 * The file is replaced atomically where a new one can be just like it, and else written in place.
 */
export async function rewriteFile(
  path: string,
  limit: number,
  change: (old: Buffer) => Promise<Buffer>,
): Promise<void> {
  const before = status(path);
  if (!before) {
    await change(Buffer.alloc(0));
    makeFolder(folderOf(path));
  } else if (before.kind !== "file") throw new OsdError("file", `cannot write ${path}: it is not a plain file`);
  // The system would let root do it.
  else if (!(before.mode & 0o222)) throw new OsdError("file", `cannot write ${path}: it is read-only`);
  const held = retry(PATIENCE, () => tryToHold(path));
  if (!held) throw new OsdError("file", `another program has held ${path} for ${PATIENCE / 1000} s`);
  const { fd, found } = held;
  try {
    const old = readAll(fd, path, limit);
    const data = await change(old);
    if (data.equals(old)) return;
    if (data.length > limit)
      throw new OsdError("file", `${path}: the file would pass the limit of ${limit / 2 ** 20} MiB`);
    const failure = attempt(() =>
      placeFile(realPath(path) ?? path, data, 0o600, (fresh) => takeTraits(fresh, fd, found)),
    );
    if (failure) overwrite(fd, path, old, data);
  } finally {
    close(fd);
  }
}
