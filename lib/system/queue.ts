// Processes take turns at a subject, such as the volume, in the order that they began.
//
// Each holds a FIFO open in one folder, named after when it began and what it works. It sleeps until the FIFO of the
// one ahead loses its reader, which the kernel sees to even if that one is killed.
import { close, O_NONBLOCK, O_RDONLY, O_RDWR, O_WRONLY, open } from "./descriptors.ts";
import { digest } from "./digest.ts";
import { attempt, OsdError } from "./error.ts";
import { makeFifo } from "./fifo.ts";
import { listFolder, makeFolder, removeFile, renameFile } from "./files.ts";
import { exclusively } from "./lock.ts";
import { nextEvent, onHangUp } from "./loop.ts";
import { runtimeFolder } from "./runtime.ts";

const TURN_TIMEOUT_MS = 30_000;
/** In place of the time, so that whoever has the turn sorts first. */
const ACTIVE = "!";

let entriesMade = 0;

class Entry {
  private readonly folder: string;
  private readonly subjects: string[];
  private readonly fields: string;
  private readonly began: number;
  private name = "";
  private fifo = -1;

  constructor(folder: string, subjects: readonly string[], began: number) {
    this.folder = folder;
    this.subjects = subjects.map(digest);
    this.fields = `${process.pid}.${entriesMade++} ${this.subjects.join(",")}`;
    this.began = Math.round(began * 1000);
  }

  /** Joins the queue or takes the turn. Gives a descriptor of the entry to wait for, or -1 if there is none. */
  advance(): number {
    const waiting = `${this.began} ${this.fields}`;
    const earlier = listFolder(this.folder).filter((name) => name < waiting && this.sharesSubject(name));
    let ahead = -1;
    for (const name of earlier.reverse()) if (ahead < 0) ahead = this.openEntry(name);
    const name = ahead < 0 ? `${ACTIVE} ${this.fields}` : waiting;
    const path = `${this.folder}/${name}`;
    if (this.fifo >= 0) renameFile(`${this.folder}/${this.name}`, path);
    else if (makeFifo(path, 0o600)) this.fifo = open(path, O_RDWR | O_NONBLOCK);
    this.name = name;
    return ahead;
  }

  remove(): void {
    if (this.fifo < 0) return;
    removeFile(`${this.folder}/${this.name}`);
    close(this.fifo);
  }

  private sharesSubject(name: string): boolean {
    const [, , theirs = ""] = name.split(" ");
    return theirs.split(",").some((subject) => this.subjects.includes(subject));
  }

  /** An entry that nobody reads was left by a killed process, and is removed. */
  private openEntry(name: string): number {
    const fd = open(`${this.folder}/${name}`, O_WRONLY | O_NONBLOCK);
    if (fd < 0) removeFile(`${this.folder}/${name}`);
    return fd;
  }
}

function queueFolder(): string {
  const folder = `${runtimeFolder()}/presses`;
  makeFolder(folder, 0o700);
  return folder;
}

/** `began` is in ms since 1970. Where no file can be made, the work goes ahead without a turn. */
export async function inTurn<T>(subjects: readonly string[], began: number, work: () => Promise<T>): Promise<T> {
  const folder = attempt(queueFolder);
  const guard = folder instanceof OsdError ? -1 : open(folder, O_RDONLY);
  if (folder instanceof OsdError || guard < 0) return work();
  const entry = new Entry(folder, subjects, began);
  const deadline = performance.now() + TURN_TIMEOUT_MS;
  try {
    for (;;) {
      const ahead = await exclusively(guard, folder, () => entry.advance());
      if (ahead < 0) return await work();
      const gone = await nextEvent((callback) => onHangUp(ahead, callback), deadline - performance.now());
      close(ahead);
      if (!gone) throw new OsdError("command", `earlier presses have not finished in ${TURN_TIMEOUT_MS / 1000} s`);
    }
  } finally {
    entry.remove();
    close(guard);
  }
}
