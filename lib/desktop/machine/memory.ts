import { procPath, readFigures } from "./procfs.ts";

/** Bytes. */
export interface Usage {
  total: number;
  used: number;
  /** What a program can still have. */
  free: number;
}

/** Caches that the kernel would give up count as free, as in `free`'s "available" column. */
export function readMemory(): { ram: Usage; swap: Usage } | undefined {
  const text = `\n${readFigures(procPath("meminfo"))}`;
  const field = (name: string): number | undefined => {
    const at = text.indexOf(`\n${name}:`);
    return at < 0 ? undefined : 1024 * (Number.parseInt(text.slice(at + name.length + 2, at + 48), 10) || 0);
  };
  const usage = (total: number, free: number): Usage => ({ total, free, used: Math.max(0, total - free) });
  const total = field("MemTotal");
  if (!total) return undefined;
  // Some containers leave MemAvailable out.
  const free =
    field("MemAvailable") ??
    ["MemFree", "Buffers", "Cached", "SReclaimable"].reduce((sum, name) => sum + (field(name) ?? 0), 0);
  return { ram: usage(total, free), swap: usage(field("SwapTotal") ?? 0, field("SwapFree") ?? 0) };
}
