// Our icons, on a grid of 24. Each is a function of the level, so that one name covers a family.
import { ownNameFor } from "./icon-names.ts";
import type { Bitmap, Mask } from "./pixels.ts";
import { type Layer, rasterise } from "./vector.ts";

/** One of our names, a name in the user's theme, an image file, or pixels. */
export type Icon = string | Bitmap;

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
  // The level is rounded to twelfths, so that there are few enough masks to cache.
  const reach = 8 + (2.4 * Math.ceil(level * 12)) / 12;
  return [solid(circle(12, 12, 3.7)), rays(12, 12, 7.6, reach, [0, 1, 2, 3, 4, 5, 6, 7])];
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
  // The charge is 13.2 wide when full, with its stroke.
  const end = 4.4 + Math.max(0, Math.round(level * 132) / 10 - 1);
  return level > 0 ? [shell, { path: `M4.4 9.4H${end}V14.6H4.4Z`, stroke: 1, fill: true }] : [shell];
}

function chargingBattery(state: IconState): Layer[] {
  const path = "M12.4 3.6L6.6 13H10.1L8.6 20.4L14.4 11H10.9Z";
  const layers = battery(state);
  // The gap around the bolt would cut the charge into slivers, so the charge is dimmed instead.
  const charge = layers.splice(1).map((layer) => ({ ...layer, opacity: 0.35 }));
  return [...layers, { path, stroke: 3.6, fill: true, opacity: 0 }, ...charge, { path, stroke: 0.9, fill: true }];
}

function capsLock({ alternate }: IconState): Layer[] {
  const path = "M12 3L20 11.4H15.6V16H8.4V11.4H4Z";
  return [alternate ? line(path) : solid(path), { path: "M8.6 20.2H15.4", stroke: 2.4 }];
}

/** A key cap with a sign on it: lit when the lock is on, and an outline when it is off. */
const lockKey =
  (sign: string) =>
  ({ alternate }: IconState): Layer[] => {
    const cap = "M7 3H17A4 0 1 21 7V17A4 0 1 17 21H7A4 0 1 3 17V7A4 0 1 7 3";
    return [alternate ? line(cap) : { ...line(cap), fill: true }, { path: sign, stroke: 2.1, opacity: +alternate }];
  };
const numLock = lockKey("M9.4 9.3L12.5 7.2V16.8M9.4 16.8H15.4");
const scrollLock = lockKey("M12 6.8V14.2M8.8 11.2L12 14.4L15.2 11.2M8.4 17.4H15.6");

function headphones({ alternate }: IconState): Layer[] {
  const cups = { path: "M4.4 15H6.2V19.2H4.4ZM17.8 15H19.6V19.2H17.8Z", stroke: 3.6, fill: true };
  return [line("M3.55 16V11.8A8.45 0 1 20.45 11.8V16"), cups, ...(alternate ? SLASH : [])];
}

function bell({ alternate }: IconState): Layer[] {
  const body = solid("M4.4 17.2C6 15.6 6.6 13.6 6.6 10A5.4 0 1 17.4 10C17.4 13.6 18 15.6 19.6 17.2Z");
  return [body, line("M12 2.8V4M10.4 20.2C11.2 21.2 12.8 21.2 13.6 20.2"), ...(alternate ? SLASH : [])];
}

const roundedBox = (left: number, top: number, right: number, bottom: number, r: number): string =>
  `M${left + r} ${top}H${right - r}A${r} 0 1 ${right} ${top + r}V${bottom - r}A${r} 0 1 ${right - r} ${bottom}` +
  `H${left + r}A${r} 0 1 ${left} ${bottom - r}V${top + r}A${r} 0 1 ${left + r} ${top}`;

const WIFI_ARCS = ["M8.4 15.2A5.2 0 1 15.6 15.2", "M5.3 11.8A9.8 0 1 18.7 11.8", "M2.1 8.3A14.5 0 1 21.9 8.3"];

function wifi({ level, alternate }: IconState): Layer[] {
  const arcs = WIFI_ARCS.map((arc, index) => line(arc, !alternate && level > (index + 1) / 4 ? 1 : FAINT));
  return [{ path: "M12 19.2V19.3", stroke: 3.2 }, ...arcs, ...(alternate ? SLASH : [])];
}

function thermometer({ level }: IconState): Layer[] {
  // The level is rounded to quarters, so that there are few enough masks to cache.
  const top = 14 - 2 * Math.round(Math.max(0, level) * 4);
  return [
    line("M8.6 13V5.4A3.4 0 1 15.4 5.4V13A5.2 1 1 8.6 13"),
    { path: `M12 17V${top}`, stroke: 1.9 },
    { path: "M12 16.9V17", stroke: 4.8 },
  ];
}

/** A dial whose needle points at `x`, `y`. */
const gauge = (x: number, y: number) => (): Layer[] => [
  line("M4.2 19.2A9.6 1 1 19.8 19.2"),
  { path: `M12 13.8L${x} ${y}`, stroke: 2.1 },
  solid(circle(12, 13.8, 1.5)),
];

const leaf = (): Layer[] => [
  solid("M20 4C11 4 5.6 7.4 5.6 13.2C5.6 16.4 7.8 18.4 10.8 18.4C16.6 18.4 20 13 20 4Z"),
  { path: "M6.4 17.6L14 10", stroke: 1.6, opacity: 0 },
  line("M3.6 20.4L6.6 17.4"),
];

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
  battery_low: fixed(battery, 0.15),
  battery_empty: fixed(battery, 0),
  battery_charging: chargingBattery,
  headphones,
  balance: ({ level }) => [
    solid("M10 9.6H7.2L2.6 5.6V18.4L7.2 14.4H10Z", level > 0.5 ? FAINT : 1),
    solid("M14 9.6H16.8L21.4 5.6V18.4L16.8 14.4H14Z", level < 0.5 ? FAINT : 1),
  ],
  bell,
  media: () => [
    line("M9 17.5V6M19.5 15.5V4"),
    solid("M9 5.6L19.5 3.4V6.2L9 8.4Z"),
    solid(circle(6.6, 17.8, 2.5)),
    solid(circle(17.1, 15.8, 2.5)),
  ],
  play: () => [solid("M7 4.5L19.5 12L7 19.5Z")],
  pause: () => [solid("M6.5 5H9.5V19H6.5Z"), solid("M14.5 5H17.5V19H14.5Z")],
  stop: () => [{ path: "M6.6 6.6H17.4V17.4H6.6Z", stroke: 3, fill: true }],
  next: () => [solid("M5 5.5L15 12L5 18.5Z"), { path: "M18.6 5.8V18.2", stroke: 2.4 }],
  previous: () => [solid("M19 5.5L9 12L19 18.5Z"), { path: "M5.4 5.8V18.2", stroke: 2.4 }],
  caps_lock: capsLock,
  caps_lock_off: fixed(capsLock, 0, true),
  num_lock: numLock,
  num_lock_off: fixed(numLock, 0, true),
  scroll_lock: scrollLock,
  scroll_lock_off: fixed(scrollLock, 0, true),
  cpu: () => [
    line(roundedBox(5.2, 5.2, 18.8, 18.8, 2.2)),
    solid("M10 10H14V14H10Z"),
    line("M9.7 2V5M14.3 2V5M9.7 19V22M14.3 19V22M2 9.7H5M2 14.3H5M19 9.7H22M19 14.3H22"),
  ],
  memory: () => [
    line(roundedBox(2.2, 5.3, 21.8, 15.8, 1.6)),
    { path: "M6.8 9.6V11.5M12 9.6V11.5M17.2 9.6V11.5", stroke: 2.6 },
    line("M5.3 16V19.4M9.7 16V19.4M14.3 16V19.4M18.7 16V19.4"),
  ],
  temperature: thermometer,
  disk: () => [
    line(roundedBox(2.3, 12.7, 21.7, 20.2, 2)),
    line("M2.6 13.6L5.6 5.2C5.9 4.3 6.5 3.8 7.4 3.8H16.6C17.5 3.8 18.1 4.3 18.4 5.2L21.4 13.6"),
    { path: "M17.2 16.5H17.3", stroke: 2.4 },
  ],
  wifi,
  wired: () => [
    line("M12 8V12M5.3 16V12H18.7V16"),
    solid("M9 3H15V7.6H9Z"),
    solid("M2.4 16.4H8.2V21H2.4Z"),
    solid("M15.8 16.4H21.6V21H15.8Z"),
  ],
  offline: fixed(wifi, 0, true),
  layout: () => [
    line(roundedBox(2.2, 5.2, 21.8, 18.8, 2.4)),
    { path: "M6.7 9.7H6.8M10.2 9.7H10.3M13.7 9.7H13.8M17.2 9.7H17.3M8 14.3H16", stroke: 2 },
  ],
  mode: () => [
    line("M12 3V21M3 12H21M9 5.8L12 2.8L15 5.8M9 18.2L12 21.2L15 18.2M5.8 9L2.8 12L5.8 15M18.2 9L21.2 12L18.2 15"),
  ],
  power_saver: leaf,
  power_balanced: gauge(12, 7.6),
  power_performance: gauge(17.2, 10.6),
  info: () => [solid(circle(12, 12, 9.2)), { path: "M12 7.3V7.4M12 11.4V16.8", stroke: 2.3, opacity: 0 }],
  warning: () => [
    { path: "M12 4L21 19.6H3Z", stroke: 3, fill: true },
    { path: "M12 8.8V13.4M12 17.1V17.2", stroke: 2.2, opacity: 0 },
  ],
};

export const ICON_NAMES: readonly string[] = Object.keys(ICONS);

/** The icon of ours that a name means, in any letter case and with `-` or `_`. */
export function findIcon(name: string): string | undefined {
  const key = name.toLowerCase().replaceAll("-", "_");
  return Object.hasOwn(ICONS, key) ? key : ownNameFor(key);
}

/** `name` is what `findIcon` gave. */
export function iconMask(name: string, { level, alternate }: IconState, size: number): Mask {
  const layers = ICONS[name]?.({ level: Math.min(1, level), alternate }) ?? [];
  return rasterise(layers, size, size, size / GRID);
}
