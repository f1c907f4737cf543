// Merges the tuning of the options, a preset, its control and the config.
import type { ControlSettings, Tuning } from "../settings/commands.ts";
import { formatPlayerList } from "./player-list.ts";

const DEFAULT_STEP = 5;

/** Whether the control has a track in place of a level. */
export const isPlayer = ({ backends }: ControlSettings): boolean =>
  backends.some(({ kind }) => kind === "mpris" || kind === "playerctl");

/** Whether the control's devices are media players, which `player` chooses. */
export const takesPlayer = (control: ControlSettings): boolean =>
  isPlayer(control) || control.backends.some(({ kind }) => kind === "mprisVolume");

/** `general` is the config's top level, and `asked` holds what wins over the control, best first. */
export function tuningFor(
  control: ControlSettings,
  general: Tuning,
  ...asked: Tuning[]
): Tuning & { step: number; limit: number } {
  const pick = <Key extends keyof Tuning>(key: Key, from: Tuning[] = [...asked, control]): Tuning[Key] =>
    from.map((each) => each[key]).find((value) => value !== undefined);
  // The config's `min` and `exponent` are for the screen, and its `unmute` must never unmute a microphone.
  const screen = control.name === "brightness" ? general : {};
  return {
    step: pick("step") ?? general.step ?? DEFAULT_STEP,
    // Only a control with a limit of its own, such as a volume, can go past 100.
    limit:
      control.limit === undefined
        ? Math.min(100, pick("limit") ?? 100)
        : (pick("limit", asked) ?? (control.ownLimit ? undefined : general.limit) ?? control.limit),
    min: pick("min") ?? screen.min,
    exponent: pick("exponent") ?? screen.exponent,
    to: pick("to"),
    unmute: pick("unmute") ?? (control.name === "volume" ? general.unmute : undefined),
    device: takesPlayer(control) ? undefined : pick("device"),
    player: takesPlayer(control)
      ? formatPlayerList(pick("player") ?? general.player, pick("ignorePlayer") ?? general.ignorePlayer)
      : undefined,
  };
}
