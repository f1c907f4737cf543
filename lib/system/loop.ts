// One small event loop. It runs whenever something is awaited, and lets promises settle after each callback.
import { startPoller } from "#runtime";
import {
  close,
  isReady,
  O_CLOEXEC,
  O_NONBLOCK,
  POLLIN,
  POLLOUT,
  pollEntries,
  pollOnce,
  read,
  write,
} from "./descriptors.ts";
import { collectGarbage, disableCollectionTimer, libc } from "./ffi.ts";
import { lazy } from "./lazy.ts";
import { currentScope, enterScope, inScope, type Scope } from "./scope.ts";

export type Cancel = () => void;

interface Task {
  callback: () => void;
  scope: Scope | undefined;
}

interface Watcher extends Task {
  fd: number;
  events: number;
  active: boolean;
}

interface Timer extends Task {
  due: number;
}

const c = lazy(() => libc({ eventfd: ["int", "int", "int"] }));
const EVENTFD_ONE = Uint8Array.of(1, 0, 0, 0, 0, 0, 0, 0);
const MAX_WAIT_MS = 2 ** 31 - 1;
/** With the runtime's own timer off, we ask for a collection after this much work. */
const BUSY_MS_PER_COLLECTION = 15;
const COLLECTION_GRACE_MS = 6;

let watchers: Watcher[] = [];
let entries = pollEntries([]);
const timers = new Set<Timer>();
let running = false;
let stopped = false;
let blocking = false;
let wakeFd: number | undefined;
/** Set while a command runs. */
let command: { onIdle(): void; onError(error: unknown): void } | undefined;

function wake(): void {
  if (wakeFd !== undefined) write(wakeFd, EVENTFD_ONE);
  if (running || stopped) return;
  running = true;
  run().then(() => command?.onIdle(), command?.onError);
}

function setWatchers(next: Watcher[]): void {
  watchers = next;
  entries = Int32Array.from(next.flatMap((watcher) => [watcher.fd, watcher.events]));
  wake();
}

function watch(fd: number, events: number, callback: () => void): Cancel {
  const watcher: Watcher = { fd, events, callback, scope: currentScope(), active: true };
  setWatchers([...watchers, watcher]);
  return () => {
    watcher.active = false;
    setWatchers(watchers.filter((other) => other !== watcher));
  };
}

/** Calls back whenever `fd` has data or has ended. */
export const onReadable = (fd: number, callback: () => void): Cancel => watch(fd, POLLIN, callback);

export const onWritable = (fd: number, callback: () => void): Cancel => watch(fd, POLLOUT, callback);

/** Calls back when the reader of a pipe that we write to has gone. */
export const onHangUp = (fd: number, callback: () => void): Cancel => watch(fd, 0, callback);

/** Calls back once. With a delay of 0 that is after the input of this turn, before the loop sleeps. */
export function after(milliseconds: number, callback: () => void): Cancel {
  const timer: Timer = { due: performance.now() + milliseconds, callback, scope: currentScope() };
  timers.add(timer);
  wake();
  return () => {
    if (timers.delete(timer)) wake();
  };
}

export const delay = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => void after(milliseconds, resolve));

/** Waits for the first call back of a subscription. False if `timeout` ms pass first. */
export function nextEvent(subscribe: (callback: () => void) => Cancel, timeout: number): Promise<boolean> {
  return new Promise((resolve) => {
    let finished = false;
    const finish = (happened: boolean): void => {
      if (finished) return;
      finished = true;
      unsubscribe();
      cancelTimer();
      resolve(happened);
    };
    const unsubscribe = subscribe(() => finish(true));
    const cancelTimer = after(timeout, () => finish(false));
  });
}

/** Waits for a promise to settle, either way. False if `timeout` ms pass first. */
export function settlesWithin(work: Promise<unknown>, timeout: number): Promise<boolean> {
  return nextEvent((callback) => {
    work.then(callback, callback);
    return () => undefined;
  }, timeout);
}

/** How long the loop may sleep: -1 for ever, or undefined when it has no work left. */
function nextTimeout(): number | undefined {
  if (stopped || (watchers.length === 0 && timers.size === 0)) return undefined;
  let due = Number.POSITIVE_INFINITY;
  for (const timer of timers) due = Math.min(due, timer.due);
  return timers.size ? Math.min(MAX_WAIT_MS, Math.max(0, Math.ceil(due - performance.now()))) : -1;
}

const yieldToRuntime = (): Promise<void> => new Promise((resolve) => void setImmediate(resolve));

async function runTask({ callback, scope }: Task): Promise<void> {
  inScope(scope, callback);
  enterScope(scope);
  await yieldToRuntime();
  enterScope(undefined);
}

/** Waits up to `timeout` ms, runs every callback that is due, and returns the time that they took. */
async function turn(timeout: number): Promise<number> {
  const [polled, polledWatchers] = [entries, watchers];
  const ready = pollOnce(polled, timeout);
  const start = performance.now();
  // A signal has ended the wait, and the runtime has its handler.
  if (ready < 0) await yieldToRuntime();
  for (const [index, watcher] of ready > 0 ? polledWatchers.entries() : [])
    if (!stopped && watcher.active && isReady(polled, index)) await runTask(watcher);
  const now = performance.now();
  for (const timer of [...timers]) if (!stopped && timer.due <= now && timers.delete(timer)) await runTask(timer);
  return performance.now() - start;
}

async function runBlocking(): Promise<void> {
  let busy = 0;
  for (let timeout = nextTimeout(); timeout !== undefined; timeout = nextTimeout()) {
    busy += await turn(timeout);
    // Work that is due at once, such as painting what has just been read, goes first.
    if (busy > BUSY_MS_PER_COLLECTION && (busy > BUSY_MS_PER_COLLECTION + COLLECTION_GRACE_MS || nextTimeout() !== 0)) {
      busy = 0;
      collectGarbage();
    }
  }
}

/** Another thread does the waiting, so that the runtime's own loop goes on. */
async function runInBackground(): Promise<void> {
  const poller = startPoller();
  const fd = c().eventfd(0, O_CLOEXEC | O_NONBLOCK);
  wakeFd = fd;
  try {
    for (let timeout = nextTimeout(); timeout !== undefined; timeout = nextTimeout()) {
      await poller.poll(Int32Array.from([...entries, ...pollEntries([fd])]), timeout);
      await turn(0);
      read(fd, new Uint8Array(8));
    }
  } finally {
    wakeFd = undefined;
    poller.close();
    close(fd);
  }
}

async function run(): Promise<void> {
  try {
    // Work that is cancelled before its caller yields, as for a PNG file, starts no poller.
    await yieldToRuntime();
    while (nextTimeout() !== undefined) await (blocking ? runBlocking() : runInBackground());
  } finally {
    running = false;
  }
}

/**
 * Runs a command: until `main` has returned and nothing is left to wait for, or until `stopLoop`. With `block`, the
 * main thread sleeps in `poll`, which only a program that awaits nothing of the runtime's may do.
 */
export function runLoop(main: () => void | Promise<void>, block: boolean): Promise<void> {
  blocking = block;
  if (block) disableCollectionTimer();
  return new Promise((resolve, reject) => {
    let returned = false;
    const onIdle = (): void => {
      if (stopped || (returned && !running)) resolve();
    };
    command = { onIdle, onError: reject };
    (async () => main())().then(() => {
      returned = true;
      onIdle();
    }, reject);
  });
}

export function stopLoop(): void {
  stopped = true;
  wake();
  command?.onIdle();
}
