// The keys of brt's presets: barrette's `process` and `commands`, and our `controls`.

import type { Node, Position } from "../formats/tree.ts";
import { LIMIT, STEP } from "../input/ranges.ts";
import { expandPath } from "../system/paths.ts";
import { flag, lacks, listOf, milliseconds, number, oneOf, type Reader, record, text, Unfit, words } from "./read.ts";

/** A regex, and where it was written: a user's runs on an engine that takes linear time. */
export interface Pattern extends Position {
  source: string;
}

export interface ProcessSettings {
  command?: string;
  args: string[];
  fifoPath?: string;
  fifoMode: number;
  lockPath?: string;
}

/** What a press does: run a command of its own, or work a control. */
export interface Preset extends Position {
  name: string;
  description?: string;
  command?: string;
  args: string[];
  /** A second command, whose output is used in place of the first's. */
  read?: string[];
  regex?: Pattern;
  muted?: Pattern;
  /** Show the output as words, not as a value. */
  words?: boolean;
  control?: string;
  action: "up" | "down" | "toggle" | "show";
  step?: number;
  limit?: number;
  /** Milliseconds to let the state settle before it is read. */
  delay: number;
  timeout?: number;
  icon?: string;
  style?: string;
}

/** One way to read and set a control's level. */
export interface Backend {
  name: string;
  get?: string[];
  /** The level is the highest of its matches. A second group is the raw maximum. */
  regex?: Pattern;
  /** What the matched number is at 100 %. */
  full: number;
  getMuted?: string[];
  muted?: Pattern;
  set?: string[];
  /** Used in place of `set` when channels differ, to keep their balance. */
  shift?: string[];
  toggle?: string[];
  /** It takes per cent but moves in larger steps, so a small change may do nothing. */
  coarse?: boolean;
  /** Device folders under sysfs, with `*` for any text, that are read and written in place of commands. */
  sysfs?: string;
}

export interface EventSource {
  command: string[];
  regex?: Pattern;
}

/** A level that can be read, stepped and muted, through the first of its back ends that works. */
export interface Control {
  name: string;
  icon?: string;
  /** Never go down to nothing. */
  keepLit?: boolean;
  /** Words to show in place of a bar: for off, then for on. */
  labels?: string[];
  step?: number;
  limit?: number;
  backends: Backend[];
  events: EventSource[];
}

const pattern = (node: Node): Pattern => ({ source: text(node), file: node.file, line: node.line });
const path = (node: Node): string => expandPath(text(node));
export const step: (node: Node) => number = number(...STEP);
export const limit: (node: Node) => number = number(...LIMIT);

function argv(node: Node): string[] {
  const list = words(node);
  if (list.length === 0) throw new Unfit("a program and its arguments");
  return list;
}

/** `0o600`, and also `0600` and `"600"`, which people mean as octal. */
function fileMode(node: Node): number {
  const digits =
    node.kind === "string"
      ? node.value
      : node.kind === "integer" && /^0\d|^[67]\d\d$/.test(node.literal ?? `${node.value}`)
        ? `${node.value}`
        : undefined;
  const mode =
    digits === undefined
      ? node.kind === "integer"
        ? Number(node.value)
        : -1
      : Number(`0o${digits.replace(/^0o/, "")}`);
  if (mode >= 0 && mode <= 0o777) return mode;
  throw new Unfit("permissions such as 0o600");
}

export const NO_PROCESS: ProcessSettings = { args: [], fifoMode: 0o600 };

export const readProcess: Reader<ProcessSettings> = record<ProcessSettings>({
  command: text,
  args: words,
  fifoPath: path,
  fifoMode: fileMode,
  lockPath: path,
});

export const readPresets: Reader<Preset[]> = listOf(
  record<Preset>({
    name: text,
    description: text,
    command: text,
    args: words,
    read: argv,
    regex: pattern,
    muted: pattern,
    words: flag,
    control: text,
    action: oneOf("up", "down", "toggle", "show"),
    step,
    limit,
    delay: milliseconds,
    timeout: milliseconds,
    icon: text,
    style: text,
  }),
  { name: "", file: "", line: 0, args: [], action: "show", delay: 0 },
  (preset, node, problems) => {
    if (!preset.name) return lacks(problems, node, "a name");
    return preset.command || preset.control
      ? { ...preset, file: node.file, line: node.line }
      : lacks(problems, node, "a command or a control");
  },
);

const backends = listOf(
  record<Backend>({
    name: text,
    get: argv,
    regex: pattern,
    full: number(0.001, 1e9),
    getMuted: argv,
    muted: pattern,
    set: argv,
    shift: argv,
    toggle: argv,
    coarse: flag,
    sysfs: text,
  }),
  { name: "", full: 100 },
  (backend, node, problems) =>
    backend.get || backend.sysfs
      ? { ...backend, name: backend.name || (backend.get?.[0] ?? "sysfs") }
      : lacks(problems, node, "get or sysfs"),
);

const events = listOf(
  record<EventSource>({ command: argv, regex: pattern }),
  { command: [] },
  (source, node, problems) => (source.command.length ? source : lacks(problems, node, "a command")),
);

export const readControls: Reader<Control[]> = listOf(
  record<Control>({ name: text, icon: text, keepLit: flag, labels: words, step, limit, backends, events }),
  { name: "", backends: [], events: [] },
  (control, node, problems) => (control.name ? control : lacks(problems, node, "a name")),
);
