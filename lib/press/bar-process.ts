// The process that reads the FIFO: starting one, hearing why it gave up, and ending one that is out of date.
import { cleanText } from "../input/clean.ts";
import { close } from "../system/descriptors.ts";
import { digest } from "../system/digest.ts";
import { OsdError } from "../system/error.ts";
import { holdFifo, isDrained } from "../system/fifo.ts";
import { baseName, listFolder, status } from "../system/files.ts";
import { openNote, peek, readNote, waylandDisplay } from "../system/runtime.ts";
import { kill, type Process, startDetached } from "../system/spawn.ts";

const START_PATIENCE = 2000;
const LOOK_MS = 4;
/** Another program may take its line first and only then find that it cannot draw. */
const GRACE_MS = 60;

/** Ours warns first and ends with the cause. Others give the cause and then their usage. */
export function complaintOf(argv: readonly string[], own: boolean, exit: number, stderr: string): OsdError {
  const lines = cleanText(stderr)
    .split("\n")
    .filter((line) => line.trim());
  const said = (own ? lines.at(-1)?.replace(/^osd bar: /, "") : lines[0])?.slice(0, 300);
  if (own) return new OsdError("display", said ?? `the bar ended with status ${exit}`);
  return new OsdError("command", `${baseName(argv[0] ?? "")} ended with status ${exit}${said ? `: ${said}` : ""}`);
}

export class StartedBar {
  private readonly argv: readonly string[];
  private readonly own: boolean;
  private readonly note: string;
  private readonly fifo: number;
  private readonly process: Process;

  /** The bar inherits both ends of the FIFO, so it counts as a reader from this moment. */
  constructor(argv: readonly string[], fifo: string, own: boolean) {
    this.argv = argv;
    this.own = own;
    this.note = `stderr-${digest(fifo)}`;
    this.fifo = holdFifo(fifo);
    const stderr = openNote(this.note);
    const wayland = own ? waylandDisplay() : undefined;
    try {
      const streams = { stdin: this.fifo, stderr: stderr < 0 ? undefined : stderr };
      this.process = startDetached(argv, streams, wayland === undefined ? {} : { WAYLAND_DISPLAY: wayland });
    } catch (error) {
      close(this.fifo);
      throw error;
    } finally {
      close(stderr);
    }
  }

  /** Returns once it has read what was sent. If it gives up before that, its complaint is thrown. */
  async confirm(): Promise<void> {
    const deadline = performance.now() + START_PATIENCE;
    let exit: number | undefined;
    while (exit === undefined && !isDrained(this.fifo) && performance.now() < deadline)
      exit = await this.process.waitForExit(LOOK_MS);
    if (!this.own) exit ??= await this.process.waitForExit(GRACE_MS);
    close(this.fifo);
    if (exit) throw complaintOf(this.argv, this.own, exit, readNote(this.note) ?? "");
  }
}

/** Ends the bars that presses of any release have started on this FIFO, and no other. Says whether there was one. */
export function endStartedBars(fifo: string): boolean {
  const identity = status(fifo)?.identity;
  const started = listFolder("/proc").filter(
    (pid) =>
      /^\d+$/.test(pid) &&
      status(`/proc/${pid}/fd/0`)?.identity === identity &&
      peek(`/proc/${pid}/cmdline`)?.includes(["", "bar", "--quiet", "--fifo", fifo, ""].join("\0")),
  );
  for (const pid of started) kill(Number(pid));
  return started.length > 0;
}
