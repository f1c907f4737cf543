import type { OlderTool } from "../../lib/compat/tool.ts";

/** Called through a link of one of these names, the executable is that tool. */
export const LINKS: Record<string, { command: string; load?: () => Promise<{ tool: OlderTool }> }> = {
  osd_cat: { command: "cat", load: () => import("../../lib/compat/osd-cat.ts") },
  xob: { command: "bar", load: () => import("../../lib/compat/xob.ts") },
  brt: { command: "brt" },
  wob: { command: "wob", load: () => import("../../lib/compat/wob/tool.ts") },
};
