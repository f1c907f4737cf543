// The keys of brt's presets: barrette's `process` and `commands`, and our `controls`.

import { asSaved } from "../formats/source.ts";
import type { Node } from "../formats/tree.ts";
import { EXPONENT, LEVEL, STEP } from "../input/ranges.ts";
import { expandPath } from "../system/paths.ts";
import {
  ACTIONS,
  BACKEND_KINDS,
  type BackendKind,
  type BackendSettings,
  type Control,
  type EventSource,
  type Pattern,
  type Preset,
  type ProcessSettings,
  type Tuning,
} from "./commands.ts";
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
