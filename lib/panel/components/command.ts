import { flag } from "../../settings/read.ts";
import { baseName } from "../../system/files.ts";
import { after, type Cancel } from "../../system/loop.ts";
import { onTick } from "../../system/wall-clock.ts";
import { CARD } from "../../widgets/status-style.ts";
import { commandWords, type Host, iconOf, type Kind, type LiveCell, span } from "../component.ts";
import { Output } from "../output.ts";
import { type Run, runProgram } from "../program.ts";
import { wordsOf } from "../words.ts";

interface Options {
  command: string[];
  interval?: number;
  timeout?: number;
  markup: boolean;
  icon?: LiveCell["icon"];
}

const LEAST_TIMEOUT_MS = 10_000;
const RESTART_MS = { first: 1000, most: 60_000 };

function show({ icon }: Options, host: Host, cells: LiveCell[]): void {
  const shown = cells.map((cell, index) => (index === 0 ? { icon, ...cell } : cell));
  host.show(() => shown);
}

function showFailure(options: Options, host: Host, failure: string): void {
  host.warn(wordsOf(failure).text);
  const icon = { name: "warning", level: 1, alternate: false };
  show(options, host, [{ ...wordsOf(baseName(options.command[0] ?? "")), icon, color: CARD.alert }]);
}

function begin(
  { command, markup }: Options,
  host: Host,
  timeout: number | undefined,
  onCells: (cells: LiveCell[]) => void,
  onEnd: (failure: string | undefined, output: Output) => void,
): Run {
  const warn = (message: string): void => host.warn(`${command[0]}: ${message}`);
  const output = new Output({ markup, warn, onCells, send: (text) => run.send(text) });
  const run = runProgram(command, {
    timeout,
    onOutput: (bytes) => output.push(bytes),
    onEnd(failure) {
      output.end();
      onEnd(failure, output);
    },
  });
  return run;
}

/** A turn that comes while the last run goes on is skipped. */
function repeat(options: Options, host: Host, interval: number): Cancel {
  const { timeout = Math.max(interval, LEAST_TIMEOUT_MS) } = options;
  let run: Run | undefined;
  const turn = (): void => {
    let newest: LiveCell[] = [];
    const keep = (cells: LiveCell[]): void => {
      newest = cells;
    };
    run ??= begin(options, host, timeout, keep, (failure) => {
      run = undefined;
      // Programs such as grep answer and fail at once.
      if (failure && newest.length === 0) showFailure(options, host, failure);
      else show(options, host, newest);
    });
  };
  const stopTicks = onTick(interval, turn);
  turn();
  return () => {
    stopTicks();
    run?.stop();
  };
}

/** A program that has said its line and succeeded is done. One that dies is started again, ever more slowly. */
function keepRunning(options: Options, host: Host): Cancel {
  let stop: Cancel;
  const start = (delay: number): void => {
    const started = performance.now();
    const onCells = (cells: LiveCell[]): void => show(options, host, cells);
    stop = begin(options, host, undefined, onCells, (failure, output) => {
      if (!failure && !output.scanner) return;
      showFailure(options, host, failure ?? `${options.command[0]} has ended`);
      const wait = performance.now() - started > RESTART_MS.most ? RESTART_MS.first : delay;
      stop = after(wait, () => start(Math.min(2 * wait, RESTART_MS.most)));
    }).stop;
  };
  start(RESTART_MS.first);
  return () => stop();
}

export const command: Kind<Options> = {
  keys: { command: commandWords, interval: span, timeout: span, markup: flag, icon: iconOf },
  defaults: { command: [], markup: false },
  needs: "command",
  start: (options, host) => (options.interval ? repeat(options, host, options.interval) : keepRunning(options, host)),
};
