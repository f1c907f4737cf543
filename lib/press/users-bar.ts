// The bar that `[process]` names: starting it, and passing on why it gave up.
import type { Target } from "../client/protocol.ts";
import { cleanText } from "../input/clean.ts";
import type { Reading } from "../input/values.ts";
import { close } from "../system/descriptors.ts";
import { digest } from "../system/digest.ts";
import { OsdError } from "../system/error.ts";
import { ensureFifo, holdFifo, isDrained } from "../system/fifo.ts";
import { baseName } from "../system/files.ts";
import { inTurn } from "../system/queue.ts";
import { openNote, readNote } from "../system/runtime.ts";
import { type Process, startDetached } from "../system/spawn.ts";
import { offerReading } from "./target.ts";

const START_TIMEOUT_MS = 2000;
const POLL_MS = 4;
/** A program may take its line first and only then find that it cannot draw. */
const GRACE_MS = 60;

/** Programs give the cause first and then their usage. */
export function complaintOf(argv: readonly string[], exit: number, output: string): OsdError {
  const complaint = /\S.{0,299}/.exec(cleanText(output))?.[0];
  const ended = exit ? `ended with status ${exit}` : "ended without reading its input";
  return new OsdError("command", `${baseName(argv[0] ?? "")} ${ended}${complaint ? `: ${complaint}` : ""}`);
}

/** Returns once the bar has read what was sent. If it gives up before that, its complaint is thrown. */
async function confirm(bar: Process, argv: readonly string[], fifo: number, note: string): Promise<void> {
  const deadline = performance.now() + START_TIMEOUT_MS;
  let exit: number | undefined;
  while (exit === undefined && !isDrained(fifo) && performance.now() < deadline) exit = await bar.waitForExit(POLL_MS);
  exit ??= await bar.waitForExit(GRACE_MS);
  const [unread, complaint] = [!isDrained(fifo), readNote(note) ?? ""];
  // A script that puts its bar in the background also ends at once, but silently.
  if (exit || (exit === 0 && unread && complaint.trim())) throw complaintOf(argv, exit, complaint);
}

/** Starts the bar if nobody reads its FIFO. The bar inherits both ends, so it counts as a reader from that moment. */
export async function sendToUsersBar(reading: Reading, target: Target): Promise<void> {
  const { command = [], mode } = target;
  if (offerReading(reading, target)) return;
  ensureFifo(target.fifo, mode);
  const note = `output-${digest(target.fifo)}`;
  let fifo = -1;
  try {
    const bar = await inTurn([`bar ${target.fifo}`], Date.now(), async () => {
      if (offerReading(reading, target)) return undefined;
      fifo = holdFifo(target.fifo);
      const file = openNote(note);
      const output = file < 0 ? undefined : file;
      try {
        const started = startDetached(command, { stdin: fifo, stdout: output, stderr: output });
        offerReading(reading, target);
        return started;
      } finally {
        close(file);
      }
    });
    if (bar) await confirm(bar, command, fifo, note);
  } finally {
    if (fifo >= 0) close(fifo);
  }
}
