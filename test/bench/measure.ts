// Clocks and probes. Times come from the X server's own frame buffer, which Xvfb maps into a file.
import { readdirSync, readFileSync } from "node:fs";
import { placeFile } from "../../lib/system/files.ts";
import { WALLPAPER } from "../support/picture.ts";
import { BUN, defer, must, procFile } from "../support/process.ts";

export function summary(samples) {
  const sorted = samples.toSorted((a, b) => a - b);
  const at = (share) => sorted[Math.min(sorted.length - 1, Math.floor(sorted.length * share))];
  return { median: at(0.5), low: at(0.25), high: at(0.75) };
}

/** Takes the contenders in turn, so that a busy moment costs them all the same. */
export async function inTurn(rounds, ...contenders) {
  const samples = contenders.map(() => []);
  for (let round = -1; round < rounds; round++) {
    for (const [index, contender] of contenders.entries()) {
      const sample = await contender();
      if (round >= 0) samples[index].push(sample);
    }
  }
  return samples.map(summary);
}

const nap = new Int32Array(new SharedArrayBuffer(4));

/** When the condition came true. It naps between looks, so as not to take a core from what it measures. */
export function spinUntil(condition, napMs = 0.2) {
  const deadline = performance.now() + 120_000;
  while (!condition()) {
    if (performance.now() > deadline) throw new Error(`gave up waiting for ${condition}`);
    // Even with no nap, this keeps the compiler from reading another process's pixels once for the whole loop.
    if (napMs) Atomics.wait(nap, 0, 0, napMs);
    else Atomics.add(nap, 0, 0);
  }
  return performance.now();
}

export class FrameBuffer {
  constructor(screen) {
    const bytes = Bun.mmap(screen.frameBuffer);
    const header = new DataView(bytes.buffer);
    this.width = header.getUint32(16);
    this.pixels = new Uint32Array(bytes.buffer, header.getUint32(0) + header.getUint32(76) * 12);
  }

  at(x, y) {
    return this.pixels[y * this.width + x] & 0xffffff;
  }

  /** Differs whenever the area does; 0 while it shows only wallpaper. */
  signature({ x, y, width, height }) {
    let hash = 0;
    for (let row = y; row < y + height; row++) {
      for (let column = x; column < x + width; column++)
        hash = (Math.imul(hash, 31) + (this.at(column, row) ^ WALLPAPER)) | 0;
    }
    return hash;
  }
}

/** Bun's own spawn, which adds the least to a measurement. */
export function launch(argv, env, stdin = "pipe") {
  const child = Bun.spawn(argv, { env, stdin, stdout: "ignore", stderr: "inherit" });
  const stop = async () => {
    child.kill("SIGKILL");
    await child.exited;
  };
  defer(stop);
  const write = (text) => {
    child.stdin.write(text);
    return child.stdin.flush();
  };
  return { pid: child.pid, stop, write };
}

export function wallTime(argv, env) {
  const start = performance.now();
  const { exitCode, stderr } = Bun.spawnSync(argv, { env });
  if (exitCode !== 0) throw new Error(`${argv.join(" ")}: ${stderr}`);
  return performance.now() - start;
}

/** A file starts up to a tenth slower once the kernel has dropped its pages and read them again, so each starts fresh. */
export function rewrite(executable) {
  placeFile(executable, readFileSync(executable), 0o755);
}

/** With no flags, a Bun program as `bun build --compile` makes it by default. */
export async function compiled(me, name, source, ...flags) {
  const entry = me.file(`${name}.ts`, source);
  await must([BUN, "build", "--compile", ...flags, entry, "--outfile", "linked"], { cwd: me.home });
  // How a file was written changes how fast it starts, so it is written as ours is.
  placeFile(`${me.home}/${name}`, readFileSync(`${me.home}/linked`), 0o755);
  return `${me.home}/${name}`;
}

/** Of all its threads, in ms. */
export function cpuTime(pid) {
  return readdirSync(`/proc/${pid}/task`).reduce(
    (sum, task) => sum + Number(procFile(pid, `task/${task}/schedstat`).split(" ")[0]) / 1e6,
    0,
  );
}

export const peakMegabytes = (pid) => (Number(/VmHWM:\s+(\d+)/.exec(procFile(pid, "status"))[1]) * 1024) / 1e6;

/** How often each thread has gone to sleep. */
const sleeps = (pid) =>
  new Map(
    readdirSync(`/proc/${pid}/task`).map((task) => [
      task,
      Number(/^voluntary_ctxt_switches:\s+(\d+)/m.exec(procFile(pid, `task/${task}/status`))[1]),
    ]),
  );

/** The runtime's collector and allocator tidy up for about 20 s after their last work. */
export const SETTLE_MS = 25_000;

/** Gives the function that counts the wake-ups since now. A thread that has ended woke at least once to do so. */
export function wakeUpCounter(pid) {
  const before = sleeps(pid);
  return () => {
    const now = sleeps(pid);
    const ended = [...before.keys()].filter((task) => !now.has(task)).length;
    return [...now].reduce((sum, [task, count]) => sum + count - (before.get(task) ?? 0), ended);
  };
}
