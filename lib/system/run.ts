import { POLLIN, read, waitFor } from "./descriptors.ts";
import { OsdError } from "./error.ts";
import { type Cancel, onReadable } from "./loop.ts";
import { Child, type Environment, type Origin } from "./spawn.ts";

export interface RunResult {
  status: number;
  stdout: Buffer;
  stderr: Buffer;
}

const MAX_OUTPUT_BYTES = 2 ** 20;
const chunk = Buffer.allocUnsafeSlow(65536);

/** Collects the start of what a pipe gives. The result stops that and returns it. */
function collect(fd: number): () => Buffer {
  const chunks: Buffer[] = [];
  let size = 0;
  const take = (): void => {
    const count = read(fd, chunk);
    if (count <= 0) stop();
    else if (size < MAX_OUTPUT_BYTES) chunks.push(Buffer.from(chunk.subarray(0, count)));
    size += count;
  };
  const stop: Cancel = onReadable(fd, take);
  return () => {
    if (waitFor(fd, POLLIN, 0)) take();
    stop();
    return Buffer.concat(chunks);
  };
}

/** Runs a program to its end and keeps the first MiB of each output. */
export async function run(
  argv: readonly string[],
  timeout: number,
  extra: Environment = {},
  origin?: Origin,
): Promise<RunResult> {
  const child = new Child(argv, extra, { origin });
  const [finishStdout, finishStderr] = [collect(child.stdout), collect(child.stderr)];
  // Its exit ends the wait, not the end of its output, which a background grandchild may hold open.
  const status = await child.waitForExit(timeout);
  const [stdout, stderr] = [finishStdout(), finishStderr()];
  child.end();
  if (status !== undefined) return { status, stdout, stderr };
  throw new OsdError("command", `${argv[0]} was ended after ${timeout / 1000} s without finishing`);
}
