import { cleanText } from "../input/clean.ts";
import type { Reading } from "../input/values.ts";
import type { ControlSettings } from "../settings/commands.ts";
import type { State } from "./backend.ts";
import { percentOf, type Scale } from "./steps.ts";

/** Keeps a line of words short enough to pass through a FIFO whole. */
const MAX_LABEL_CHARACTERS = 500;
const STATUS_ICONS = { playing: "play", paused: "pause", stopped: "stop" } as const;
const STATUS_WORDS = { playing: "Playing", paused: "Paused", stopped: "Stopped" } as const;

/** Joins lines of untrusted text into one label. */
export function labelFrom(text: string): string {
  return cleanText(text.slice(0, MAX_LABEL_CHARACTERS))
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean)
    .join(" – ");
}

export interface ReadingOptions extends Scale {
  style?: string;
  icon?: string;
  /** Say which device it is. */
  naming?: boolean;
}

/** What the card shows for a state. */
export function readingOf(control: ControlSettings, state: State, options: ReadingOptions = {}): Reading {
  const { track, device, choice, charge } = state;
  const stateIcon = track ? STATUS_ICONS[track.status] : charge?.plugged ? "battery_charging" : choice?.icon;
  const icon = options.icon ?? stateIcon ?? control.icon;
  const names = [options.style, icon].filter((name) => name !== undefined);
  if (track) {
    const words = labelFrom(track.words.join("\n")) || STATUS_WORDS[track.status];
    const label = options.naming && device ? `${device.description}: ${words}` : words;
    return { value: undefined, alternate: false, names, label, cover: track.cover };
  }
  if (choice) return { value: undefined, alternate: false, names, label: labelFrom(choice.label) || control.name };
  const on = state.units > 0;
  if (control.labels) return { value: undefined, alternate: !on, names, label: control.labels[on ? 1 : 0] };
  const label = options.naming && device ? labelFrom(device.description) : undefined;
  return { value: percentOf(state, options), alternate: state.muted, names, label };
}
