// One small event loop. Commands run it themselves and sleep in `poll`; the library lends it to the host's loop.
import { isReady, POLLIN, poll, pollEntries } from "./descriptors.ts";
import { collectGarbage } from "./ffi.ts";

export type Cancel = () => void;

interface Watcher {
  fd: number;
  events: number;
  callback: () => void;
  active: boolean;
}

interface Timer {
  due: number;
  callback: () => void;
}

const MAX_WAIT = 2 ** 31 - 1;
/** The runtime collects when its own loop idles, which it never does here, so we ask after this much work. */
const BUSY_MS_PER_COLLECTION = 15;
const GRACE_MS = 6;

let watchers: Watcher[] = [];
let entries = pollEntries([]);
const timers = new Set<Timer>();
let stopped = false;
let onChange: (() => void) | undefined;

function setWatchers(next: Watcher[]): void {
  watchers = next;
  entries = Int32Array.from(next.flatMap((watcher) => [watcher.fd, watcher.events]));
  onChange?.();
}

function watch(fd: number, events: number, callback: () => void): Cancel {
  const watcher: Watcher = { fd, events, callback, active: true };
  setWatchers([...watchers, watcher]);
  return () => {
    watcher.active = false;
    setWatchers(watchers.filter((other) => other !== watcher));
  };
}

/** Calls back whenever `fd` has data or has ended. */
export const onReadable = (fd: number, callback: () => void): Cancel => watch(fd, POLLIN, callback);

/** Calls back when the reader of a pipe that we write to has gone. */
export const onHangUp = (fd: number, callback: () => void): Cancel => watch(fd, 0, callback);

/** Calls back once. With a delay of 0 that is after the input of this turn, before the loop sleeps. */
export function after(milliseconds: number, callback: () => void): Cancel {
  const timer: Timer = { due: performance.now() + milliseconds, callback };
  timers.add(timer);
  onChange?.();
  return () => {
    timers.delete(timer);
  };
}

/** What the loop waits for next, or nothing when it has no work left. */
export function nextWait(): { entries: Int32Array; timeout: number } | undefined {
  if (watchers.length === 0 && timers.size === 0) return undefined;
  let due = Number.POSITIVE_INFINITY;
  for (const timer of timers) due = Math.min(due, timer.due);
  const timeout = timers.size ? Math.min(MAX_WAIT, Math.max(0, Math.ceil(due - performance.now()))) : -1;
  return { entries, timeout };
}

/** Waits up to `timeout` ms, runs every callback that is due, and returns the time that they took. */
export function turn(timeout: number): number {
  const polled = entries;
  const polledWatchers = watchers;
  poll(polled, timeout);
  const start = performance.now();
  polledWatchers.forEach((watcher, index) => {
    if (!stopped && watcher.active && isReady(polled, index)) watcher.callback();
  });
  const now = performance.now();
  for (const timer of [...timers]) {
    if (!stopped && timer.due <= now && timers.delete(timer)) timer.callback();
  }
  return performance.now() - start;
}

export function runLoop(): void {
  let busy = 0;
  for (let wait = nextWait(); wait && !stopped; wait = nextWait()) {
    busy += turn(wait.timeout);
    // Work that is due at once, such as painting what has just been read, goes first.
    if (busy > BUSY_MS_PER_COLLECTION && (busy > BUSY_MS_PER_COLLECTION + GRACE_MS || nextWait()?.timeout !== 0)) {
      busy = 0;
      collectGarbage();
    }
  }
}

export function stopLoop(): void {
  stopped = true;
}

/** Tells an outside driver whenever there is something new to wait for. */
export function onLoopChange(listener: () => void): void {
  onChange = listener;
}
