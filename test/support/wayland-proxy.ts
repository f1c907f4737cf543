// Gives sway the protocols of newer compositors, so that pixels and clicks stay real while their events are replayed.
import { encode } from "../../lib/display/wayland/wire.ts";
import { ROOT, scratch, start, until } from "./process.ts";

/** As an event's argument: the client's own id for the first output. */
export const FIRST_OUTPUT = 0xfffffffe;

/** `latency` delays all that the compositor sends, in seconds. */
export async function withGlobal(screen, name, latency = 0) {
  const path = `${scratch()}/proxy`;
  const proxy = start([
    "python3",
    `${ROOT}/test/support/wayland-proxy.py`,
    screen.env.WAYLAND_DISPLAY,
    path,
    String(latency),
    name,
  ]);
  await until(
    () => proxy.stdout,
    () => `the proxy: ${proxy.stderr}`,
  );
  return {
    env: { WAYLAND_DISPLAY: path },
    /** Object 0 is the bound one. A client that binds later gets all earlier events at once. */
    emit: (object, opcode, ...args) => proxy.write(`${name} ${encode(object, opcode, args).toString("hex")}\n`),
    /** Closes the connections that have bound it, and forgets the events. */
    drop: () => proxy.write(`${name} drop\n`),
    /** As pairs of object and opcode. */
    requests: () =>
      proxy.stdout
        .split("\n")
        .slice(1, -1)
        .map((line) => JSON.parse(line)),
  };
}
