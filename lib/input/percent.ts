import { fromBytes } from "../system/bytes.ts";

/** Undoes the `%20` escapes of a URI or a bus address. A stray `%` stays. */
export function percentDecoded(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => fromBytes(Buffer.from(run.replaceAll("%", ""), "hex")));
}
