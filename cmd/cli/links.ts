import { OLDER_TOOLS, type ToolEntry } from "../../lib/compat/tools.ts";

/** Called through a link of one of these names, the executable is that tool. `brt` is short for `osd brt`. */
export const LINKS: Record<string, Partial<ToolEntry>> = { brt: { command: "brt" } };
for (const [name, entry] of Object.entries(OLDER_TOOLS)) if (entry.link) LINKS[name] = entry;
