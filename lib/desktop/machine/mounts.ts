// Finds the file system that a path is on, without touching one that could hang.
import { fromBytes, toBytes } from "../../system/bytes.ts";
import { O_RDONLY, open, waitFor } from "../../system/descriptors.ts";
import { folderOf, linkTarget } from "../../system/files.ts";
import { lazy } from "../../system/lazy.ts";
import { procPath, procText, rowsOf } from "./procfs.ts";

/** The kernel answers for these from its own memory. Any other type may wait for a server or a program. */
const LOCAL_TYPES = /^(ext[234]|btrfs|xfs|f2fs|zfs|bcachefs|jfs|vfat|exfat|ntfs3|tmpfs|rootfs|overlay|squashfs|erofs)$/;
const MAX_STEPS = 200;

export interface Location {
  /** Whether the path and all that leads to it are on local file systems. */
  local: boolean;
  /** Whether something is mounted at exactly this path. */
  isMountPoint: boolean;
}

/** The kernel writes a space in a path as `\040`. */
const unescaped = (path: string): string =>
  fromBytes(
    Buffer.from(
      toBytes(path)
        .toString("latin1")
        .replace(/\\([0-7]{3})/g, (_all, octal: string) => String.fromCharCode(Number.parseInt(octal, 8))),
      "latin1",
    ),
  );

/** The kernel raises POLLPRI on an open mount table, once after each change. */
const POLLPRI = 2;
const changes = lazy(() => open(procPath("self/mounts"), O_RDONLY));
let cachedTypes: Map<string, string> | undefined;

/** Types by mount point. Of two mounts at one place the later covers the earlier. */
function mountTypes(): Map<string, string> {
  if (waitFor(changes(), POLLPRI, 0)) cachedTypes = undefined;
  cachedTypes ??= new Map(rowsOf(procText("self/mounts")).map(([, path = "", type = ""]) => [unescaped(path), type]));
  return cachedTypes;
}

/** Follows symbolic links one step at a time, and stops reading them at the first mount that is not local. */
export function locate(path: string): Location {
  const types = mountTypes();
  const steps = path.split("/");
  let reached = "/";
  let local = LOCAL_TYPES.test(types.get("/") ?? "rootfs");
  for (let count = 0; steps.length && count < MAX_STEPS; count++) {
    const step = steps.shift();
    if (!step || step === ".") continue;
    const next = step === ".." ? folderOf(reached) : `${reached === "/" ? "" : reached}/${step}`;
    const type = types.get(next);
    if (type !== undefined && !LOCAL_TYPES.test(type)) local = false;
    const target = local && type === undefined ? linkTarget(next) : undefined;
    if (target === undefined) reached = next;
    else steps.unshift(...target.split("/"));
    if (target?.startsWith("/")) reached = "/";
  }
  // An automount point has nothing mounted until it is used, and asking for its size would mount it.
  return { local: local && steps.length === 0, isMountPoint: (types.get(reached) ?? "autofs") !== "autofs" };
}
