import { fromBytes } from "../../system/bytes.ts";
import { close, O_RDONLY, open, read } from "../../system/descriptors.ts";
import { attempt } from "../../system/error.ts";
import { readFile } from "../../system/files.ts";
import { lazy } from "../../system/lazy.ts";
import { env } from "../../system/paths.ts";

const MAX_TABLE_BYTES = 2 ** 23;

/** Such as `net/route`. */
export const procPath = (path: string): string => `${env("OSD_PROCFS") ?? "/proc"}/${path}`;

/** Readings repeat all day, so they share one buffer and leave the collector less to do. */
const scratch = lazy(() => Buffer.allocUnsafeSlow(4096));

/** The start of a file of figures, in one read. It is empty if the file cannot be read. */
export function readFigures(path: string): string {
  const fd = open(path, O_RDONLY);
  if (fd < 0) return "";
  const count = read(fd, scratch());
  close(fd);
  return scratch().toString("latin1", 0, Math.max(0, count));
}

/** A whole file; empty if it cannot be read. */
export function procText(path: string): string {
  const bytes = attempt(() => readFile(procPath(path), MAX_TABLE_BYTES));
  return bytes instanceof Uint8Array ? fromBytes(bytes) : "";
}

/** Lines of fields that blanks separate. */
export const rowsOf = (text: string): string[][] => text.split("\n").map((line) => line.match(/[^ \t]+/g) ?? []);
