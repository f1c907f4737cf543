// Puts files under a prefix and remembers which are ours, so that no one else's is overwritten or removed.
import { attempt, OsdError } from "../system/error.ts";
import { systemError } from "../system/ffi.ts";
import {
  folderOf,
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
  for (const item of items) {
    const path = `${prefix}/${item.path}`;
    makeFolder(folderOf(path));
    if ("target" in item) {
      removeFile(path);
      makeLink(item.target, path);
    } else placeFile(path, item.content, item.mode);
  }
  makeFolder(folderOf(`${prefix}/${MANIFEST}`));
  placeFile(
    `${prefix}/${MANIFEST}`,
    [...new Map([...recorded, ...marks])].map((entry) => `${entry.join("\t")}\n`).join(""),
    0o644,
  );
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
