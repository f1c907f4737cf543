import { attempt, OsdError, type Warn } from "../system/error.ts";
import { status } from "../system/files.ts";
import { after, type Cancel } from "../system/loop.ts";
import { watchFiles } from "../system/watch.ts";
import { filesInUse, type Search } from "./locations.ts";
import { describe, type Problem } from "./read.ts";

/** Reads settings from the files in use. It reports what is wrong, and always gives something that works. */
export type Load<T> = (files: readonly string[], problems: Problem[], onInclude: (path: string) => void) => T;

/** An editor's save is several changes; they are read as one. */
const SETTLE_MS = 40;

/** Settings that follow their files. New ones take over only if they have no error. */
export class LiveConfig<T> {
  current: T;
  private readonly search: Search;
  private readonly load: Load<T>;
  private readonly warn: Warn;
  private files: string[];
  private includes: string[] = [];
  private stopWatching: Cancel | undefined;
  private cancelReload: Cancel | undefined;

  constructor(search: Search, load: Load<T>, warn: Warn) {
    this.search = search;
    this.load = load;
    this.warn = warn;
    this.files = filesInUse(search);
    this.current = this.read(this.files).settings;
  }

  /** Calls back after each change that was taken over. */
  follow(onChange: () => void): void {
    // The new watch starts before the old one ends, so that no change falls between them.
    const watch = attempt(() =>
      watchFiles([...this.search.flat(), ...this.includes], "save", () => {
        this.cancelReload?.();
        this.cancelReload = after(SETTLE_MS, () => this.reload(onChange));
      }),
    );
    this.stopWatching?.();
    this.stopWatching = watch instanceof OsdError ? undefined : watch;
    if (watch instanceof OsdError) this.warn(watch.message);
  }

  private read(files: readonly string[]): { settings: T; broken: boolean } {
    const problems: Problem[] = [];
    this.includes = [];
    const settings = this.load(files, problems, (path) => this.includes.push(path));
    for (const problem of problems) this.warn(describe(problem));
    return { settings, broken: problems.some((problem) => problem.severity === "error") };
  }

  private reload(onChange: () => void): void {
    const gone = this.files.find((file) => !status(file));
    const files = filesInUse(this.search);
    if (gone !== undefined && files.every((file) => this.files.includes(file))) {
      this.warn(`${gone} is gone; the last good settings stay`);
      return;
    }
    const watched = this.includes.join();
    const { settings, broken } = this.read(files);
    if (this.includes.join() !== watched) this.follow(onChange);
    if (broken) return;
    this.files = files;
    this.current = settings;
    onChange();
  }
}
