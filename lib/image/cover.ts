// Covers of songs, from local files and `data:` URIs. A web address is never fetched.

import { percentDecoded } from "../input/percent.ts";
import type { Bitmap } from "../render/pixels.ts";
import { toBytes } from "../system/bytes.ts";
import { close, O_NONBLOCK, O_RDONLY, open, write } from "../system/descriptors.ts";
import { attempt, OsdError } from "../system/error.ts";
import { status } from "../system/files.ts";
import { createSharedMemory } from "../system/shared-memory.ts";
import { decodeInChild } from "./picture-file.ts";
import { pathOf } from "./sent.ts";

/** A file in memory with the URI's content, or -1. */
function openDataUri(uri: string): number {
  const [head, base64] = /^data:[^,]{0,200}?(;base64)?,/i.exec(uri) ?? [];
  const fd = head === undefined ? -1 : attempt(() => createSharedMemory(0));
  if (fd instanceof OsdError || fd < 0) return -1;
  const body = percentDecoded(uri.slice(head?.length));
  write(fd, base64 ? Buffer.from(body, "base64") : toBytes(body));
  return fd;
}

/** A child process decodes it, which keeps a slow picture off the loop and the decoders out of the daemon's memory. */
async function decode(uri: string, path: string | undefined): Promise<Bitmap | undefined> {
  const fd = path === undefined ? openDataUri(uri) : open(path, O_RDONLY | O_NONBLOCK);
  if (fd < 0) return undefined;
  try {
    return await decodeInChild(fd, path ?? "/dev/null");
  } finally {
    close(fd);
  }
}

let last: { uri: string; version: string; bitmap: Promise<Bitmap | undefined> } | undefined;
let newest: string | undefined;

/** Undefined for a cover that cannot be drawn, and for one that a later call has overtaken. */
export async function loadCover(uri: string): Promise<Bitmap | undefined> {
  newest = uri;
  // One child at a time, however fast the user skips.
  for (let waited: typeof last; waited !== last; await waited?.bitmap) waited = last;
  const path = pathOf(uri);
  const file = path === undefined ? undefined : status(path);
  if (uri !== newest || (path !== undefined && file?.kind !== "file")) return undefined;
  // Some players write every cover to the same file.
  const version = `${file?.identity} ${file?.size} ${file?.modified}`;
  if (last?.uri !== uri || last.version !== version) last = { uri, version, bitmap: decode(uri, path) };
  return last.bitmap;
}
