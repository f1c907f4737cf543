// Starts programs with posix_spawn, from a list of words: no shell ever sees them.
import { close, O_CLOEXEC, O_NONBLOCK, O_RDWR, open } from "./descriptors.ts";
import { attempt, OsdError } from "./error.ts";
import { addressOf, cString, describeErrno, libc, systemError } from "./ffi.ts";
import { listFolder, status } from "./files.ts";
import { lazy } from "./lazy.ts";
import { after, type Cancel, nextEvent, onReadable } from "./loop.ts";
import { env } from "./paths.ts";
import { environment } from "./startup.ts";

export { selfCommand } from "./startup.ts";

const c = lazy(() =>
  libc({
    posix_spawn: ["int", "buffer", "buffer", "buffer", "buffer", "buffer", "buffer"],
    posix_spawn_file_actions_init: ["int", "buffer"],
    posix_spawn_file_actions_adddup2: ["int", "buffer", "int", "int"],
    posix_spawn_file_actions_addclose: ["int", "buffer", "int"],
    posix_spawn_file_actions_destroy: ["int", "buffer"],
    posix_spawnattr_setflags: ["int", "buffer", "int"],
    posix_spawnattr_setsigdefault: ["int", "buffer", "buffer"],
    pipe2: ["int", "buffer", "int"],
    fcntl: ["int", "int", "int", "long"],
    waitpid: ["int", "int", "buffer", "int"],
    kill: ["int", "int", "int"],
    syscall: ["long", "long", "long", "long"],
    signal: ["long", "int", "long"],
  }),
);

const daemonOnly = lazy(() =>
  libc({ chdir: ["int", "buffer"], dup2: ["int", "int", "int"], execve: ["int", "buffer", "buffer", "buffer"] }),
);

const DEFAULT_SIGNALS_EMPTY_MASK_NEW_SESSION = 0x04 | 0x08 | 0x80;
const F_SETFD = 2;
const F_SETFL = 4;
const F_SETOWN = 8;
const F_SETSIG = 10;
const O_ASYNC = 0o20000;
const SIGKILL = 9;
const SIGTERM = 15;
const SIGCHLD = 17;
const SIG_DFL = 0;
const WNOHANG = 1;
const SYS_PIDFD_OPEN = 434;

export type Environment = Record<string, string>;

/** Another process on whose behalf a program runs. */
export interface Origin {
  /** Its environment, as `NAME=value`. */
  variables: readonly string[];
  /** Its working folder. */
  folder: string;
}

export const variableIn = ({ variables }: Origin, name: string): string | undefined =>
  variables.find((each) => each.startsWith(`${name}=`))?.slice(name.length + 1) || undefined;

export const changeFolder = (path: string): boolean => daemonOnly().chdir(cString(path)) === 0;

/** Only the daemon acts for others, and it keeps to the root folder. posix_spawn's own way needs glibc 2.29. */
function inFolderOf<T>(origin: Origin | undefined, work: () => T): T {
  if (!origin) return work();
  changeFolder(origin.folder);
  try {
    return work();
  } finally {
    changeFolder("/");
  }
}

/** A `char *[]` and its strings in one block, which stays alive as long as the call that takes it. */
function stringArray(words: readonly string[]): Uint8Array {
  const strings = words.map(cString);
  let offset = (words.length + 1) * 8;
  const block = Buffer.from(new ArrayBuffer(strings.reduce((sum, bytes) => sum + bytes.length, offset)));
  const base = addressOf(block);
  strings.forEach((bytes, index) => {
    block.writeBigUInt64LE(BigInt(base + offset), index * 8);
    offset += bytes.copy(block, offset);
  });
  return block;
}

function closeAll(fds: readonly number[]): void {
  for (const fd of fds) if (fd >= 0) close(fd);
}

function pipe(): [read: number, write: number] {
  const ends = new Int32Array(2);
  if (c().pipe2(ends, O_CLOEXEC) < 0) throw systemError("command", "cannot make a pipe");
  return [ends[0] ?? -1, ends[1] ?? -1];
}

/** Looked up here and not by posix_spawnp, which pays for a whole new process to learn that a program is missing. */
export const findProgram = (name: string): string | undefined => findInPath(name, env("PATH"));

function findInPath(name: string, searchPath: string = "/usr/local/bin:/usr/bin:/bin"): string | undefined {
  if (name.includes("/")) return status(name) && name;
  const paths = searchPath.split(":").map((folder) => `${folder || "."}/${name}`);
  return paths.find((path) => {
    const found = status(path);
    return found?.kind === "file" && (found.mode & 0o111) !== 0;
  });
}

function requireProgram([name = ""]: readonly string[], origin?: Origin): string {
  const path = origin ? inFolderOf(origin, () => findInPath(name, variableIn(origin, "PATH"))) : findProgram(name);
  if (path === undefined) throw new OsdError("command", `${name} is not installed`);
  return path;
}

/** `streams[n]` becomes the child's descriptor n; a gap becomes /dev/null. */
function spawn(
  path: string,
  argv: readonly string[],
  streams: (number | undefined)[],
  extra: Environment,
  closed: number[],
  origin?: Origin,
): number {
  // If our caller ignores this signal, the kernel would throw the exit status away.
  c().signal(SIGCHLD, SIG_DFL);
  const nothing = open("/dev/null", O_RDWR);
  const actions = new Uint8Array(128);
  c().posix_spawn_file_actions_init(actions);
  for (const [target, fd] of streams.entries()) c().posix_spawn_file_actions_adddup2(actions, fd ?? nothing, target);
  for (const fd of closed) c().posix_spawn_file_actions_addclose(actions, fd);
  const attributes = new Uint8Array(512);
  c().posix_spawnattr_setflags(attributes, DEFAULT_SIGNALS_EMPTY_MASK_NEW_SESSION);
  c().posix_spawnattr_setsigdefault(attributes, new Uint8Array(128).fill(0xff, 0, 3));
  const variables = origin
    ? [
        ...origin.variables.filter((each) => !Object.hasOwn(extra, each.slice(0, each.indexOf("=")))),
        ...Object.entries(extra).map((pair) => pair.join("=")),
      ]
    : environment(extra);
  const pid = new Int32Array(1);
  const fault = inFolderOf(origin, () =>
    c().posix_spawn(pid, cString(path), actions, attributes, stringArray(argv), stringArray(variables)),
  );
  c().posix_spawn_file_actions_destroy(actions);
  close(nothing);
  if (fault) throw new OsdError("command", `cannot run ${argv[0]}: ${describeErrno(fault)}`);
  return pid[0] ?? 0;
}

/** How often an exit is looked for on kernels before 5.3, which cannot announce it. */
const OLD_KERNEL_MS = 5;
const MAX_POLL_MS = 100;

/** A program that we started. */
export class Process {
  readonly pid: number;
  private status: number | undefined;

  constructor(pid: number) {
    this.pid = pid;
  }

  /** The exit status as a shell gives it, once the program has ended. */
  exitStatus(): number | undefined {
    const raw = new Int32Array(1);
    if (this.status === undefined && c().waitpid(this.pid, raw, WNOHANG) !== 0) {
      const signal = (raw[0] ?? 0) & 0x7f;
      this.status = signal ? 128 + signal : (raw[0] ?? 0) >> 8;
    }
    return this.status;
  }

  /** The same, after waiting up to `timeout` ms for the end. */
  async waitForExit(timeout: number): Promise<number | undefined> {
    if (this.exitStatus() === undefined) await nextEvent((callback) => this.onExit(callback), timeout);
    return this.exitStatus();
  }

  /** Calls back from the loop when it has ended, which also keeps it from staying a zombie. */
  onExit(callback: (status: number) => void): Cancel {
    let fd = this.exitDescriptor();
    let polls = 0;
    const poll = (): void => {
      const status = this.exitStatus();
      if (status !== undefined) {
        cancel();
        callback(status);
      } else if (fd < 0) stop = after(Math.min(OLD_KERNEL_MS * ++polls, MAX_POLL_MS), poll);
    };
    let stop = fd < 0 ? after(0, poll) : onReadable(fd, poll);
    const cancel = (): void => {
      stop();
      if (fd >= 0) close(fd);
      fd = -1;
    };
    return cancel;
  }

  /** Readable once the program has ended; -1 where there is no such thing. */
  private exitDescriptor(): number {
    return this.status === undefined ? c().syscall(SYS_PIDFD_OPEN, this.pid, 0) : -1;
  }
}

export function kill(pid: number): void {
  c().kill(pid, SIGKILL);
}

/** Asks a process to end, which lets it clean up. */
export function terminate(pid: number): void {
  c().kill(pid, SIGTERM);
}

/** Makes this process another program, with `stdin` as its standard input. It returns only if that fails. */
export function replaceProcess(argv: readonly string[], stdin: number): OsdError {
  daemonOnly().dup2(stdin, 0);
  c().fcntl(0, F_SETFD, 0);
  daemonOnly().execve(cString(argv[0] ?? ""), stringArray(argv), stringArray(environment({})));
  return systemError("command", `cannot run ${argv[0]}`);
}

export interface Streams {
  stdin?: number;
  stdout?: number;
  stderr?: number;
}

/** Starts a program that outlives us and holds none of our caller's descriptors. */
export function startDetached(
  argv: readonly string[],
  { stdin, stdout, stderr }: Streams = {},
  extra: Environment = {},
): Process {
  const inherited = listFolder("/proc/self/fd")
    .map(Number)
    .filter((fd) => fd > 2);
  return new Process(spawn(requireProgram(argv), argv, [stdin, stdout, stderr], extra, inherited));
}

export interface ChildOptions {
  /** Gives it a pipe as standard input. */
  input?: boolean;
  /** What it left in the background ends with it. */
  sweep?: boolean;
  origin?: Origin;
}

/** A program whose output we read. It cannot outlive us, even if we are killed. */
export class Child extends Process {
  /** Does not block. It is -1 unless `input` was asked for. */
  readonly stdin: number;
  readonly stdout: number;
  readonly stderr: number;
  private readonly lifeline: [number, number];
  private readonly sweep: boolean;

  constructor(argv: readonly string[], extra: Environment, { input, sweep = false, origin }: ChildOptions = {}) {
    const path = requireProgram(argv, origin);
    const [into, out, err, lifeline] = [input ? pipe() : undefined, pipe(), pipe(), pipe()];
    const pid = attempt(() => spawn(path, argv, [into?.[0], out[1], err[1], lifeline[0]], extra, [], origin));
    closeAll([into?.[0] ?? -1, out[1], err[1]]);
    if (pid instanceof OsdError) {
      closeAll([into?.[1] ?? -1, out[0], err[0], ...lifeline]);
      throw pid;
    }
    super(pid);
    this.stdin = into?.[1] ?? -1;
    this.stdout = out[0];
    this.stderr = err[0];
    this.lifeline = lifeline;
    this.sweep = sweep;
    if (into) c().fcntl(this.stdin, F_SETFL, O_NONBLOCK);
    // When our end of the lifeline closes, the kernel sends this signal to the child's whole group.
    c().fcntl(lifeline[0], F_SETOWN, -pid);
    c().fcntl(lifeline[0], F_SETSIG, SIGKILL);
    c().fcntl(lifeline[0], F_SETFL, O_ASYNC);
  }

  /** Kills the program if it still runs. Without `sweep`, what a finished one left in the background may stay. */
  end(): void {
    if (this.exitStatus() === undefined) {
      kill(-this.pid);
      // A program that is stuck in the kernel outlasts the signal, so it is reaped later.
      this.onExit(() => undefined);
    }
    // The lifeline knows the group itself and not its number, which another may have by now.
    if (!this.sweep) c().fcntl(this.lifeline[0], F_SETFL, 0);
    closeAll([this.stdin, this.stdout, this.stderr, ...this.lifeline.toReversed()]);
  }
}
