import { MAX_PIXELS } from "../../render/geometry.ts";
import { key, type Reader, readValue, Unfit, whole } from "../../settings/read.ts";
import { baseName } from "../../system/files.ts";
import { after, type Cancel } from "../../system/loop.ts";
import { THEME } from "../../widgets/status-style.ts";
import { cellText } from "../cell-text.ts";
import {
  type Colors,
  type ComponentHost,
  colors,
  commandWords,
  FIXED_ICON_KEY,
  iconFor,
  interval,
  type Kind,
  type LiveCell,
} from "../component.ts";
import { formatKey, MARKUP_KEY } from "../format.ts";
import { ProgramOutput } from "../output.ts";
import { type Run, runProgram } from "../program.ts";
import { LINE_FIELDS, type LineStyle } from "../waybar-line.ts";

interface Options extends LineStyle {
  command: string[];
  interval?: number;
  timeout?: number;
}

const LEAST_TIMEOUT_MS = 10_000;
const RESTART_MS = { first: 1000, most: 60_000 };

const classes: Reader<Record<string, Colors>> = (node, _current, problems) => {
  if (node.kind !== "group") throw new Unfit("a group such as { paused: { foreground: grey } }");
  const entries = [...node.entries].map(([name, child]) => [
    name.toLowerCase(),
    readValue(colors, name, child, {}, problems),
  ]);
  return Object.fromEntries(entries);
};

function show({ icon }: Options, host: ComponentHost, cells: LiveCell[]): void {
  const shown = cells.map((cell, index) => (index === 0 ? { icon, ...cell } : cell));
  host.show(() => shown);
}

function showFailure(options: Options, host: ComponentHost, failure: string): void {
  host.warn(cellText(failure).text);
  const name = cellText(baseName(options.command[0] ?? ""));
  show(options, host, [{ ...name, icon: iconFor("auto", "warning"), color: THEME.warning }]);
}

function runOnce(
  options: Options,
  host: ComponentHost,
  timeout: number | undefined,
  onCells: (cells: LiveCell[]) => void,
  onEnd: (failure: string | undefined, output: ProgramOutput) => void,
): Run {
  const warn = (message: string): void => host.warn(`${options.command[0]}: ${message}`);
  const output = new ProgramOutput({ style: options, warn, onCells, send: (text) => run.send(text) });
  const run = runProgram(options.command, {
    timeout,
    onOutput: (bytes) => output.push(bytes),
    onEnd(failure) {
      output.end();
      onEnd(failure, output);
    },
  });
  return run;
}

/** A tick during a run is skipped. A refresh during one waits for its end, since that run may show the old state. */
function repeat(options: Options, host: ComponentHost, period: number): Cancel {
  const { timeout = Math.max(period, LEAST_TIMEOUT_MS) } = options;
  let run: Run | undefined;
  let stale = false;
  const start = (): void => {
    if (run) return;
    let newest: LiveCell[] = [];
    const keep = (cells: LiveCell[]): void => {
      newest = cells;
    };
    stale = false;
    run = runOnce(options, host, timeout, keep, (failure) => {
      run = undefined;
      // Programs such as grep print an answer and still exit with a failure.
      if (failure && newest.length === 0) showFailure(options, host, failure);
      else show(options, host, newest);
      if (stale) start();
    });
  };
  const stopTicks = host.every(period, start);
  host.onRefresh(() => {
    stale = true;
    start();
  });
  start();
  return () => {
    stopTicks();
    run?.stop();
  };
}

/**
 * A program that prints its line and succeeds runs again only on a refresh. One that dies is restarted, with a delay
 * that doubles. A refresh does not interrupt one that still runs.
 */
function keepRunning(options: Options, host: ComponentHost): Cancel {
  let run: Run | undefined;
  let cancelRestart: Cancel | undefined;
  let stale = false;
  const start = (delay: number = RESTART_MS.first): void => {
    const started = performance.now();
    let printed = false;
    const onCells = (cells: LiveCell[]): void => {
      printed = true;
      show(options, host, cells);
    };
    cancelRestart?.();
    stale = false;
    run = runOnce(options, host, undefined, onCells, (failure, output) => {
      run = undefined;
      if (failure || output.scanner) {
        showFailure(options, host, failure ?? `${options.command[0]} has ended`);
        const wait = performance.now() - started > RESTART_MS.most ? RESTART_MS.first : delay;
        cancelRestart = after(wait, () => start(Math.min(2 * wait, RESTART_MS.most)));
        return;
      }
      if (!printed) show(options, host, []);
      if (stale) start();
    });
  };
  host.onRefresh(() => {
    stale = true;
    if (!run) start();
  });
  start();
  return () => {
    cancelRestart?.();
    run?.stop();
  };
}

export const command: Kind<Options> = {
  help: "A program's output: its newest line, a JSON line for Waybar, or the blocks of the i3bar protocol",
  keys: {
    command: key(commandWords, "The program and its arguments"),
    interval: key(interval, "The time between two runs. Without it the program runs once, and is left running"),
    timeout: key(interval, "The time after which a run is ended", { default: "the interval, and at least 10000" }),
    format: formatKey(LINE_FIELDS),
    markup: MARKUP_KEY,
    icon: FIXED_ICON_KEY,
    track: key(whole(0, MAX_PIXELS), "The length in pixels of a bar beside the icon, for a JSON line's percentage"),
    classes: key(classes, "A foreground and a background for each class of a JSON line, by its name"),
  },
  defaults: { command: [], markup: false, track: 0, classes: {} },
  needs: "command",
  start: (options, host) => (options.interval ? repeat(options, host, options.interval) : keepRunning(options, host)),
};
