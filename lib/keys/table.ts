// The keys that `osd daemon --keys` binds: the usual ones, changed by the user's `[[keys]]`.
import { type Shortcut, sameShortcut } from "../input/shortcut.ts";
import type { KeySetting } from "../settings/read-keys.ts";

export interface Binding extends Shortcut {
  /** The words after `osd`. */
  words: string[];
  /** It acts again while the key is held. */
  repeat: boolean;
}

/** Each key's name, keysym and preset, and the key codes that Linux keyboards send for it. */
export const USUAL_KEYS: readonly (readonly [key: string, keysym: number, preset: string, ...keycodes: number[]])[] = [
  ["XF86AudioRaiseVolume", 0x1008ff13, "volume_up", 123],
  ["XF86AudioLowerVolume", 0x1008ff11, "volume_down", 122],
  ["XF86AudioMute", 0x1008ff12, "volume_mute", 121],
  ["XF86AudioMicMute", 0x1008ffb2, "mic_mute", 198, 256],
  ["XF86MonBrightnessUp", 0x1008ff02, "brightness_up", 233],
  ["XF86MonBrightnessDown", 0x1008ff03, "brightness_down", 232],
  ["XF86KbdBrightnessUp", 0x1008ff05, "keyboard_up", 238],
  ["XF86KbdBrightnessDown", 0x1008ff06, "keyboard_down", 237],
  ["XF86KbdLightOnOff", 0x1008ff04, "keyboard_cycle", 236],
  ["XF86AudioPlay", 0x1008ff14, "media_play_pause", 172, 208, 215],
  // Headsets send Play and Pause in turn from one button, whatever the player is doing.
  ["XF86AudioPause", 0x1008ff31, "media_play_pause", 209],
  ["XF86AudioStop", 0x1008ff15, "media_stop", 174],
  ["XF86AudioNext", 0x1008ff17, "media_next", 171],
  ["XF86AudioPrev", 0x1008ff16, "media_previous", 173],
];

export const usualKeyWithCode = (keycode: number): string | undefined =>
  USUAL_KEYS.find(([, , , ...keycodes]) => keycodes.includes(keycode))?.[0];

/** Of two entries for one key, the later wins. */
export function keyTable(settings: readonly KeySetting[] = []): Binding[] {
  const usual = USUAL_KEYS.map(([key, , preset]) => ({ key: { key, modifiers: 0 }, run: ["brt", preset] }));
  const entries: Pick<KeySetting, "key" | "run" | "repeat">[] = [...usual, ...settings];
  return entries
    .filter((entry) => entry.run.length > 0 && entry === entries.findLast(({ key }) => sameShortcut(key, entry.key)))
    .map(({ key, run, repeat }) => ({
      ...key,
      words: run,
      repeat: repeat ?? run.some((word) => /^\w+_(up|down)$/i.test(word)),
    }));
}
