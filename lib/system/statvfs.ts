import { cString, libc } from "./ffi.ts";
import { lazy } from "./lazy.ts";

const c = lazy(() => libc({ statvfs: ["int", "buffer", "buffer"] }));

/** Bytes. `available` is `free` less the part that is reserved for root. */
export interface Space {
  total: number;
  free: number;
  available: number;
}

export function spaceFromBlocks([size = 0, total = 0, free = 0, available = 0]: readonly number[]): Space {
  return { total: total * size, free: free * size, available: available * size };
}

/** Blocks for as long as the file system takes to answer. */
export function statvfs(path: string): Space | undefined {
  const fields = new BigUint64Array(14);
  if (c().statvfs(cString(path), fields) < 0) return undefined;
  return spaceFromBlocks(Array.from(fields.subarray(1, 5), Number));
}
