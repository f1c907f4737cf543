// What the components that measure the machine have in common: their keys, and a cell that keeps its width.
import { MAX_PIXELS } from "../render/geometry.ts";
import { key, number, type Readers, whole } from "../settings/read.ts";
import type { Cancel } from "../system/loop.ts";
import { THEME } from "../widgets/status-style.ts";
import { type ComponentHost, type Content, ICON_KEY, iconFor, interval } from "./component.ts";
import {
  type Field,
  fieldNamed,
  fieldsIn,
  formatKey,
  formatted,
  MARKUP_KEY,
  percentField,
  sizeField,
} from "./format.ts";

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
  /** Only those that the format has are worked out. */
  fields: Record<string, () => Field>;
}

const MAX_RECENT = 128;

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
  const size = (bytes: number) => () => sizeField(bytes, total);
  return {
    value,
    fields: { percent: () => percentField(value), used: size(used), free: size(free), total: size(total) },
  };
}

/** Returns the function that shows a measurement. It repaints only for a change that can be seen. */
export function meterView(options: MeterOptions, host: ComponentHost): (measurement: Measurement | undefined) => void {
  const { format, markup, icon, track, warning } = options;
  const names = fieldsIn(format);
  const contentOf = (value: number, fields: (Field | undefined)[]): Content => {
    const cell = {
      ...formatted(format, Object.fromEntries(names.map((name, index) => [name, fields[index]])), markup, host.warn),
      icon: iconFor(icon, host.name, Math.max(0, value) / 100),
      track,
      color: value >= warning ? THEME.warning : undefined,
    };
    return () => [cell];
  };
  // The same few figures come back all day, and a content that the panel has seen needs no new layout.
  const recent = new Map<string, Content>();
  let last: string | undefined;
  return (measurement) => {
    const value = Math.round(measurement?.value ?? 0);
    const fields = names.map((name) => measurement && fieldNamed(measurement.fields, name)?.());
    const fingerprint = measurement ? `${value} ${fields}` : "";
    if (fingerprint === last) return;
    last = fingerprint;
    const content = recent.get(fingerprint) ?? (measurement ? contentOf(value, fields) : () => []);
    if (recent.size > MAX_RECENT) recent.clear();
    recent.set(fingerprint, content);
    host.show(content);
  };
}

/** Measures now, at each interval, and on a refresh. */
export function runMeter(options: MeterOptions, host: ComponentHost, measure: () => Measurement | undefined): Cancel {
  const show = meterView(options, host);
  const update = (): void => show(measure());
  update();
  host.onRefresh(update);
  return host.every(options.interval, update);
}
