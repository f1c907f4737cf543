// What a kind of component is to the panel.
import type { Monitor } from "../display/display.ts";
import { isScalar, type Node } from "../formats/tree.ts";
import type { Host as ServiceHost } from "../host/service.ts";
import { MILLISECONDS } from "../input/ranges.ts";
import type { Box } from "../render/box.ts";
import type { Color } from "../render/color.ts";
import { parsed, programWords, type Readers, Unfit } from "../settings/read.ts";
import { icon } from "../settings/style.ts";
import { attempt, OsdError, type Warn } from "../system/error.ts";
import type { Cancel } from "../system/loop.ts";
import { expandPath } from "../system/paths.ts";
import { startDetached } from "../system/spawn.ts";
import type { Cell } from "../widgets/status-style.ts";

/** X's numbers, which the i3bar protocol uses too. */
export const BUTTON = { left: 1, middle: 2, right: 3, up: 4, down: 5 } as const;

export interface Click {
  button: number;
  monitor: Monitor;
  /** From the monitor's corner. */
  x: number;
  y: number;
  /** The cell that was hit. */
  box: Box;
}

export interface LiveCell extends Cell {
  onClick?(click: Click): void;
}

/** A component's cells on one monitor. None take no room. */
export type Content = (monitor: Monitor, foreground: Color) => LiveCell[];

/** What the components share with the rest of the process. */
export type Shared = Pick<ServiceHost, "controls" | "settings">;

export interface Host {
  /** The `name` that chose it. */
  name: string;
  /** Replaces what the component shows. A picture for a file waits until every component has called this. */
  show(content: Content): void;
  warn: Warn;
  /** The X display's name; nothing on Wayland. */
  x11: string | undefined;
  shared: Shared;
}

export interface Kind<Options> {
  keys: Readers<Options>;
  defaults: Options;
  /** The key that it is nothing without. */
  needs?: keyof Options & string;
  /** A failure that it throws is reported, and the component stays empty. */
  start(options: Options, host: Host): Cancel;
}

/** The strengths of the foreground, as the card has them. */
export const DIM = 0.68;
export const FAINT = 0.4;

/** A program and its arguments. Only `~` is expanded, since `$` may be meant for the program. */
export function commandWords(node: Node): string[] {
  const argv = isScalar(node) ? [] : programWords(node);
  if (!argv[0]) throw new Unfit("a list of words, such as [date, +%R], since no shell runs");
  return argv.map((each) => (each.startsWith("~/") ? expandPath("~") + each.slice(1) : each));
}

/** Anything shorter was meant as seconds. */
const SHORTEST_MS = 100;

export const span: (node: Node) => number = parsed(
  (text) => (Number(text) >= SHORTEST_MS && Number(text) <= MILLISECONDS[1] ? Math.trunc(Number(text)) : undefined),
  `a number of milliseconds, from ${SHORTEST_MS}`,
);

export function iconOf(node: Node): Cell["icon"] {
  const name = icon(node);
  return name === "none" || name === "auto" ? undefined : { name, level: 1, alternate: false };
}

/** Starts a program that outlives the panel. */
export function launch(argv: readonly string[], warn: Warn, onEnd: () => void = () => undefined): void {
  const started = attempt(() => startDetached(argv));
  if (started instanceof OsdError) warn(started.message);
  else started.onExit(onEnd);
}
