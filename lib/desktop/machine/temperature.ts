// Temperature sensors: those of hwmon's chips, and the thermal zones.
import { baseName, listFolder } from "../../system/files.ts";
import { attribute, sysfsPath } from "../sysfs.ts";
import { readFigures } from "./procfs.ts";

export interface Sensor {
  /** What a user may call it, most exact first: `coretemp/Core 0`, `Core 0`, `coretemp`. */
  names: string[];
  /** Holds thousandths of a degree Celsius. */
  file: string;
}

/** The names of the processor's sensor, best first. AMD's Tctl may have an offset that Tdie lacks. */
const PROCESSOR = /^(cpu|soc)\d*[-_]thermal/;
const PREFERRED = ["k10temp/tdie", "zenpower/tdie", "coretemp", "k10temp", "zenpower", "x86_pkg_temp"];
const LAST_RESORT = ["cpu", "acpitz", "thermal_zone0"];

const byNumber = (a: string, b: string): number => a.length - b.length || (a < b ? -1 : 1);
const entries = (folder: string, pattern: RegExp): string[] =>
  listFolder(folder)
    .filter((name) => pattern.test(name))
    .sort(byNumber)
    .map((name) => `${folder}/${name}`);

function sensorsOfChip(folder: string): Sensor[] {
  const chip = attribute(folder, "name") ?? baseName(folder);
  return entries(folder, /^temp\d+_input$/).map((file) => {
    const input = baseName(file).replace("_input", "");
    const label = attribute(folder, `${input}_label`) ?? input;
    return { names: [`${chip}/${label}`, label, chip], file };
  });
}

export function listSensors(): Sensor[] {
  const zones = entries(sysfsPath("class/thermal"), /^thermal_zone\d+$/).map((zone) => ({
    names: [attribute(zone, "type") ?? baseName(zone), baseName(zone)],
    file: `${zone}/temp`,
  }));
  return [...entries(sysfsPath("class/hwmon"), /^hwmon\d+$/).flatMap(sensorsOfChip), ...zones];
}

/** The file of the sensor with that name or path, or with neither, of the processor's. */
export function findSensor(wanted: string | undefined): string | undefined {
  if (wanted?.startsWith("/")) return wanted;
  const sensors = listSensors();
  const find = (choice: string | RegExp): Sensor | undefined =>
    sensors.find(({ names }) =>
      names.some((name) => (typeof choice === "string" ? name.toLowerCase() === choice : choice.test(name))),
    );
  const choices = wanted === undefined ? [...PREFERRED, PROCESSOR, ...LAST_RESORT] : [wanted.toLowerCase()];
  return choices.map(find).find(Boolean)?.file;
}

/** Degrees Celsius; undefined while the sensor is gone or switched off. */
export function readTemperature(file: string): number | undefined {
  const thousandths = Number.parseInt(readFigures(file), 10);
  return Number.isNaN(thousandths) ? undefined : thousandths / 1000;
}
