// Presses take turns in the order that they began, with no server among them.
//
// Each holds a FIFO open in one folder, and its name says when it began, what it works and what it asks for. A press
// sleeps until the FIFO of the one ahead loses its reader, which the kernel sees to even if that one is killed. The one
// whose turn it is may take over the requests behind it, and then answers each through its FIFO.
import {
  close,
  O_NONBLOCK,
  O_RDONLY,
  O_RDWR,
  O_WRONLY,
  open,
  POLLIN,
  poll,
  read,
  write,
} from "../system/descriptors.ts";
import { OsdError } from "../system/error.ts";
import { systemError } from "../system/ffi.ts";
import { makeFifo, renameFifo } from "../system/fifo.ts";
import { linkStatus, listFolder, makeFolder, removeFile } from "../system/files.ts";
import { exclusively } from "../system/lock.ts";
import { runtimeFolder } from "../system/runtime.ts";

export interface Ticket {
  /** What it works. Presses wait for each other only if they share one of these. */
  subjects: readonly string[];
  /** Presses of the same `kind` can be made by one process. `request` is short, with no space or slash. */
  kind?: string;
  request?: string;
}

export interface Turn {
  /** Takes over the requests of its own kind that come next. */
  takeWaiting(): string[];
  /** Those that were taken over get the answer. */
  end(answer?: string): void;
}

const PATIENCE = 30_000;
const MAX_ANSWER_BYTES = 4096;
/** In place of the time, so that whoever has the turn sorts first. */
const ACTIVE = "!";

const folder = (): string => `${runtimeFolder()}/presses`;

/** Short and fit for a file name. Two texts get the same one about once in 2⁶⁰. */
export function digest(text: string): string {
  let [low, high] = [0x811c9dc5 | 0, 0x1b873593];
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ text.charCodeAt(at), 0x01000193);
    high = Math.imul(high ^ low ^ (high >>> 15), 0x2c1b3c6d);
  }
  return `${high >>> 2}-${low >>> 2}`;
}

/** The entries that share a subject, first in line first, each as its fields. */
function rivals(subjects: readonly string[]): { name: string; kind?: string; request?: string }[] {
  return listFolder(folder()).flatMap((name) => {
    const [, , theirs = "", kind, request] = name.split(" ");
    return theirs.split(",").some((subject) => subjects.includes(subject)) ? [{ name, kind, request }] : [];
  });
}

/** Opens an entry for writing. One that nobody reads was left by a killed press, and is cleared away. */
function reach(name: string): number {
  const fd = open(`${folder()}/${name}`, O_WRONLY | O_NONBLOCK);
  if (fd < 0) removeFile(`${folder()}/${name}`);
  return fd;
}

/** Whether some press is working the subject at this moment. */
export function isBusy(subject: string): boolean {
  const [first] = rivals([digest(subject)]);
  const fd = first?.name.startsWith(ACTIVE) ? open(`${folder()}/${first.name}`, O_WRONLY | O_NONBLOCK) : -1;
  if (fd >= 0) close(fd);
  return fd >= 0;
}

class Place implements Turn {
  private readonly subjects: string[];
  private readonly kind: string;
  private readonly fields: string;
  private readonly guard: number;
  private readonly taken: number[] = [];
  private name = "";
  private fifo = -1;

  constructor({ subjects, kind, request = "" }: Ticket) {
    this.subjects = subjects.map(digest);
    this.kind = kind === undefined ? "" : digest(kind);
    this.fields = `${process.pid} ${this.subjects.join(",")} ${this.kind} ${request}`;
    makeFolder(folder(), 0o700);
    this.guard = open(folder(), O_RDONLY);
    if (this.guard < 0) throw systemError("file", `cannot open ${folder()}`);
  }

  /** Undefined when the turn has come, or else the answer of the press that took this one over. */
  wait(): string | undefined {
    const deadline = performance.now() + PATIENCE;
    const answer = Buffer.allocUnsafe(MAX_ANSWER_BYTES);
    for (;;) {
      const ahead = exclusively(this.guard, () => this.advance());
      if (this.name.startsWith(ACTIVE)) return undefined;
      const woken =
        ahead < 0 || poll(Int32Array.of(this.fifo, POLLIN, ahead, 0), Math.max(0, deadline - performance.now()));
      if (ahead >= 0) close(ahead);
      const count = read(this.fifo, answer);
      if (count > 0) return answer.toString("utf8", 0, count - 1);
      if (ahead < 0) throw new OsdError("command", "the earlier press that took this one over was ended");
      if (!woken) throw new OsdError("command", `earlier presses have not finished in ${PATIENCE / 1000} s`);
    }
  }

  takeWaiting(): string[] {
    const requests: string[] = [];
    exclusively(this.guard, () => {
      for (const { name, kind, request = "" } of rivals(this.subjects)) {
        if (name === this.name) continue;
        if (kind !== this.kind) return;
        const fd = reach(name);
        if (fd < 0) continue;
        removeFile(`${folder()}/${name}`);
        this.taken.push(fd);
        requests.push(request);
      }
    });
    return requests;
  }

  end(answer: string = ""): void {
    for (const fd of this.taken.splice(0)) {
      write(fd, Buffer.from(`${answer}\n`).subarray(0, MAX_ANSWER_BYTES), 0);
      close(fd);
    }
    removeFile(`${folder()}/${this.name}`);
    close(this.fifo);
    close(this.guard);
  }

  /** Joins the line or takes the turn. Gives a descriptor of the press to wait for, or -1 if there is none. */
  private advance(): number {
    const waiting = `${Math.round(performance.timeOrigin * 1000)} ${this.fields}`;
    const takenOver = this.name !== "" && !linkStatus(`${folder()}/${this.name}`);
    let ahead = -1;
    for (const { name } of rivals(this.subjects).reverse())
      if (ahead < 0 && (takenOver ? name.startsWith(ACTIVE) : name < waiting)) ahead = reach(name);
    if (!takenOver) this.standAs(ahead < 0 ? `${ACTIVE} ${this.fields}` : waiting);
    return ahead;
  }

  private standAs(name: string): void {
    const path = `${folder()}/${name}`;
    if (this.fifo >= 0) {
      if (name !== this.name) renameFifo(`${folder()}/${this.name}`, path);
    } else {
      makeFifo(path, 0o600);
      this.fifo = open(path, O_RDWR | O_NONBLOCK);
      if (this.fifo < 0) throw systemError("file", `cannot queue in ${folder()}`);
    }
    this.name = name;
  }
}

/** Gives the turn, which must be ended; or the answer, if an earlier press has done this one's work. */
export function waitForTurn(ticket: Ticket): Turn | string {
  const place = new Place(ticket);
  let mine = false;
  try {
    const answer = place.wait();
    mine = answer === undefined;
    return answer ?? place;
  } finally {
    if (!mine) place.end();
  }
}

/** For work that no other press can take over. */
export function inTurn<T>(subjects: readonly string[], work: () => T): T {
  const turn = waitForTurn({ subjects }) as Turn;
  try {
    return work();
  } finally {
    turn.end();
  }
}
