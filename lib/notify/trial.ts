// A few lines of SVG can take minutes to draw, and nothing interrupts the library. So a child draws such a file first.
import { FILE_LIMITS } from "../image/sent.ts";
import { retry } from "../system/descriptors.ts";
import { OsdError } from "../system/error.ts";
import { readFile, status } from "../system/files.ts";
import { Child, selfCommand } from "../system/spawn.ts";

const PATIENCE = 2000;
/** The cost of these follows from their size, which has its limit. */
const PNG_OR_JPEG = /^(\x89PNG|\xff\xd8\xff)/;
const [MAX_REMEMBERED, MAX_REMEMBERED_BYTES] = [32, 2 ** 16];
/** The contents of files that have passed, since a volume script sends the same few at every press. */
const passed = new Set<string>();

/** Throws if drawing the file takes too long. One that the user does not own, such as a theme's, is no sender's work. */
export function tryDrawing(path: string): void {
  const found = status(path);
  if (found?.kind !== "file" || !found.mine) return;
  const bytes = readFile(path, FILE_LIMITS.bytes);
  const start = bytes.toString("latin1", 0, MAX_REMEMBERED_BYTES);
  if (PNG_OR_JPEG.test(start) || passed.has(start)) return;
  const child = new Child([...selfCommand(), "notices", "check-icon", path], {});
  const exit = retry(PATIENCE, () => child.exitStatus());
  child.end();
  if (exit !== 0) throw new OsdError("file", `${path} was not drawn in time`);
  if (passed.size >= MAX_REMEMBERED) passed.clear();
  if (bytes.length < MAX_REMEMBERED_BYTES) passed.add(start);
}
