import { findSensor, listSensors, readTemperature } from "../../desktop/machine/temperature.ts";
import { key, word } from "../../settings/read.ts";
import { quote } from "../../system/error.ts";
import type { Kind } from "../component.ts";
import { METER_DEFAULTS, type MeterOptions, meterKeys, runMeter } from "../meter.ts";

const read = (file: string | undefined): number | undefined => (file === undefined ? undefined : readTemperature(file));

export const temperature: Kind<MeterOptions & { sensor?: string }> = {
  help: "The temperature of the processor, or of another sensor",
  keys: {
    ...meterKeys(["celsius", "fahrenheit"], "temperature in Celsius"),
    sensor: key(word, "A chip such as nvme, a label such as Tctl, CHIP/LABEL, a thermal zone, or a file's path", {
      default: "the processor's",
    }),
  },
  defaults: { ...METER_DEFAULTS, format: "{celsius}°C", warning: 80 },
  start(options, host) {
    let file: string | undefined;
    return runMeter(options, host, () => {
      let value = read(file);
      // A sensor that comes back, or whose driver loads late, may have a new number.
      if (value === undefined) {
        file = findSensor(options.sensor);
        value = read(file);
      }
      if (value === undefined) return undefined;
      const degrees = (figure: number) => () => [String(Math.round(figure)), "100"] as const;
      return { value, fields: { celsius: degrees(value), fahrenheit: degrees(value * 1.8 + 32) } };
    });
  },
  diagnose({ sensor }) {
    if (read(findSensor(sensor)) !== undefined) return undefined;
    const names = listSensors().map(({ names: [name] }) => name);
    return {
      missing: sensor === undefined ? "no sensor for the processor" : `no sensor ${quote(sensor)} can be read`,
      fix: names.length ? `set sensor to one of ${names.join(", ")}` : undefined,
    };
  },
};
