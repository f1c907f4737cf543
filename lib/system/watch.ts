import { close, O_CLOEXEC, O_NONBLOCK, read } from "./descriptors.ts";
import { cString, lazy, libc, systemError } from "./ffi.ts";
import { baseName, folderOf, realPath, status } from "./files.ts";
import { type Cancel, onReadable } from "./loop.ts";

const c = lazy(() => libc({ inotify_init1: ["int", "int"], inotify_add_watch: ["int", "int", "buffer", "int"] }));

const IN_MODIFY = 0x2;
const IN_CLOSE_WRITE = 0x8;
const IN_MOVE = 0xc0;
const IN_CREATE = 0x100;
const IN_DELETE = 0x200;
const IN_MOVE_SELF = 0x800;
const NAME_CHANGES = IN_MOVE | IN_CREATE | IN_DELETE | IN_MOVE_SELF;

/** Which changes to a file count. Its name coming or going always does. */
const MASKS = { name: NAME_CHANGES, save: NAME_CHANGES | IN_CLOSE_WRITE, write: NAME_CHANGES | IN_MODIFY };

/**
 * Calls back when one of `paths` changes. It watches their folders, because editors save by renaming, and for a
 * folder that does not exist yet, the nearest one above.
 */
export function watchFiles(paths: readonly string[], changes: keyof typeof MASKS, callback: () => void): Cancel {
  const fd = c().inotify_init1(O_CLOEXEC | O_NONBLOCK);
  if (fd < 0) throw systemError("file", `cannot watch ${paths[0]} for changes`);
  const wanted = new Set<string>();
  for (let path of paths.flatMap((each) => [each, realPath(each) ?? each])) {
    while (!status(folderOf(path)) && folderOf(path) !== path) path = folderOf(path);
    wanted.add(`${c().inotify_add_watch(fd, cString(folderOf(path)), MASKS[changes])}/${baseName(path)}`);
  }
  const events = Buffer.allocUnsafe(8192);
  const stop = onReadable(fd, () => {
    const count = read(fd, events);
    let changed = false;
    for (let at = 0; at < count; at += 16 + events.readUInt32LE(at + 12)) {
      const name = events.toString("utf8", at + 16, at + 16 + events.readUInt32LE(at + 12)).split("\0")[0];
      // An event with no name is about the folder itself, or says that events were lost.
      changed ||= !name || wanted.has(`${events.readInt32LE(at)}/${name}`);
    }
    if (changed) callback();
  });
  return () => {
    stop();
    close(fd);
  };
}
