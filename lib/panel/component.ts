// What a kind of component is to the panel, and the keys that several kinds share.
import type { Controls, SettingsSource } from "../controls/controls.ts";
import type { Monitor } from "../display/display.ts";
import { isScalar, type Node } from "../formats/tree.ts";
import { MILLISECONDS } from "../input/ranges.ts";
import type { Box } from "../render/box.ts";
import type { Color } from "../render/color.ts";
import type { Tuning } from "../settings/commands.ts";
import { color, key, parsed, programWords, type Reader, type Readers, record, Unfit } from "../settings/read.ts";
import { icon } from "../settings/style.ts";
import type { OsdError, Warn } from "../system/error.ts";
import type { Cancel } from "../system/loop.ts";
import { expandPath } from "../system/paths.ts";
import type { Cell } from "../widgets/status-style.ts";

/** X11's numbers, which the i3bar protocol uses too. 6 and 7 are the sideways wheel, 8 and 9 back and forward. */
export const BUTTON = { left: 1, middle: 2, right: 3, up: 4, down: 5 } as const;

export interface Click {
  button: number;
  /** X11's mask. */
  modifiers: number;
  monitor: Monitor;
  /** From the monitor's corner. */
  x: number;
  y: number;
  /** The cell that was hit. */
  box: Box;
}

export interface LiveCell extends Cell {
  /** A failure, thrown or in the promise that it returns, is reported. */
  onClick?(click: Click): unknown;
}

/** A component's cells on one monitor. With no cells it takes no room. The panel keeps the result for reuse. */
export type Content = (monitor: Monitor, foreground: Color) => LiveCell[];

/** What the components share with the rest of the process. */
export interface Shared {
  controls: Controls;
  settings: SettingsSource;
  /** Does in this process what `osd brt PRESET` does. */
  press(preset: string, tuning: Tuning): Promise<void>;
}

/** What a running component may ask of its panel. */
export interface ComponentHost {
  /** Its `name` in the file, in lower case. */
  name: string;
  /** The X display's name; undefined on Wayland. */
  x11: string | undefined;
  shared: Shared;
  warn: Warn;
  /** Replaces what the component shows. A picture for a file waits until every component has called this. */
  show(content: Content): void;
  /** Says why this desktop has nothing for the component to show. */
  unavailable(error: OsdError): void;
  /** Calls back at each multiple of `period` ms, on a timer that the components share. */
  every(period: number, callback: () => void): Cancel;
  /** Calls back for `osd panel --refresh`, and when the program of one of the component's clicks has ended. */
  onRefresh(callback: () => void): void;
}

/** Something that a component needs and this machine does not have. */
export interface Lack {
  missing: string;
  fix?: string;
}

export interface Kind<Options, Code = undefined> {
  /** One sentence for the man page. */
  help: string;
  keys: Readers<Options>;
  defaults: Options;
  /** The key that an entry must have. */
  needs?: keyof Options & string;
  /** Loads code that a panel without this component should not pay for. `start` gets the result. */
  load?(): Promise<Code>;
  start(options: Options, host: ComponentHost, code: Code): Cancel;
  /** For `osd doctor`. */
  diagnose?(options: Options): Lack | undefined | Promise<Lack | undefined>;
}

/** The module that a kind's `load` gives. */
export type Loaded<Load extends () => Promise<unknown>> = Awaited<ReturnType<Load>>;

/** The strength of the foreground for something that is not in use, such as an empty workspace. */
export const FAINT = 0.4;

/** A program and its arguments. Only `~` is expanded, since `$` may be meant for the program. */
export function commandWords(node: Node): string[] {
  const argv = isScalar(node) ? [] : programWords(node);
  if (!argv[0]) throw new Unfit("a list of words, such as [date, +%R], since no shell runs");
  return argv.map((each) => (each.startsWith("~/") ? expandPath("~") + each.slice(1) : each));
}

/** Anything shorter was meant as seconds. */
const SHORTEST_MS = 100;

export const interval: (node: Node) => number = parsed(
  (text) => (Number(text) >= SHORTEST_MS && Number(text) <= MILLISECONDS[1] ? Math.trunc(Number(text)) : undefined),
  `a number of milliseconds, from ${SHORTEST_MS}`,
);

export interface Colors {
  foreground?: Color;
  background?: Color;
}

export const colors: Reader<Colors> = record<Colors>({
  foreground: key(color, "The colour of the text"),
  background: key(color, "The colour of the pill behind it"),
});

/** `choice` is the value of an `icon` key, and `usual` the icon that `auto` stands for. */
export function iconFor(choice: string, usual?: string, level: number = 1, alternate: boolean = false): Cell["icon"] {
  const name = choice === "auto" ? usual : choice;
  return name === undefined || name === "none" ? undefined : { name, level, alternate };
}

export const ICON_KEY: typeof icon = key(icon, "Another icon, an image file, or none");

/** For a component that has no icon of its own. */
export const FIXED_ICON_KEY: (node: Node) => Cell["icon"] = key(
  (node: Node) => iconFor(icon(node)),
  "An icon or an image file before the text",
);
