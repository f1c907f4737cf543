import { type CpuTimes, cpuUsage, readCpuTimes, readLoad } from "../../desktop/machine/cpu.ts";
import { procPath } from "../../desktop/machine/procfs.ts";
import type { Kind } from "../component.ts";
import { percentField } from "../format.ts";
import { METER_DEFAULTS, type MeterOptions, meterKeys, runMeter } from "../meter.ts";

export const cpu: Kind<MeterOptions> = {
  help: "How busy the processors were since the last reading",
  keys: meterKeys(["percent", "load"]),
  defaults: METER_DEFAULTS,
  start(options, host) {
    // The first reading is the average since boot, so that there is a figure at once.
    let before: CpuTimes = { busy: 0, total: 0 };
    let value = 0;
    return runMeter(options, host, () => {
      const now = readCpuTimes();
      if (!now) return undefined;
      value = cpuUsage(before, now) ?? value;
      before = now;
      const percent = percentField(value);
      return { value, fields: { percent: () => percent, load: () => [readLoad().toFixed(2), "00.00"] } };
    });
  },
  diagnose: () => (readCpuTimes() ? undefined : { missing: `cannot read ${procPath("stat")}` }),
};
