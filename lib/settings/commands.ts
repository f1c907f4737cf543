// What presets and controls are. A press with no config loads this and none of the readers.
import type { Position } from "../formats/tree.ts";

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

export const NO_PROCESS: ProcessSettings = { args: [], fifoMode: 0o600 };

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
  /** Names with commas between, in order of preference. */
  player?: string;
  ignorePlayer?: string;
}

export const PLAYER_ACTIONS = ["play_pause", "play", "pause", "stop", "next", "previous"] as const;
export const ACTIONS = [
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

export interface BackendKindInfo {
  /** In lib/controls/backends/, without its ending. */
  file: string;
  /** What the key's value means. */
  help: string;
  /** It has a level that can be set. */
  level?: boolean;
}

/** Each is also the key that asks for it, whose value says which device. Without one, a back end runs commands. */
export const BACKEND_KINDS = {
  sysfs: { file: "sysfs", level: true, help: "A light's folder under /sys, with * for any text" },
  pulse: { file: "pulse", level: true, help: "sink, source or balance, on PulseAudio or PipeWire" },
  ddcutil: { file: "ddcutil", level: true, help: "A monitor's feature; 10 is its brightness" },
  mpris: { file: "mpris", help: "A media player's name, or *" },
  mprisVolume: { file: "mpris", level: true, help: "The same, for the player's own volume" },
  playerctl: { file: "playerctl", help: "A media player's name, or *, through playerctl" },
  xkb: { file: "xkb", help: "caps or num: a lock key on X11" },
  layout: { file: "layout", help: "* for the keyboard layout" },
  powerProfiles: { file: "power-profiles", help: "* for the profile of power-profiles-daemon" },
  battery: { file: "battery", help: "* for the machine's batteries" },
} satisfies Record<string, BackendKindInfo>;
export type BackendKind = keyof typeof BACKEND_KINDS | "command";

export const kindInfo = (kind: BackendKind): Omit<BackendKindInfo, "help"> =>
  kind === "command" ? { file: "command" } : BACKEND_KINDS[kind];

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
  /** If it matches this, muting the device would not silence it. */
  ignoresMute?: Pattern;
}

export interface EventSource {
  command: string[];
  regex?: Pattern;
}

/** A level that can be read, stepped and muted, through the first of its back ends that works. */
export interface ControlSettings extends Tuning {
  name: string;
  icon?: string;
  /** Never go down to nothing. */
  keepLit?: boolean;
  /** It only mirrors something else, as the light of Caps Lock does. */
  readOnly?: boolean;
  /** Words to show in place of a bar: for off, then for on. */
  labels?: string[];
  /** Its limit was set for it alone, on top of a built-in control, and so wins over the general one. */
  ownLimit?: boolean;
  /** What to say when there is no device. */
  missing?: string;
  backends: BackendSettings[];
  events: EventSource[];
}

/** All that a key press needs of the settings. */
export interface PressSettings extends Omit<Tuning, "to" | "device"> {
  process?: ProcessSettings;
  feedback?: boolean;
  commands: Preset[];
  controls: ControlSettings[];
}
