// What the components that measure the machine have in common: their keys, and a cell that keeps its width.
import { MAX_PIXELS } from "../render/geometry.ts";
import { key, number, type Readers, whole } from "../settings/read.ts";
import type { Cancel } from "../system/loop.ts";
import { type Cell, THEME } from "../widgets/status-style.ts";
import { type ComponentHost, ICON_KEY, iconFor, interval } from "./component.ts";
import { type FieldValues, formatKey, formatted, MARKUP_KEY, percentField, sizeField } from "./format.ts";

export interface MeterOptions {
  format: string;
  markup: boolean;
  icon: string;
  track: number;
  interval: number;
  warning: number;
}

export interface Measurement {
  /** From 0 to 100. It fills the track, and is compared with `warning`. */
  value: number;
  fields: FieldValues;
}

export const TRACK_KEY: typeof interval = key(
  whole(0, MAX_PIXELS),
  "The length in pixels of a small bar beside the icon",
);

export const meterKeys = (fields: readonly string[], unit: string = "per cent"): Readers<MeterOptions> => ({
  format: formatKey(fields),
  markup: MARKUP_KEY,
  icon: ICON_KEY,
  track: TRACK_KEY,
  interval: key(interval, "The time between two readings"),
  warning: key(number(0, 1000), `The ${unit} from which it has the warning colour`),
});

/** Every default interval is a multiple of this one, so the machine wakes once for all. */
export const METER_DEFAULTS: MeterOptions = {
  format: "{percent}%",
  markup: false,
  icon: "auto",
  track: 0,
  interval: 5000,
  warning: 90,
};

export const USAGE_FIELDS: readonly string[] = ["percent", "used", "free", "total"];

/** Bytes. The per cent leaves out what is neither used nor free, such as the part of a disk that only root may fill. */
export function usageMeasurement({ used, free, total }: Record<"used" | "free" | "total", number>): Measurement {
  const value = (100 * used) / (used + free) || 0;
  const size = (bytes: number) => sizeField(bytes, total);
  return { value, fields: { percent: percentField(value), used: size(used), free: size(free), total: size(total) } };
}

/** Returns a function that shows cells, and repaints only if they differ from the last ones. */
export function showChanges(host: ComponentHost): (cells: Cell[]) => void {
  let last = "";
  return (cells) => {
    const fingerprint = JSON.stringify(cells);
    if (fingerprint !== last) host.show(() => cells);
    last = fingerprint;
  };
}

/** No measurement takes no room. */
export function meterCells(measurement: Measurement | undefined, options: MeterOptions, host: ComponentHost): Cell[] {
  if (!measurement) return [];
  const value = Math.round(measurement.value);
  return [
    {
      ...formatted(options.format, measurement.fields, options.markup, host.warn),
      icon: iconFor(options.icon, host.name, Math.max(0, value) / 100),
      track: options.track,
      color: value >= options.warning ? THEME.warning : undefined,
    },
  ];
}

/** Measures now, at each interval, and on a refresh. */
export function runMeter(options: MeterOptions, host: ComponentHost, measure: () => Measurement | undefined): Cancel {
  const show = showChanges(host);
  const update = (): void => show(meterCells(measure(), options, host));
  update();
  host.onRefresh(update);
  return host.every(options.interval, update);
}
