import { isPlayer } from "../../controls/tuning.ts";
import { STEP } from "../../input/ranges.ts";
import type { Reading } from "../../input/values.ts";
import type { Color } from "../../render/color.ts";
import { faded } from "../../render/color.ts";
import { MAX_PIXELS } from "../../render/geometry.ts";
import type { Action, Control } from "../../settings/commands.ts";
import { number, whole, word } from "../../settings/read.ts";
import { icon } from "../../settings/style.ts";
import { OsdError } from "../../system/error.ts";
import { selfCommand } from "../../system/spawn.ts";
import { CARD } from "../../widgets/status-style.ts";
import { BUTTON, type Click, DIM, type Kind, type LiveCell, launch, span } from "../component.ts";
import { catalogue } from "../controls.ts";
import { wordsOf } from "../words.ts";

interface Options {
  icon: string;
  track: number;
  step?: number;
  device?: string;
  interval: number;
}

const deviceOption = (control: Control, device: string | undefined): string[] =>
  device === undefined ? [] : [`--${isPlayer(control) ? "player" : "device"}=${device}`];

const PLAYER_BUTTONS: Record<number, Action> = {
  [BUTTON.left]: "play_pause",
  [BUTTON.up]: "previous",
  [BUTTON.down]: "next",
};

/** The words after `osd brt` for a button, so that it does just what a key does. */
function pressFor(button: number, control: Control, mutes: boolean, step: number | undefined): string[] | undefined {
  const { name } = control;
  if (isPlayer(control)) {
    const preset = catalogue()
      .presets()
      .find((each) => each.control === name && each.action === PLAYER_BUTTONS[button]);
    return preset && [preset.name];
  }
  if (button === BUTTON.left) return [`${name}_${mutes ? "mute" : "show"}`];
  // A lock key's light only tells of the key.
  if (control.labels || (button !== BUTTON.up && button !== BUTTON.down)) return undefined;
  return [`${name}_${button === BUTTON.up ? "up" : "down"}`, ...(step ? [`--step=${step}`] : [])];
}

function cellOf({ value, alternate, names, label }: Reading, options: Options, foreground: Color): LiveCell {
  const name = options.icon === "auto" ? names[0] : options.icon;
  const percent = Math.round(value ?? 100);
  return {
    ...wordsOf(label ?? `${percent}%`),
    icon: name === undefined || name === "none" ? undefined : { name, level: percent / 100, alternate },
    track: value === undefined ? 0 : options.track,
    color: alternate ? faded(foreground, DIM) : percent > 100 ? CARD.alert : undefined,
    // So that its neighbours stay where they are, and it stays under the pointer, while the wheel turns.
    minWidth: value === undefined ? undefined : "00%",
    elastic: label !== undefined,
  };
}

export const control: Kind<Options> = {
  keys: { icon, track: whole(0, MAX_PIXELS), step: number(...STEP), device: word, interval: span },
  defaults: { icon: "auto", track: 0, interval: 60_000 },
  start(options, host) {
    const { device, interval, step } = options;
    const { controls, settings } = host.shared;
    return controls.follow(host.name, settings, { tuning: { device, player: device }, interval }, (level) => {
      if (level instanceof OsdError) {
        // A missing sound server or player is no news.
        if (level.code !== "command") host.warn(`${host.name} is empty: ${level.message}`);
        host.show(() => []);
        return;
      }
      const { control, live, reading } = level;
      const onClick = ({ button }: Click): void => {
        const mutes = live.backends.some((backend) => backend.setMuted);
        const words = pressFor(button, control, mutes, step);
        if (words)
          launch([...selfCommand(), "brt", ...words, ...deviceOption(control, device)], host.warn, () =>
            live.refresh(),
          );
      };
      host.show((_monitor, foreground) => [{ ...cellOf(reading, options, foreground), onClick }]);
    });
  },
};
