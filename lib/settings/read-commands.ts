// The keys of brt's presets: barrette's `process` and `commands`, and our `controls`.

import { asSaved } from "../formats/source.ts";
import { isScalar, type Node } from "../formats/tree.ts";
import { EXPONENT, LEVEL, STEP } from "../input/ranges.ts";
import { expandPath } from "../system/paths.ts";
import {
  ACTIONS,
  BACKEND_KINDS,
  type BackendKind,
  type BackendSettings,
  type ControlSettings,
  type EventSource,
  type Pattern,
  type Preset,
  type ProcessSettings,
  type Tuning,
} from "./commands.ts";
import {
  flag,
  key,
  lacks,
  listOf,
  milliseconds,
  number,
  oneOf,
  programWords,
  type Reader,
  type Readers,
  record,
  spelt,
  text,
  Unfit,
  word,
  words,
} from "./read.ts";

const pattern = (node: Node): Pattern => ({ source: text(node), file: node.file, line: node.line });
const program = (node: Node): string => asSaved(node.file, text(node));
const path = (node: Node): string => expandPath(text(node));

/** As the option takes them: with commas between. */
function playerNames(node: Node): string {
  if (node.kind === "string") return node.value;
  if (isScalar(node) || node.kind === "group") throw new Unfit("a name or a list of names");
  return words(node).join(",");
}

export const TUNING_KEYS: Required<Readers<Tuning>> = {
  step: key(number(...STEP), "How far one press moves a level, in per cent", { default: "5" }),
  limit: key(number(...LEVEL), "Where up and set stop, in per cent", { default: "100" }),
  min: key(number(...LEVEL), "Where down and set stop, in per cent", { default: "0, and 1 for the screen" }),
  to: key(number(...LEVEL), "The level for the action set"),
  exponent: key(number(...EXPONENT), "The real level is the shown one to this power", { default: "1" }),
  unmute: key(flag, "Raising or setting the level unmutes it", { default: "false" }),
  device: key(word, "A name from osd brt --devices, or all, playing or active"),
  player: key(playerNames, "The media players to use, in order of preference; * is any other"),
  ignorePlayer: key(playerNames, "Media players that get no key unless player names them"),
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
  command: key(program, "The bar to start when nothing reads the FIFO"),
  args: key(programWords, "Its arguments"),
  fifoPath: key(path, "The FIFO that presses write to", { default: '"/tmp/barrette_fifo" with a command' }),
  fifoMode: key(fileMode, "The permissions of a new FIFO", { default: "0o600" }),
  lockPath: key(path, "Presses wait while a script holds flock on this file", { default: "beside the FIFO" }),
});

export const readPresets: Reader<Preset[]> = listOf(
  record<Preset>({
    name: key(text, "What osd brt takes"),
    description: key(text, "What osd brt --list says"),
    command: key(program, "The program to run, with no shell"),
    args: key(programWords, "Its arguments"),
    read: key(argv, "A second command, whose output is shown in place of the first's"),
    regex: key(pattern, "Finds the value: its first group, or the whole match", { default: "the first percentage" }),
    muted: key(pattern, "A regex that chooses the alternate colours when the output matches"),
    words: key(flag, "Show the output as words", { default: "false" }),
    control: key(text, "The control to work, in place of a command"),
    action: key(oneOf(...ACTIONS), "What to do with the control"),
    ...TUNING_KEYS,
    delay: key(milliseconds, "Milliseconds to wait before the value is read"),
    timeout: key(milliseconds, "Milliseconds that a program may take", { default: "5000" }),
    icon: key(text, "The icon on the card"),
    style: key(text, "The style of the card"),
  }),
  { name: "", file: "", line: 0, args: [], action: "show", delay: 0 },
  (preset, node, problems) => {
    if (!preset.name) return lacks(problems, node, "a name");
    return preset.command || preset.control
      ? { ...preset, file: node.file, line: node.line }
      : lacks(problems, node, "a command or a control");
  },
);

const KIND_NAMES = Object.keys(BACKEND_KINDS) as (keyof typeof BACKEND_KINDS)[];

const backends = listOf(
  record<Omit<BackendSettings, "kind" | "subject"> & Partial<Record<BackendKind, string>>>({
    name: key(text, "What messages call it", { default: "its program or its kind" }),
    get: key(argv, "The command that prints the level"),
    regex: key(pattern, "Finds the level; a second group is the raw maximum"),
    full: key(number(0.001, 1e9), "The number that means 100 %"),
    getMuted: key(argv, "The command that prints whether it is muted", { default: "get" }),
    muted: key(pattern, "A regex that matches while it is muted"),
    set: key(argv, "The command that sets the level, with {value} in per cent or {raw}"),
    shift: key(argv, "Used in place of set when channels differ, with {sign} and {amount}"),
    toggle: key(argv, "The command that mutes or unmutes"),
    coarse: key(flag, "It moves in steps larger than 1 %, so ask for more until it moves", { default: "false" }),
    lights: key(text, "A sysfs pattern, whose best light is {device} when none is asked for"),
    defaultDevice: key(text, "What {device} is when none is asked for"),
    probe: key(argv, "A command that describes the device"),
    absent: key(pattern, "A regex on the output of probe: there is no real device"),
    ignoresMute: key(pattern, "A regex on the output of probe: muting the device would not silence it"),
    ...Object.fromEntries(KIND_NAMES.map((kind) => [kind, key(text, BACKEND_KINDS[kind].help)])),
  }),
  { name: "", full: 100 },
  (backend, node, problems): BackendSettings | undefined => {
    const kind = KIND_NAMES.find((each) => backend[each]);
    if (!kind && !backend.get) return lacks(problems, node, `get, or one of ${KIND_NAMES.map(spelt).join(", ")}`);
    if (kind === "pulse" && !/^(sink|source|balance)$/i.test(backend.pulse ?? ""))
      return lacks(problems, node, 'pulse = "sink", "source" or "balance"');
    const name = backend.name || backend.get?.[0] || spelt(`${kind}`);
    return { ...backend, name, kind: kind ?? "command", subject: (kind && backend[kind]) ?? "" };
  },
);

const events = listOf(
  record<EventSource>({
    command: key(argv, "A program that keeps running, and prints when the level may have changed"),
    regex: key(pattern, "Only lines that match it count"),
  }),
  { command: [] },
  (source, node, problems) => (source.command.length ? source : lacks(problems, node, "a command")),
);

export const readControls: Reader<ControlSettings[]> = listOf(
  record<ControlSettings>({
    name: key(text, "Its name, which also starts the names of its presets"),
    icon: key(text, "The icon on the card"),
    keepLit: key(flag, "Never go down to nothing", { default: "false" }),
    readOnly: key(flag, "It can be shown, and not changed", { default: "false" }),
    labels: key(words, "Words for off and for on, shown in place of a bar"),
    missing: key(text, "What to say when there is no device"),
    ...TUNING_KEYS,
    backends: key(backends, "Ways to read and set it; the first that works is used"),
    events: key(events, "Programs that report its changes"),
  }),
  { name: "", backends: [], events: [] },
  (control, node, problems) => (control.name ? control : lacks(problems, node, "a name")),
);
