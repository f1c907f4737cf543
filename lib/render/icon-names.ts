// The names that icon themes and other on-screen displays use for things that we have an icon of.

/** Keyed by our icon's name. Each pattern must match a whole name, in lower case with `_` for `-`. */
const ALIASES: Record<string, string> = {
  volume_muted: "(audio|sink)_volume_(muted|off)",
  volume_low: "(audio|sink)_volume_low",
  volume_medium: "(audio|sink)_volume_medium",
  volume_high: "(audio|sink)_volume_(high|overamplified)",
  speaker: "audio_speakers",
  headphones: "audio_headphones",
  mic_muted: "(microphone_sensitivity|source_volume)_muted|microphone_disabled",
  mic: "(microphone_sensitivity|source_volume)_(low|medium|high)|audio_input_microphone",
  brightness: "display_brightness(_(off|low|medium|high|full))?",
  keyboard: "keyboard_brightness(_(off|low|medium|high))?",
  battery_low: "battery_(low|caution)",
  battery_empty: "battery_empty",
  play: "media_playback_start",
  pause: "media_playback_pause",
  stop: "media_playback_stop",
  next: "media_skip_forward",
  previous: "media_skip_backward",
  caps_lock: "caps_lock",
  num_lock: "num_lock",
  scroll_lock: "scroll_lock",
  info: "dialog_information",
  warning: "dialog_warning",
};

export function ownNameFor(key: string): string | undefined {
  if (!key.includes("_")) return undefined;
  const bare = key.replace(/^notification_|_symbolic$/g, "");
  return Object.entries(ALIASES).find(([, pattern]) => new RegExp(`^(${pattern})$`).test(bare))?.[0];
}
