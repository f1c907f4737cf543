// Keeps the notifier's state in a private file, so that it outlives the process.
import { close, O_CREAT, O_NOFOLLOW, O_TRUNC, O_WRONLY, open, write } from "../system/descriptors.ts";
import { attempt, OsdError, type Warn } from "../system/error.ts";
import { systemError } from "../system/ffi.ts";
import { linkStatus, readFile, removeFile, renameFile } from "../system/files.ts";
import { bindScope } from "../system/scope.ts";
import type { HistoryEntry } from "./history.ts";
import type { Notice } from "./notice.ts";
import type { Notifier } from "./notifier.ts";
import { decodeSnapshot, headerLine, noticeLine, pauseLine, removalLine, type Snapshot } from "./records.ts";

export const MAX_FILE_BYTES: number = 2 ** 22;
/** The file is written anew once it has doubled, and grown by at least this much. */
const MIN_GROWTH_BYTES = 2 ** 18;
const RETRY_MS = 1000;

/** Undefined if there is no file, or it cannot be used. */
export function readSnapshot(path: string, warn: Warn): Snapshot | undefined {
  if (linkStatus(path)?.kind !== "file") return undefined;
  const bytes = attempt(() => readFile(path, MAX_FILE_BYTES));
  const snapshot = bytes instanceof OsdError ? undefined : decodeSnapshot(bytes.toString());
  if (!snapshot) warn(bytes instanceof OsdError ? bytes.message : `${path} is from a newer osd, so it is not read`);
  return snapshot;
}

type Saved = Notice | HistoryEntry;

const lineOf = (saved: Saved): string =>
  "ending" in saved ? noticeLine(saved.notice, saved.ending) : noticeLine(saved);

/** Appends each change at once. Nothing is synced: the file need not outlive the login, only the process. */
export class Store {
  /** Why the state is not being saved. */
  failure: string | undefined;
  private fd = -1;
  private savePending = false;
  private size = 0;
  private rewriteAt = 0;
  private retryAt = 0;
  /** What the file holds, by key. */
  private saved = new Map<number, Saved>();
  private savedPause = pauseLine(undefined);
  readonly path: string;
  private readonly notifier: Notifier;
  private readonly warn: Warn;

  constructor(path: string, notifier: Notifier, warn: Warn) {
    this.path = path;
    this.notifier = notifier;
    this.warn = warn;
  }

  /** Saves when the present callback returns, which is before any reply to it goes out. */
  saveSoon(): void {
    if (!this.savePending) queueMicrotask(bindScope(() => this.savePending && this.save()));
    this.savePending = true;
  }

  private save(): void {
    this.savePending = false;
    const current = this.current();
    const pause = pauseLine(this.notifier.pause);
    let text = pause === this.savedPause ? "" : pause;
    for (const [key, saved] of current) if (this.saved.get(key) !== saved) text += lineOf(saved);
    let mustErase = false;
    for (const [key, saved] of this.saved) {
      if (current.has(key)) continue;
      text += removalLine(key);
      // Words that are kept out of the history must not stay behind in an earlier line.
      mustErase ||= "policy" in saved && !saved.policy.history;
    }
    [this.saved, this.savedPause] = [current, pause];
    if (text === "") return;
    const bytes = Buffer.from(text);
    this.size += bytes.length;
    const appended = this.fd >= 0 && !mustErase && this.size <= this.rewriteAt && write(this.fd, bytes);
    if (!appended && performance.now() >= this.retryAt) this.rewrite();
  }

  /** Writes the file anew, with nothing in it of what has been removed. */
  rewrite(): void {
    this.closeFile();
    [this.saved, this.savedPause] = [this.current(), pauseLine(this.notifier.pause)];
    const bytes = this.contents();
    const temporary = `${this.path}.new`;
    this.fd = open(temporary, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW, 0o600);
    if (this.fd >= 0 && write(this.fd, bytes) && renameFile(temporary, this.path)) {
      this.size = bytes.length;
      this.rewriteAt = Math.min(MAX_FILE_BYTES, this.size + Math.max(this.size, MIN_GROWTH_BYTES));
      this.failure = undefined;
      this.retryAt = 0;
      return;
    }
    this.failure = systemError("file", `the history is not being saved: cannot write ${this.path}`).message;
    this.warn(this.failure);
    this.closeFile();
    this.retryAt = performance.now() + RETRY_MS;
    // An outdated file would bring back a pause that has ended, or words that were cleared.
    for (const path of [temporary, this.path]) removeFile(path);
  }

  close(): void {
    if (this.savePending) this.save();
    this.closeFile();
  }

  private closeFile(): void {
    if (this.fd >= 0) close(this.fd);
    this.fd = -1;
  }

  /** The history comes first, oldest first. A level or a transient notification is not worth saving. */
  private current(): Map<number, Saved> {
    const current = new Map<number, Saved>();
    for (const entry of this.notifier.history.entries) current.set(entry.notice.key, entry);
    for (const notice of this.notifier.notices) if (!notice.policy.ephemeral) current.set(notice.key, notice);
    return current;
  }

  /** Fills at most half of the limit, to leave room for appending. The oldest of the history is left out first. */
  private contents(): Buffer {
    const lines: Buffer[] = [];
    let size = 0;
    for (const saved of [...this.saved.values()].reverse()) {
      const line = Buffer.from(lineOf(saved));
      size += line.length;
      if (size > MAX_FILE_BYTES / 2) break;
      lines.push(line);
    }
    return Buffer.concat([
      Buffer.from(headerLine(this.notifier.snapshot.lastId) + this.savedPause),
      ...lines.reverse(),
    ]);
  }
}
