import { file } from "../../lib/options/types.ts";
import { type Search, searchFor, type Tool } from "../../lib/settings/locations.ts";
import { describe, type Problem } from "../../lib/settings/read.ts";
import { loadSettings, type Settings } from "../../lib/settings/settings.ts";
import type { Warn } from "../../lib/system/error.ts";
import { requireFile } from "../../lib/system/files.ts";
import { expandPath } from "../../lib/system/paths.ts";

export const CONFIG_OPTION = {
  config: { short: "c", type: file, help: "Read this file in place of the usual ones", original: true },
} as const;

/** The search for a command's config. A file that was named must exist. */
export function configSearch(named: string | undefined, ...tools: Tool[]): Search {
  const path = named === undefined ? undefined : expandPath(named);
  if (path !== undefined) requireFile(path);
  return searchFor(path, ...tools);
}

export function loadOrWarn(files: readonly string[], warn: Warn): Settings {
  const problems: Problem[] = [];
  const settings = loadSettings(files, problems);
  for (const problem of problems) warn(describe(problem));
  return settings;
}
