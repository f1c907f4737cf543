import { readMemory } from "../../desktop/machine/memory.ts";
import { procPath } from "../../desktop/machine/procfs.ts";
import type { Kind } from "../component.ts";
import { percentField, sizeField } from "../format.ts";
import {
  METER_DEFAULTS,
  type Measurement,
  type MeterOptions,
  meterKeys,
  runMeter,
  USAGE_FIELDS,
  usageMeasurement,
} from "../meter.ts";

function measure(): Measurement | undefined {
  const memory = readMemory();
  if (!memory) return undefined;
  const { value, fields } = usageMeasurement(memory.ram);
  const { used, total } = memory.swap;
  const swap = { swap_percent: () => percentField((100 * used) / total || 0), swap_used: () => sizeField(used, total) };
  return { value, fields: { ...fields, ...swap } };
}

export const memory: Kind<MeterOptions> = {
  help: "The memory in use, without the caches that the kernel would give up",
  keys: meterKeys([...USAGE_FIELDS, "swap_percent", "swap_used"]),
  defaults: METER_DEFAULTS,
  start: (options, host) => runMeter(options, host, measure),
  diagnose: () => (readMemory() ? undefined : { missing: `cannot read ${procPath("meminfo")}` }),
};
