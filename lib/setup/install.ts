// Puts files under a prefix and remembers which are ours, so that no one else's is overwritten or removed.
import { attempt, OsdError } from "../system/error.ts";
import { cString, libc, systemError } from "../system/ffi.ts";
import {
  baseName,
  folderOf,
  isWritable,
  linkStatus,
  linkTarget,
  makeFolder,
  makeLink,
  placeFile,
  readFile,
  removeEmptyFolder,
  removeFile,
  status,
} from "../system/files.ts";

/** `path` is relative to the prefix. */
export type Item = { path: string; content: Uint8Array | string; mode: number } | { path: string; target: string };

const c = libc({ rename: ["int", "buffer", "buffer"], link: ["int", "buffer", "buffer"] });

const MANIFEST = "share/osd/installed";
export const MAX_INSTALLED_BYTES: number = 2 ** 29;

/** Tells our file from another program's. It need not withstand forgery. */
function contentMark(content: Uint8Array | string): string {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < bytes.length; at++) hash = Math.imul(hash ^ (bytes[at] ?? 0), 0x01000193);
  return `file:${bytes.length}:${hash >>> 0}`;
}

const markOf = (item: Item): string => ("target" in item ? `link:${item.target}` : contentMark(item.content));

/** Undefined where nothing is. */
function markAt(path: string): string | undefined {
  const kind = linkStatus(path)?.kind;
  if (kind === "link") return `link:${linkTarget(path)}`;
  const content = kind === "file" ? attempt(() => readFile(path, MAX_INSTALLED_BYTES)) : undefined;
  return content instanceof Uint8Array ? contentMark(content) : kind;
}

function readManifest(prefix: string): Map<string, string> {
  const path = `${prefix}/${MANIFEST}`;
  const lines = status(path)
    ? readFile(path, 2 ** 20)
        .toString()
        .split("\n")
    : [];
  const entries = lines.map((line) => line.split("\t")).filter(([name = "", mark]) => mark && !name.includes(".."));
  return new Map(entries.map(([name = "", mark = ""]) => [name, mark]));
}

/** Writes every item beside its place, and only then moves them in. A failure takes back each step, newest first. */
function placeAll(prefix: string, items: readonly Item[]): void {
  const undo: (() => void)[] = [];
  const makeFolders = (path: string): void => {
    if (status(path)?.kind === "folder") return;
    if (linkStatus(path)) throw new OsdError("file", `${path} is in the way, and is not a folder`);
    makeFolders(folderOf(path));
    makeFolder(path);
    undo.push(() => removeEmptyFolder(path));
  };
  const move = (from: string, to: string): void => {
    if (c.rename(cString(from), cString(to)) < 0) throw systemError("file", `cannot move ${from} to ${to}`);
  };
  /** By a hard link where there can be one, so that a key pressed meanwhile still finds its program. */
  const keep = (path: string, old: string): void => {
    if (c.link(cString(path), cString(old)) < 0) move(path, old);
    undo.push(() => c.rename(cString(old), cString(path)) === 0 && removeFile(old));
  };
  const places = items.map((item) => {
    const path = `${prefix}/${item.path}`;
    const beside = `${folderOf(path)}/.${baseName(path)}.${process.pid}`;
    return { item, path, fresh: `${beside}.new`, old: `${beside}.old` };
  });
  const failure = attempt(() => {
    for (const { item, path, fresh } of places) {
      makeFolders(folderOf(path));
      if (linkStatus(path)?.kind === "folder") throw new OsdError("file", `${path} is in the way, and is a folder`);
      if (!isWritable(folderOf(path))) throw systemError("file", `cannot write ${path}`);
      if ("target" in item) makeLink(item.target, fresh);
      else placeFile(fresh, item.content, item.mode);
      undo.push(() => removeFile(fresh));
    }
    for (const { path, fresh, old } of places) {
      if (linkStatus(path)) keep(path, old);
      else undo.push(() => removeFile(path));
      move(fresh, path);
    }
  });
  if (failure) {
    for (const step of undo.reverse()) step();
    throw new OsdError("file", `nothing was installed: ${failure.message}`);
  }
  for (const { old } of places) removeFile(old);
}

/** Writes nothing unless it may write everything. */
export function install(prefix: string, items: readonly Item[], force: boolean): void {
  const recorded = readManifest(prefix);
  const marks = new Map(items.map((item) => [item.path, markOf(item)]));
  const foreign = items.filter(
    ({ path }) => ![undefined, recorded.get(path), marks.get(path)].includes(markAt(`${prefix}/${path}`)),
  );
  if (foreign.length && !force) {
    const paths = foreign.map(({ path }) => `${prefix}/${path}`).join(", ");
    throw new OsdError(
      "file",
      `nothing was installed, because this would replace what is not ours: ${paths}; --force allows it`,
    );
  }
  const manifest = [...new Map([...recorded, ...marks])].map((entry) => `${entry.join("\t")}\n`).join("");
  placeAll(prefix, [...items, { path: MANIFEST, content: manifest, mode: 0o644 }]);
}

/** `kept` lists the files that another program has replaced since. */
export function uninstall(prefix: string): { removed: number; kept: string[] } {
  const recorded = readManifest(prefix);
  if (recorded.size === 0) throw new OsdError("file", `nothing of ours is installed under ${prefix}`);
  const kept: string[] = [];
  let removed = 0;
  for (const [name, mark] of recorded) {
    const path = `${prefix}/${name}`;
    const found = markAt(path);
    if (found === mark) {
      if (!removeFile(path)) throw systemError("file", `cannot remove ${path}`);
      removed++;
    } else if (found !== undefined) kept.push(path);
  }
  removeFile(`${prefix}/${MANIFEST}`);
  removeEmptyFolder(folderOf(`${prefix}/${MANIFEST}`));
  return { removed, kept };
}
