import { close, O_WRONLY, open, STDERR } from "./descriptors.ts";
import { libc, openLibrary, pointerAt, stringAt } from "./ffi.ts";
import { lazy } from "./lazy.ts";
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

const c = lazy(() => libc({ fcntl: ["int", "int", "int", "int"], dup2: ["int", "int", "int"] }));
const F_DUPFD_CLOEXEC = 1030;
let quiet = false;

/**
 * Runs `work` with standard error shut, since Pango, fontconfig and the image decoders print there. GLib's own hook can
 * be set only once in a process, and that may belong to a program that uses us as a library.
 */
export function withoutStderr<T>(work: () => T): T {
  const saved = quiet ? -1 : c().fcntl(STDERR, F_DUPFD_CLOEXEC, STDERR + 1);
  if (saved < 0) return work();
  const devNull = open("/dev/null", O_WRONLY);
  c().dup2(devNull, STDERR);
  close(devNull);
  quiet = true;
  try {
    return work();
  } finally {
    quiet = false;
    c().dup2(saved, STDERR);
    close(saved);
  }
}
