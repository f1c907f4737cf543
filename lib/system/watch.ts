import { fromBytes } from "./bytes.ts";
import { close, O_CLOEXEC, O_NONBLOCK, read } from "./descriptors.ts";
import { OsdError } from "./error.ts";
import { cString, errno, libc, systemError } from "./ffi.ts";
import { baseName, type FileStatus, folderOf, linkStatus, linkTarget, listFolder } from "./files.ts";
import { lazy } from "./lazy.ts";
import { type Cancel, onReadable } from "./loop.ts";

const c = lazy(() =>
  libc({
    inotify_init1: ["int", "int"],
    inotify_add_watch: ["int", "int", "buffer", "int"],
    inotify_rm_watch: ["int", "int", "int"],
  }),
);

const IN_MODIFY = 0x2;
const IN_ATTRIB = 0x4;
const IN_CLOSE_WRITE = 0x8;
const IN_MOVED_FROM = 0x40;
const IN_MOVED_TO = 0x80;
const IN_CREATE = 0x100;
const IN_DELETE = 0x200;
const IN_DELETE_SELF = 0x400;
const IN_MOVE_SELF = 0x800;
const IN_Q_OVERFLOW = 0x4000;
const IN_DONT_FOLLOW = 0x2000000;
const IN_MASK_ADD = 0x20000000;
const ENOSPC = 28;
const MAX_LINKS = 40;

const SELF_REMOVED = IN_DELETE_SELF | IN_MOVE_SELF;
const ENTRY_REMOVED = IN_MOVED_FROM | IN_DELETE;
const ENTRY_CHANGED = ENTRY_REMOVED | IN_MOVED_TO | IN_CREATE;

/** Which changes to a file's content are reported. Creating, removing or replacing it always is. */
const CONTENT = { name: 0, save: IN_CLOSE_WRITE, write: IN_MODIFY };

/**
 * The watches for the paths as they lead today. Each folder, link and file on the way is watched itself, and a folder's
 * names only while one is awaited, so that work in /tmp or the home folder wakes nobody.
 */
class Watches {
  /** For each watch, the names in it that matter. */
  readonly names = new Map<number, Set<string>>();
  exhausted = false;
  private readonly entries = new Map<string, FileStatus | undefined>();
  private readonly masks = new Map<number, { path: string; mask: number }>();
  private readonly fd: number;
  private readonly content: number;

  constructor(fd: number, paths: readonly string[], content: number) {
    this.fd = fd;
    this.content = content;
    for (const path of paths) this.walk(path);
    // Masks were only added to so far, so they may still hold events that are no longer needed.
    for (const { path, mask } of this.masks.values()) c().inotify_add_watch(fd, cString(path), mask | IN_DONT_FOLLOW);
  }

  /** Stays equal as long as every path resolves the same way. */
  get leads(): string {
    return [...this.entries.values()].map((found) => found?.identity).join();
  }

  private walk(path: string): void {
    const steps = path.split("/");
    let folder = path.startsWith("/") ? "" : ".";
    for (let links = 0; steps.length && links <= MAX_LINKS; ) {
      const step = steps.shift();
      if (!step || step === ".") continue;
      const entry = `${folder}/${step}`;
      if (!this.entries.has(entry)) this.entries.set(entry, this.watch(entry));
      const kind = this.entries.get(entry)?.kind;
      if (kind === "folder") folder = entry;
      else if (kind !== "link") return;
      else {
        const target = linkTarget(entry) ?? "";
        steps.unshift(...target.split("/"));
        if (target.startsWith("/")) folder = "";
        links++;
      }
    }
  }

  /** Checks again once the watch is in place, so that no change is missed in between. */
  private watch(entry: string): FileStatus | undefined {
    const found = linkStatus(entry);
    // A file that is unlinked while it is open only changes its count of links, which is an attribute.
    const own = found?.kind === "folder" ? 0 : IN_ATTRIB | (found?.kind === "file" ? this.content : 0);
    const watched = found && this.add(entry, SELF_REMOVED | own);
    if (!watched && found?.kind !== "folder") this.awaitName(entry);
    return linkStatus(entry)?.identity === found?.identity ? found : this.watch(entry);
  }

  private awaitName(entry: string): void {
    const folder = folderOf(entry);
    this.add(folder, ENTRY_CHANGED, baseName(entry));
    // A removed folder sends no event of its own while it is some program's working directory.
    if (listFolder(folder).length === 0) this.add(folderOf(folder), ENTRY_CHANGED, baseName(folder));
  }

  private add(path: string, mask: number, name: string = ""): boolean {
    const watch = c().inotify_add_watch(this.fd, cString(path), mask | IN_DONT_FOLLOW | IN_MASK_ADD);
    if (watch < 0) {
      this.exhausted ||= errno() === ENOSPC;
      return false;
    }
    this.names.set(watch, (this.names.get(watch) ?? new Set([""])).add(name));
    this.masks.set(watch, { path, mask: mask | (this.masks.get(watch)?.mask ?? 0) });
    return true;
  }
}

/** Calls back when one of `paths` changes, or resolves to another file or to none. */
export function watchFiles(paths: readonly string[], changes: keyof typeof CONTENT, callback: () => void): Cancel {
  const failure = `cannot watch ${paths[0]} for changes`;
  const fd = c().inotify_init1(O_CLOEXEC | O_NONBLOCK);
  if (fd < 0) throw systemError("file", failure);
  let watches = new Watches(fd, paths, CONTENT[changes]);
  if (watches.exhausted) {
    close(fd);
    throw new OsdError("file", `${failure}: the limit fs.inotify.max_user_watches is reached`);
  }
  const events = Buffer.allocUnsafe(8192);
  const stop = onReadable(fd, () => {
    const count = read(fd, events);
    let [changed, moved] = [false, false];
    for (let at = 0; at < count; at += 16 + events.readUInt32LE(at + 12)) {
      const mask = events.readUInt32LE(at + 4);
      const [name = ""] = fromBytes(events.subarray(at + 16, at + 16 + events.readUInt32LE(at + 12))).split("\0");
      const isRelevant = mask === IN_Q_OVERFLOW || watches.names.get(events.readInt32LE(at))?.has(name) === true;
      changed ||= isRelevant;
      moved ||= isRelevant ? mask !== CONTENT[changes] : (mask & ENTRY_REMOVED) !== 0;
    }
    if (moved) {
      const old = watches;
      watches = new Watches(fd, paths, CONTENT[changes]);
      for (const watch of old.names.keys()) if (!watches.names.has(watch)) c().inotify_rm_watch(fd, watch);
      changed ||= watches.leads !== old.leads;
    }
    if (changed) callback();
  });
  return () => {
    stop();
    close(fd);
  };
}
