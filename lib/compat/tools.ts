import type { OlderTool } from "./tool.ts";

export interface ToolEntry {
  /**
   * Whether a link of the tool's name runs it. `osd install` makes an `optional` link only where no other program has
   * that name.
   */
  link?: "required" | "optional";
  /** The command of ours that the link runs, unless the tool brings its own. */
  command?: string;
  load(): Promise<{ tool: OlderTool }>;
}

/** Every tool whose options or files we take. Each is loaded only when it is needed. */
export const OLDER_TOOLS: Record<string, ToolEntry> = {
  osd_cat: { link: "required", command: "cat", load: () => import("./osd-cat.ts") },
  aosd_cat: { link: "optional", load: () => import("./aosd-cat.ts") },
  xob: { link: "required", command: "bar", load: () => import("./xob.ts") },
  barrette: { load: () => import("./barrette.ts") },
  wob: { link: "required", command: "wob", load: () => import("./wob/tool.ts") },
  ghosd: { load: () => import("./ghosd.ts") },
};

export function loadOlderTools(): Promise<[name: string, tool: OlderTool][]> {
  return Promise.all(
    Object.entries(OLDER_TOOLS).map(
      async ([name, { load }]): Promise<[string, OlderTool]> => [name, (await load()).tool],
    ),
  );
}
