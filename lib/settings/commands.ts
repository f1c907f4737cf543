// The keys of brt's presets: barrette's `process` and `commands`, and our `controls`.

import { asSaved } from "../formats/source.ts";
import type { Node, Position } from "../formats/tree.ts";
import { EXPONENT, LEVEL, STEP } from "../input/ranges.ts";
import { expandPath } from "../system/paths.ts";
import {
  flag,
  lacks,
  listOf,
  milliseconds,
  number,
  oneOf,
  programWords,
  type Reader,
  type Readers,
  record,
  text,
  Unfit,
  word,
  words,
} from "./read.ts";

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

/** How a control moves. An option wins over a preset, a preset over its control, and that over the config's top level. */
export interface Tuning {
  /** Per cent. */
  step?: number;
  limit?: number;
  min?: number;
  /** The level to set. */
  to?: number;
  /** The raw level is the shown share to this power. */
  exponent?: number;
  /** Raising it unmutes it. */
  unmute?: boolean;
  device?: string;
  player?: string;
}

export const PLAYER_ACTIONS = ["play_pause", "play", "pause", "stop", "next", "previous"] as const;
const ACTIONS = [
  "up",
  "down",
  "set",
  "cycle",
  "toggle",
  "mute",
  "unmute",
  "show",
  "next_device",
  ...PLAYER_ACTIONS,
] as const;
export type Action = (typeof ACTIONS)[number];
export type PlayerAction = (typeof PLAYER_ACTIONS)[number];

/** Each is also the key that asks for it, whose value says which device. Without one, a back end runs commands. */
const BACKEND_KINDS = ["sysfs", "pulse", "ddcutil", "mpris", "playerctl"] as const;
export type BackendKind = (typeof BACKEND_KINDS)[number] | "command";

/** What a press does: run a command of its own, or work a control. */
export interface Preset extends Position, Tuning {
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
  action: Action;
  /** Milliseconds to let the state settle before it is read. */
  delay: number;
  timeout?: number;
  icon?: string;
  style?: string;
}

/** One way to read and set a control's level. */
export interface BackendSettings {
  name: string;
  kind: BackendKind;
  /** The value of the key that named the kind. */
  subject: string;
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
  /** For `{device}` where none is asked for: the best light of this sysfs pattern, or else this word. */
  lights?: string;
  defaultDevice?: string;
  /** If what `probe` prints matches `absent`, there is no real device, and nothing is changed. */
  probe?: string[];
  absent?: Pattern;
}

export interface EventSource {
  command: string[];
  regex?: Pattern;
}

/** A level that can be read, stepped and muted, through the first of its back ends that works. */
export interface Control extends Tuning {
  name: string;
  icon?: string;
  /** Never go down to nothing. */
  keepLit?: boolean;
  /** Words to show in place of a bar: for off, then for on. */
  labels?: string[];
  /** Its limit was set for it alone, on top of a built-in control, and so wins over the general one. */
  ownLimit?: boolean;
  /** What to say when there is no device. */
  missing?: string;
  backends: BackendSettings[];
  events: EventSource[];
}

const pattern = (node: Node): Pattern => ({ source: text(node), file: node.file, line: node.line });
const program = (node: Node): string => asSaved(node.file, text(node));
const path = (node: Node): string => expandPath(text(node));

export const TUNING_KEYS: Required<Readers<Tuning>> = {
  step: number(...STEP),
  limit: number(...LEVEL),
  min: number(...LEVEL),
  to: number(...LEVEL),
  exponent: number(...EXPONENT),
  unmute: flag,
  device: word,
  player: text,
};

function argv(node: Node): string[] {
  const list = programWords(node);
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
  command: program,
  args: programWords,
  fifoPath: path,
  fifoMode: fileMode,
  lockPath: path,
});

export const readPresets: Reader<Preset[]> = listOf(
  record<Preset>({
    name: text,
    description: text,
    command: program,
    args: programWords,
    read: argv,
    regex: pattern,
    muted: pattern,
    words: flag,
    control: text,
    action: oneOf(...ACTIONS),
    ...TUNING_KEYS,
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
  record<Omit<BackendSettings, "kind" | "subject"> & Partial<Record<BackendKind, string>>>({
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
    lights: text,
    defaultDevice: text,
    probe: argv,
    absent: pattern,
    ...Object.fromEntries(BACKEND_KINDS.map((kind) => [kind, text])),
  }),
  { name: "", full: 100 },
  (backend, node, problems): BackendSettings | undefined => {
    const kind = BACKEND_KINDS.find((each) => backend[each]);
    if (!kind && !backend.get) return lacks(problems, node, `get, or one of ${BACKEND_KINDS.join(", ")}`);
    if (kind === "pulse" && !/^(sink|source)$/i.test(backend.pulse ?? ""))
      return lacks(problems, node, 'pulse = "sink" or "source"');
    const name = backend.name || backend.get?.[0] || `${kind}`;
    return { ...backend, name, kind: kind ?? "command", subject: (kind && backend[kind]) ?? "" };
  },
);

const events = listOf(
  record<EventSource>({ command: argv, regex: pattern }),
  { command: [] },
  (source, node, problems) => (source.command.length ? source : lacks(problems, node, "a command")),
);

export const readControls: Reader<Control[]> = listOf(
  record<Control>({
    name: text,
    icon: text,
    keepLit: flag,
    labels: words,
    missing: text,
    ...TUNING_KEYS,
    backends,
    events,
  }),
  { name: "", backends: [], events: [] },
  (control, node, problems) => (control.name ? control : lacks(problems, node, "a name")),
);
