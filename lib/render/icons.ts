// Our icons, on a grid of 24. Each is a function of the level, so that one name covers a family.
import type { Mask } from "./pixels.ts";
import { type Layer, rasterise } from "./vector.ts";

export interface IconState {
  /** The value as a share of the maximum. */
  level: number;
  /** Muted, or off. */
  alternate: boolean;
}

const GRID = 24;
const FAINT = 0.28;

const line = (path: string, opacity: number = 1): Layer => ({ path, stroke: 1.9, opacity });
const solid = (path: string, opacity: number = 1): Layer => ({ path, stroke: 1.6, fill: true, opacity });
const circle = (x: number, y: number, r: number): string =>
  `M${x - r} ${y}A${r} 0 1 ${x + r} ${y}A${r} 0 1 ${x - r} ${y}`;
const SLASH: Layer[] = [{ path: "M4 3L21 20", stroke: 5, opacity: 0 }, line("M3.5 3.5L20.5 20.5")];

const SPEAKER = solid("M2 9.3H5.4L10.2 5V19L5.4 14.7H2Z");
const WAVES = ["M13.8 9.5A3.9 0 1 13.8 14.5", "M16.6 7A7.6 0 1 16.6 17", "M19.4 4.5A11.4 0 1 19.4 19.5"];

function speaker({ level, alternate }: IconState): Layer[] {
  if (alternate) return [SPEAKER, line("M15.3 9L21.3 15M21.3 9L15.3 15")];
  return [SPEAKER, ...WAVES.map((wave, index) => line(wave, level > index / 3 ? 1 : FAINT))];
}

function microphone({ alternate }: IconState): Layer[] {
  const body = { path: "M12 5.4V11", stroke: 7 };
  return [body, line("M5.6 11A6.4 0 0 18.4 11M12 17.6V21.2M8.6 21.2H15.4"), ...(alternate ? SLASH : [])];
}

function rays(x: number, y: number, from: number, to: number, eighths: number[]): Layer {
  const point = (eighth: number, radius: number): string =>
    `${(x + radius * Math.cos((eighth * Math.PI) / 4)).toFixed(2)} ${(y - radius * Math.sin((eighth * Math.PI) / 4)).toFixed(2)}`;
  return line(eighths.map((eighth) => `M${point(eighth, from)}L${point(eighth, to)}`).join(""));
}

function sun({ level }: IconState): Layer[] {
  return [solid(circle(12, 12, 3.7)), rays(12, 12, 7.6, 8 + 2.4 * Math.min(1, level), [0, 1, 2, 3, 4, 5, 6, 7])];
}

function keyboard({ level }: IconState): Layer[] {
  return [
    { path: "M4 13H20V19H4Z", stroke: 4, fill: true },
    {
      path: "M5.6 14.3H5.7M8.8 14.3H8.9M12 14.3H12.1M15.2 14.3H15.3M18.4 14.3H18.5M8 17.8H16",
      stroke: 1.7,
      opacity: 0,
    },
    line("M12 3V7.3M5.4 5L7 7.6M18.6 5L17 7.6", level > 0 ? 1 : FAINT),
  ];
}

function battery({ level }: IconState): Layer[] {
  const shell = line("M4 6.5H17A2.5 0 1 19.5 9V15A2.5 0 1 17 17.5H4A2.5 0 1 1.5 15V9A2.5 0 1 4 6.5M22.4 10.6V13.4");
  const charge = solid(`M4.7 9.7H${(4.7 + 11.6 * Math.min(1, level)).toFixed(1)}V14.3H4.7Z`);
  return level > 0 ? [shell, charge] : [shell];
}

function capsLock({ alternate }: IconState): Layer[] {
  const path = "M12 3L20 11.4H15.6V16H8.4V11.4H4Z";
  return [alternate ? line(path) : solid(path), { path: "M8.6 20.2H15.4", stroke: 2.4 }];
}

const fixed =
  (draw: (state: IconState) => Layer[], level: number, alternate: boolean = false) =>
  (): Layer[] =>
    draw({ level, alternate });

const ICONS: Record<string, (state: IconState) => Layer[]> = {
  volume: speaker,
  speaker,
  volume_low: fixed(speaker, 0.3),
  volume_medium: fixed(speaker, 0.6),
  volume_high: fixed(speaker, 1),
  volume_muted: fixed(speaker, 0, true),
  mic: microphone,
  microphone,
  mic_muted: fixed(microphone, 0, true),
  brightness: sun,
  keyboard,
  battery,
  media: () => [
    line("M9 17.5V6M19.5 15.5V4"),
    solid("M9 5.6L19.5 3.4V6.2L9 8.4Z"),
    solid(circle(6.6, 17.8, 2.5)),
    solid(circle(17.1, 15.8, 2.5)),
  ],
  play: () => [solid("M7 4.5L19.5 12L7 19.5Z")],
  pause: () => [solid("M6.5 5H9.5V19H6.5Z"), solid("M14.5 5H17.5V19H14.5Z")],
  next: () => [solid("M5 5.5L15 12L5 18.5Z"), { path: "M18.6 5.8V18.2", stroke: 2.4 }],
  previous: () => [solid("M19 5.5L9 12L19 18.5Z"), { path: "M5.4 5.8V18.2", stroke: 2.4 }],
  caps_lock: capsLock,
  caps_lock_off: fixed(capsLock, 0, true),
  info: () => [solid(circle(12, 12, 9.2)), { path: "M12 7.3V7.4M12 11.4V16.8", stroke: 2.3, opacity: 0 }],
  warning: () => [
    { path: "M12 4L21 19.6H3Z", stroke: 3, fill: true },
    { path: "M12 8.8V13.4M12 17.1V17.2", stroke: 2.2, opacity: 0 },
  ],
};

export const ICON_NAMES: readonly string[] = Object.keys(ICONS);

/** The icon that a name means, in any letter case and with `-` or `_`. */
export function findIcon(name: string): string | undefined {
  const key = name.toLowerCase().replaceAll("-", "_");
  return Object.hasOwn(ICONS, key) ? key : undefined;
}

export function iconMask(name: string, state: IconState, size: number): Mask {
  // Twelfths keep the speaker's thirds exact, and few enough masks to cache.
  const level = Math.ceil(Math.min(1, state.level) * 12) / 12;
  const layers = ICONS[name]?.({ level, alternate: state.alternate }) ?? [];
  return rasterise(layers, size, size, size / GRID);
}
