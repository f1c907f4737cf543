// Starting programs, waiting for conditions, and leaving nothing behind.
import { spawn } from "node:child_process";
import { chmodSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

export const ROOT = join(import.meta.dir, "../..");
export const OSD = join(ROOT, "dist/osd");
export const DENO = join(ROOT, "node_modules/.bin/deno");
export const BUN = process.execPath;
export const CORPUS = process.env.OSD_CORPUS;

export const AS_ROOT = process.getuid() === 0;
export const NOBODY = 65534;
/** Goes before a command that must not run as root. */
export const UNPRIVILEGED = AS_ROOT ? ["setpriv", `--reuid=${NOBODY}`, `--regid=${NOBODY}`, "--clear-groups"] : [];

const cleanups = [];

export function defer(cleanup) {
  cleanups.push(cleanup);
}

export async function cleanUp() {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
}

/** Resolves to the first truthy result of `probe`. `what` may be a function, to describe the state at the deadline. */
export async function until(probe, what = String(probe), patience = 15_000) {
  const deadline = performance.now() + patience;
  for (;;) {
    const result = await probe();
    if (result) return result;
    if (performance.now() > deadline)
      throw new Error(`gave up waiting for ${typeof what === "function" ? what() : what}`);
    await Bun.sleep(5);
  }
}

export function scratch(parent = tmpdir()) {
  const folder = mkdtempSync(join(parent, "osd-test-"));
  chmodSync(folder, 0o755);
  defer(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function put(path, content, mode = 0o644) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content, { mode });
  return path;
}

/** With `input`, that is all of its standard input; without, the pipe stays open for `write`. */
export function start(argv, { env = { PATH: process.env.PATH }, input, cwd, argv0 } = {}) {
  const child = spawn(argv[0], argv.slice(1), { env, cwd, argv0 });
  const chunks = [];
  const running = {
    pid: child.pid,
    child,
    stderr: "",
    status: undefined,
    get bytes() {
      return Buffer.concat(chunks);
    },
    get stdout() {
      return this.bytes.toString();
    },
    write: (data) => child.stdin.write(data),
    end: (data) => child.stdin.end(data),
    kill: (signal = "SIGKILL") => child.kill(signal),
  };
  child.stdin.on("error", () => undefined);
  child.stdout.on("data", (data) => chunks.push(data));
  child.stderr.on("data", (data) => {
    running.stderr += data;
  });
  /** Resolves when it has exited and nothing holds its output any more. */
  running.done = new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (code, signal) => resolve(Object.assign(running, { status: code ?? signal })));
  });
  const exited = new Promise((resolve) => child.on("exit", resolve).on("error", resolve));
  running.stop = async (signal = "SIGKILL") => {
    child.kill(signal);
    await exited;
  };
  if (input !== undefined) child.stdin.end(input);
  defer(() => running.stop());
  return running;
}

export const run = (argv, options = {}) => start(argv, { input: "", ...options }).done;

/** Runs a helper that must work, and gives its output. */
export async function must(argv, options) {
  const { status, stdout, stderr } = await run(argv, options);
  if (status !== 0) throw new Error(`${argv.join(" ")} gave ${status}: ${stderr}${stdout}`);
  return stdout;
}

export function procFile(pid, name) {
  try {
    return readFileSync(`/proc/${pid}/${name}`, "utf8");
  } catch {
    return "";
  }
}

/** The live processes whose environment holds `variable`, which is how detached ones are traced to their test. */
export function processesWith(variable) {
  return readdirSync("/proc")
    .filter((name) => /^\d+$/.test(name) && procFile(name, "environ").split("\0").includes(variable))
    .map((name) => ({ pid: Number(name), command: procFile(name, "cmdline").replaceAll("\0", " ") }));
}

export function signal(pid, name) {
  try {
    process.kill(pid, name);
  } catch {
    // It has ended by itself.
  }
}

export const residentKiB = (pid) => Number(/VmRSS:\s+(\d+)/.exec(procFile(pid, "status"))?.[1]);
export const descriptorCount = (pid) => readdirSync(`/proc/${pid}/fd`).length;

/** Waits until the main thread sleeps and has not woken for many looks in a row, which a timer or a spin never allows. */
export function asleep(pid) {
  let last = "";
  let still = 0;
  return until(() => {
    const now =
      procFile(pid, "status")
        .match(/^(State|\w*ctxt_switches):.*/gm)
        ?.join() ?? "";
    still = now === last && now.includes("sleeping") ? still + 1 : 0;
    last = now;
    return still >= 30;
  }, `process ${pid} to fall asleep`);
}

/** Containers often forbid these, and the tests that need them are then skipped. */
export const HAS_NAMESPACES = Bun.spawnSync(["sh", "-c", "unshare -rnm true"]).success;
