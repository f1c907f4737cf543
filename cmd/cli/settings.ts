import { describe, type Problem } from "../../lib/settings/read.ts";
import { loadSettings, type Settings } from "../../lib/settings/settings.ts";
import type { Warn } from "../../lib/system/error.ts";

export function loadOrWarn(files: readonly string[], warn: Warn): Settings {
  const problems: Problem[] = [];
  const settings = loadSettings(files, problems);
  for (const problem of problems) warn(describe(problem));
  return settings;
}
