import { lazy, openLibrary, pointerAt, stringAt } from "./ffi.ts";
import type { Library, Signature } from "./native.ts";

/** Opens a system library on first use; undefined where it is not installed. */
export function optionalLibrary<Name extends string>(
  file: string,
  signatures: Record<Name, Signature>,
): () => Library<Name> | undefined {
  return lazy(() => {
    try {
      return openLibrary(file, signatures);
    } catch {
      return undefined;
    }
  });
}

const glib = optionalLibrary("libglib-2.0.so.0", { g_error_free: ["void", "long"] });

/** The message of the `GError` that a call left in `slot`, which is freed. */
export function takeError(slot: BigUint64Array): string {
  const error = Number(slot[0]);
  if (!error) return "unknown error";
  const message = stringAt(pointerAt(error + 8));
  glib()?.g_error_free(error);
  return message.replace(/\s+/g, " ").trim();
}
