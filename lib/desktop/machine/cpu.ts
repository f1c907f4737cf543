import { procPath, readFigures } from "./procfs.ts";

/** Clock ticks of all processors since boot. */
export interface CpuTimes {
  busy: number;
  total: number;
}

export function readCpuTimes(): CpuTimes | undefined {
  const text = readFigures(procPath("stat"));
  if (!text.startsWith("cpu ")) return undefined;
  // The columns after the eighth count guests, whose time is already part of the first two.
  const times = text.slice(4, text.indexOf("\n")).trim().split(" ", 8).map(Number);
  const [, , , idle = 0, waitingForDisk = 0] = times;
  const total = times.reduce((sum, time) => sum + time);
  return { busy: total - idle - waitingForDisk, total };
}

/** The per cent of the time between two readings that was spent working; undefined if no time has passed. */
export function cpuUsage(before: CpuTimes, now: CpuTimes): number | undefined {
  const elapsed = now.total - before.total;
  // The kernel's count of time spent waiting for a disk can go down, so the share needs its bounds.
  return elapsed > 0 ? 100 * Math.min(1, Math.max(0, (now.busy - before.busy) / elapsed)) : undefined;
}

/** The load average of the last minute. */
export const readLoad = (): number => Number.parseFloat(readFigures(procPath("loadavg"))) || 0;
