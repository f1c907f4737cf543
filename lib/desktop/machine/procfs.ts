import { fromBytes } from "../../system/bytes.ts";
import { attempt } from "../../system/error.ts";
import { readFile } from "../../system/files.ts";
import { env } from "../../system/paths.ts";
import { peek } from "../../system/runtime.ts";

const MAX_TABLE_BYTES = 2 ** 23;

/** Such as `net/route`. */
export const procPath = (path: string): string => `${env("OSD_PROCFS") ?? "/proc"}/${path}`;

/** The first 8 KiB of a file, in one read. It is empty if the file is missing. */
export const procText = (path: string): string => peek(procPath(path)) ?? "";

/** A whole file as rows of fields. */
export function procTable(path: string): string[][] {
  const bytes = attempt(() => readFile(procPath(path), MAX_TABLE_BYTES));
  const lines = bytes instanceof Uint8Array ? fromBytes(bytes).split("\n") : [];
  return lines.map((line) => line.match(/[^ \t]+/g) ?? []);
}
