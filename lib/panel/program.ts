// Runs a component's program, so that nothing it does reaches the rest of the panel.
import { LineSplitter } from "../input/lines.ts";
import { POLLIN, read, waitFor, write } from "../system/descriptors.ts";
import { attempt, OsdError } from "../system/error.ts";
import { after, type Cancel, onReadable } from "../system/loop.ts";
import { Child } from "../system/spawn.ts";

/** After each read. A program that floods fills its pipe and waits, which costs nobody anything. */
const REST_MS = 20;
const chunk = Buffer.allocUnsafeSlow(65536);

/** `rest` takes what is waiting in the pipe now. */
function readSlowly(fd: number, onBytes: (bytes: Buffer) => void): { rest(): void; stop: Cancel } {
  let cancel: Cancel;
  const take = (): boolean => {
    const count = read(fd, chunk);
    if (count > 0) onBytes(chunk.subarray(0, count));
    return count > 0;
  };
  const listen = (): void => {
    cancel = onReadable(fd, () => {
      cancel();
      if (take()) cancel = after(REST_MS, listen);
    });
  };
  listen();
  return { rest: () => void (waitFor(fd, POLLIN, 0) && take()), stop: () => cancel() };
}

export interface RunOptions {
  /** With one, it is ended after so many ms; without, it is left running and can be written to. */
  timeout?: number;
  /** The bytes are only lent. */
  onOutput(bytes: Buffer): void;
  /** Called from the loop, with one line about what went wrong, if anything did. */
  onEnd(failure: string | undefined): void;
}

export interface Run {
  /** Dropped if the program does not read. */
  send(text: string): void;
  stop: Cancel;
}

export function runProgram(argv: readonly string[], { timeout, onOutput, onEnd }: RunOptions): Run {
  const child = attempt(() => new Child(argv, {}, { input: timeout === undefined, sweep: true }));
  if (child instanceof OsdError) return { send: () => undefined, stop: after(0, () => onEnd(child.message)) };
  const complaints = new LineSplitter({ keepLast: 2, maxBytes: 200 });
  let complaint = "";
  const hear = (lines: string[]): void => {
    complaint = lines.findLast((line) => line.trim()) ?? complaint;
  };
  const readers = [
    readSlowly(child.stdout, onOutput),
    readSlowly(child.stderr, (bytes) => hear(complaints.push(bytes))),
  ];
  let running = true;
  const stop = (): void => {
    if (!running) return;
    running = false;
    for (const cancel of [stopWaiting, stopTimer, ...readers.map((reader) => reader.stop)]) cancel?.();
    child.end();
  };
  const finish = (failure: string | undefined): void => {
    for (const reader of readers) reader.rest();
    hear(complaints.end());
    stop();
    onEnd(failure && `${argv[0]} ${failure}${complaint && `: ${complaint}`}`);
  };
  const stopWaiting = child.onExit((status) => finish(status ? `ended with status ${status}` : undefined));
  const stopTimer =
    timeout === undefined ? undefined : after(timeout, () => finish(`was ended after ${timeout / 1000} s`));
  return { send: (text) => void (running && write(child.stdin, text, 0)), stop };
}
