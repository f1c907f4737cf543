// Runs a component's program, so that nothing it does reaches the rest of the panel.
import { LineSplitter } from "../input/lines.ts";
import { POLLIN, read, waitFor, write } from "../system/descriptors.ts";
import { attempt, OsdError } from "../system/error.ts";
import { after, type Cancel, onReadable } from "../system/loop.ts";
import { Child } from "../system/spawn.ts";

/** The pause after each read. A program that floods then fills its pipe and blocks, which costs no CPU. */
const READ_PAUSE_MS = 20;
const chunk = Buffer.allocUnsafeSlow(65536);

/** `drain` reads what is waiting in the pipe now. */
function readSlowly(fd: number, onBytes: (bytes: Buffer) => void): { drain(): void; stop: Cancel } {
  let cancel: Cancel;
  const readChunk = (): boolean => {
    const count = read(fd, chunk);
    if (count > 0) onBytes(chunk.subarray(0, count));
    return count > 0;
  };
  const listen = (): void => {
    cancel = onReadable(fd, () => {
      cancel();
      if (readChunk()) cancel = after(READ_PAUSE_MS, listen);
    });
  };
  listen();
  return { drain: () => void (waitFor(fd, POLLIN, 0) && readChunk()), stop: () => cancel() };
}

export interface RunOptions {
  /** With one, it is ended after so many ms; without, it is left running and can be written to. */
  timeout?: number;
  /** The bytes are valid only during the call. */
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
  const errorLines = new LineSplitter({ keepLast: 2, maxBytes: 200 });
  let lastError = "";
  const keepLastError = (lines: string[]): void => {
    lastError = lines.findLast((line) => line.trim()) ?? lastError;
  };
  const readers = [
    readSlowly(child.stdout, onOutput),
    readSlowly(child.stderr, (bytes) => keepLastError(errorLines.push(bytes))),
  ];
  let running = true;
  const stop = (): void => {
    if (!running) return;
    running = false;
    for (const cancel of [stopWaiting, stopTimer, ...readers.map((reader) => reader.stop)]) cancel?.();
    child.end();
  };
  const finish = (failure: string | undefined): void => {
    for (const reader of readers) reader.drain();
    keepLastError(errorLines.end());
    stop();
    onEnd(failure && `${argv[0]} ${failure}${lastError && `: ${lastError}`}`);
  };
  const stopWaiting = child.onExit((status) => finish(status ? `ended with status ${status}` : undefined));
  const stopTimer =
    timeout === undefined ? undefined : after(timeout, () => finish(`was ended after ${timeout / 1000} s`));
  return { send: (text) => void (running && write(child.stdin, text, 0)), stop };
}
