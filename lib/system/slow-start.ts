// At login a long-running command may start before the servers that it needs.
import { attemptAsync, OsdError, type Warn } from "./error.ts";
import { after, delay } from "./loop.ts";
import { NoAnswer, Unreachable } from "./socket.ts";

/** A shorter wait is not worth a message. */
const NOTICE_AFTER_MS = 1000;
const RETRY_MS = 100;
/** A socket that stays away for this long is more likely a wrong address than a slow server. */
const ABSENT_TIMEOUT_MS = 30_000;

/**
 * Calls `connect` until the server's socket is there, and gives its result. `connect` may take any time, as with a
 * server that has stalled. One warning names the server if the wait is long.
 */
export async function waitForServer<T>(name: string, warn: Warn, connect: () => Promise<T>): Promise<T> {
  const deadline = performance.now() + ABSENT_TIMEOUT_MS;
  const cancelNotice = after(NOTICE_AFTER_MS, () => warn(`waiting for ${name}`));
  try {
    for (;;) {
      const result = await attemptAsync(connect);
      if (!(result instanceof OsdError)) return result;
      const mayCome = result instanceof NoAnswer || (result instanceof Unreachable && performance.now() < deadline);
      if (!mayCome) throw result;
      await delay(RETRY_MS);
    }
  } finally {
    cancelNotice();
  }
}
