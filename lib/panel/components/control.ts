import { Catalogue } from "../../controls/catalogue.ts";
import type { Level } from "../../controls/controls.ts";
import { isPlayer, takesPlayer } from "../../controls/tuning.ts";
import { STEP } from "../../input/ranges.ts";
import type { Reading } from "../../input/values.ts";
import type { Color } from "../../render/color.ts";
import type { Action, PressSettings, Tuning } from "../../settings/commands.ts";
import { key, number, word } from "../../settings/read.ts";
import { attempt, OsdError, type Warn } from "../../system/error.ts";
import { THEME } from "../../widgets/status-style.ts";
import { dimmed } from "../../widgets/theme.ts";
import { cellText } from "../cell-text.ts";
import { BUTTON, type Click, ICON_KEY, iconFor, interval, type Kind, type LiveCell } from "../component.ts";
import { formatKey, formatted, MARKUP_KEY, percentField } from "../format.ts";
import { TRACK_KEY } from "../meter.ts";

interface Options {
  icon: string;
  track: number;
  format?: string;
  markup: boolean;
  step?: number;
  device?: string;
  interval: number;
}

const PLAYER_BUTTONS: Record<number, Action> = {
  [BUTTON.left]: "play_pause",
  [BUTTON.up]: "previous",
  [BUTTON.down]: "next",
};

/** The preset for a button, so that the button does just what a key does. */
function presetFor(button: number, { control, live, reading }: Level, settings: PressSettings): string | undefined {
  const presets = new Catalogue(settings).presets().filter((each) => each.control === control.name);
  if (isPlayer(control)) return presets.find(({ action }) => action === PLAYER_BUTTONS[button])?.name;
  const hasLevel = reading.value !== undefined;
  if (button === BUTTON.left) {
    const next = hasLevel ? undefined : presets.find(({ name }) => name === `${control.name}_next`);
    return next?.name ?? `${control.name}_${live.backends.some((backend) => backend.setMuted) ? "mute" : "show"}`;
  }
  if (!hasLevel || (button !== BUTTON.up && button !== BUTTON.down)) return undefined;
  return `${control.name}_${button === BUTTON.up ? "up" : "down"}`;
}

/** A press refuses an option that would have no effect, so only those that apply are given. */
function tuningOf(button: number, { control }: Level, { step, device }: Options): Tuning {
  if (isPlayer(control)) return { player: device };
  return { [takesPlayer(control) ? "player" : "device"]: device, step: button === BUTTON.left ? undefined : step };
}

function cellOf(
  { value, alternate, names, label }: Reading,
  options: Options,
  foreground: Color,
  warn: Warn,
): LiveCell {
  const percent = Math.round(value ?? 100);
  const fields = { percent: percentField(percent), label: label ?? "" };
  // With no format there is room for two digits, as panel files from before `format` expect.
  const text =
    options.format === undefined
      ? { ...cellText(label ?? `${percent}%`), minWidth: value === undefined ? undefined : "00%" }
      : formatted(options.format, fields, options.markup, warn);
  return {
    ...text,
    icon: iconFor(options.icon, names[0], percent / 100, alternate),
    track: value === undefined ? 0 : options.track,
    color: alternate ? dimmed(foreground) : percent > 100 ? THEME.warning : undefined,
    elastic: label !== undefined,
  };
}

/** Many machines have no sound server, backlight or player at times. A user's own program that fails is news. */
function isExpected(error: OsdError, name: string, settings: PressSettings): boolean {
  const control = attempt(() => new Catalogue(settings).control(name));
  if (error.code !== "command" || control instanceof OsdError) return false;
  return control.backends.some(({ kind }) => kind !== "command");
}

export const control: Kind<Options> = {
  help: "A control's icon and level. The wheel steps it, and a click mutes it",
  keys: {
    icon: ICON_KEY,
    track: TRACK_KEY,
    format: formatKey(["percent", "label"], "The text, which then keeps one width"),
    markup: MARKUP_KEY,
    step: key(number(...STEP), "The per cent of one step of the wheel", { default: "the control's" }),
    device: key(word, "The device or player, as for --device; it may be plugged in later"),
    interval: key(interval, "The time between two readings of a control that has no events"),
  },
  defaults: { icon: "auto", track: 0, markup: false, interval: 60_000 },
  start(options, host) {
    const { device, interval } = options;
    const { controls, settings, press } = host.shared;
    let refresh: (() => void) | undefined;
    host.onRefresh(() => refresh?.());
    return controls.follow(host.name, settings, { tuning: { device, player: device }, interval }, (level) => {
      if (level instanceof OsdError) {
        if (!isExpected(level, host.name, settings.current)) host.warn(`${host.name} is empty: ${level.message}`);
        host.show(() => []);
        return;
      }
      refresh = () => level.live.refresh();
      const onClick = async ({ button }: Click): Promise<void> => {
        const preset = presetFor(button, level, settings.current);
        if (preset === undefined) return;
        await press(preset, tuningOf(button, level, options));
        // The preset may be a program of the user's, whose change nothing else would announce.
        if (!level.live.hasEvents) level.live.refresh();
      };
      host.show((_monitor, foreground) => [{ ...cellOf(level.reading, options, foreground, host.warn), onClick }]);
    });
  },
};
