// What the clients of the window managers' sockets share. None of it waits for the server.
import { Channel, type ChannelHandlers } from "../system/channel.ts";
import { attempt, OsdError } from "../system/error.ts";
import { after, type Cancel } from "../system/loop.ts";
import { connect, unixAddress } from "../system/socket.ts";

/** i3 is usually back from a restart by the first try, so nothing flickers. The delay doubles after each. */
const FIRST_RETRY_MS = 200;
/** These take 25 s in all. A server that stays away so long is gone, and more tries would only wake the machine. */
const MAX_RETRIES = 7;
/** A connection that lasted this long starts the count of retries again. */
const STABLE_MS = 1000;
export const REQUEST_TIMEOUT_MS = 3000;
/** A list of a thousand windows takes about 1 MiB. */
export const MAX_MESSAGE_BYTES: number = 2 ** 25;
const NEWLINE = 10;

/** Connects and sends `request`. Throws if nobody listens at `path`. */
export function openChannel(path: string, request: string | Buffer, handlers: ChannelHandlers): Channel {
  const channel = new Channel(connect([unixAddress(path)], "display", `cannot reach ${path}`), path, handlers);
  channel.listen();
  channel.queue(Buffer.from(request));
  channel.flushOrDefer();
  return channel;
}

/**
 * Calls `open` from the loop, and again after each loss. `open` returns how to close the connection, or throws.
 * `onDown` is called when a try fails.
 */
export function keepConnected(open: (onLost: () => void) => Cancel, onDown: () => void): Cancel {
  let cancel: Cancel | undefined;
  let retries = 0;
  const retry = (): void => {
    cancel = retries < MAX_RETRIES ? after(FIRST_RETRY_MS * 2 ** retries++, tryOnce) : undefined;
  };
  const tryOnce = (): void => {
    const openedAt = performance.now();
    const close = attempt(() =>
      open(() => {
        cancel?.();
        if (performance.now() - openedAt > STABLE_MS) retries = 0;
        retry();
        if (!cancel) onDown();
      }),
    );
    if (close instanceof OsdError) {
      retry();
      onDown();
    } else cancel = close;
  };
  cancel = after(0, tryOnce);
  return () => cancel?.();
}

function refuseIfTooLong(length: number): void {
  if (length > MAX_MESSAGE_BYTES) throw new OsdError("display", "the compositor sent a message of over 32 MiB");
}

/** Passes on each whole line at the start of `bytes`, and returns their length. A line is valid only during the call. */
export function readLines(bytes: Buffer, onLine: (line: Buffer) => void): number {
  let at = 0;
  for (let end = bytes.indexOf(NEWLINE); end >= 0; end = bytes.indexOf(NEWLINE, at)) {
    onLine(bytes.subarray(at, end));
    at = end + 1;
  }
  refuseIfTooLong(bytes.length - at);
  return at;
}

/** One request on a connection of its own. The reply ends with its first line, or when the server closes. */
export function requestOnce(path: string, request: string, endsWith: "line" | "close"): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let length = 0;
    const finish = (error?: OsdError): void => {
      cancelTimeout();
      channel.close();
      if (error) reject(error);
      else resolve(Buffer.concat(chunks));
    };
    const channel = openChannel(path, request, {
      consume(bytes) {
        length += bytes.length;
        refuseIfTooLong(length);
        chunks.push(Buffer.from(bytes));
        if (endsWith === "line" && bytes.includes(NEWLINE)) finish();
        return bytes.length;
      },
      onLost: (error) => finish(length > 0 && length <= MAX_MESSAGE_BYTES ? undefined : error),
    });
    const cancelTimeout = after(REQUEST_TIMEOUT_MS, () => finish(new OsdError("display", `${path} does not answer`)));
  });
}

/** For a `catch` where a failed request needs no message, such as a click as the compositor ends. Bugs still throw. */
export function ignoreFailure(error: unknown): void {
  if (!(error instanceof OsdError)) throw error;
}
