import { attempt, OsdError, type Warn } from "../system/error.ts";
import { fileFingerprint, status } from "../system/files.ts";
import { after, type Cancel } from "../system/loop.ts";
import { bindScope, currentScope, withScope } from "../system/scope.ts";
import { watchFiles } from "../system/watch.ts";
import { filesInUse, type Search } from "./locations.ts";
import { describe, isFault, type Problem } from "./read.ts";

/** Reads settings from the files in use. It reports what is wrong, and always gives something that works. */
export type Load<T> = (files: readonly string[], problems: Problem[], onInclude: (path: string) => void) => T;

/** An editor's save is several changes; they are read as one. */
const SETTLE_MS = 40;
/** Setting up the watches takes a millisecond, so the first picture goes first. */
const WATCH_DELAY_MS = 30;
/** A dotfile manager may remove a file and put it back. One that stays away this long was deleted. */
const DELETED_AFTER_MS = 2000;

/** Settings that follow their files. New ones take over only if they bring no new error. */
export class LiveConfig<T> {
  current: T;
  /** Called once for a save that has an error and is refused whole, or a misspelt key that is left out. */
  onRefused: (problem: Problem) => void = () => undefined;
  private readonly search: Search;
  private readonly load: Load<T>;
  private readonly warn: Warn;
  private files: string[];
  private includes: string[] = [];
  /** Of each file as it was read, by path. */
  private readonly fingerprints = new Map<string, string>();
  /** The faults of the current settings. An old error in one file must not block every save of another. */
  private faults: Problem[];
  private goneSince: number | undefined;
  private stopWatching: Cancel | undefined;
  private cancelReload: Cancel | undefined;
  private readonly subscribers = new Set<() => void>();
  private readonly scope = currentScope();
  private watching = false;

  constructor(search: Search, load: Load<T>, warn: Warn) {
    this.search = search;
    this.load = load;
    this.warn = warn;
    this.files = filesInUse(search);
    const { settings, faults } = this.read(this.files);
    [this.current, this.faults] = [settings, faults];
  }

  /** Calls back after each change that was taken over. The files are watched while there is a subscriber. */
  subscribe(onChange: () => void): Cancel {
    const bound = bindScope(onChange);
    if (this.subscribers.size === 0)
      this.stopWatching = withScope(this.scope, () => after(WATCH_DELAY_MS, () => this.watch()));
    this.subscribers.add(bound);
    return () => {
      if (!this.subscribers.delete(bound) || this.subscribers.size) return;
      this.stopWatching?.();
      this.cancelReload?.();
      this.stopWatching = this.cancelReload = undefined;
      this.watching = false;
    };
  }

  /** Takes over now a save that is unseen or still settling, for a key press that follows it at once. */
  refresh(): void {
    if (this.cancelReload || (!this.watching && this.hasChanged())) this.reload();
  }

  private watch(): void {
    const watch = attempt(() => watchFiles([...this.search.flat(), ...this.includes], "save", () => this.reloadSoon()));
    this.stopWatching?.();
    this.stopWatching = watch instanceof OsdError ? undefined : watch;
    if (watch instanceof OsdError) this.warn(watch.message);
    // No watch saw a save that came between the reading and now.
    if (this.hasChanged()) this.reloadSoon();
    this.watching = true;
  }

  private hasChanged(): boolean {
    return this.fingerprints.entries().some(([path, was]) => fileFingerprint(path) !== was);
  }

  private reloadSoon(): void {
    this.cancelReload?.();
    this.cancelReload = after(SETTLE_MS, () => this.reload());
  }

  private read(files: readonly string[]): { settings: T; faults: Problem[] } {
    const problems: Problem[] = [];
    this.includes = [];
    this.fingerprints.clear();
    const remember = (path: string): void => {
      // A pipe from the shell changes as it is read, and cannot be read again.
      if (status(path)?.kind !== "fifo") this.fingerprints.set(path, fileFingerprint(path));
    };
    this.search.flat().forEach(remember);
    const settings = this.load(files, problems, (path) => {
      this.includes.push(path);
      remember(path);
    });
    for (const problem of problems) this.warn(describe(problem));
    return { settings, faults: problems.filter(isFault) };
  }

  private waitsForMissingFile(files: readonly string[]): boolean {
    const gone = this.files.find((file) => !status(file));
    if (gone === undefined || files.some((file) => !this.files.includes(file))) {
      this.goneSince = undefined;
      return false;
    }
    if (this.goneSince === undefined) this.warn(`${gone} is gone; its settings end unless it comes back`);
    this.goneSince ??= performance.now();
    const left = this.goneSince + DELETED_AFTER_MS - performance.now();
    if (left > 0) this.cancelReload = after(left, () => this.reload());
    else this.goneSince = undefined;
    return left > 0;
  }

  private reload(): void {
    this.cancelReload?.();
    this.cancelReload = undefined;
    const files = filesInUse(this.search);
    if (this.waitsForMissingFile(files)) return;
    const watched = this.includes.join();
    const { settings, faults } = this.read(files);
    if (this.watching && this.includes.join() !== watched) this.watch();
    const added = faults.filter(
      ({ file, reason }) => !this.faults.some((old) => old.file === file && old.reason === reason),
    );
    const error = added.find(({ severity }) => severity === "error");
    if (error) {
      this.onRefused(error);
      return;
    }
    [this.files, this.current, this.faults] = [files, settings, faults];
    for (const subscriber of [...this.subscribers]) if (this.subscribers.has(subscriber)) subscriber();
    if (added[0]) this.onRefused(added[0]);
  }
}
