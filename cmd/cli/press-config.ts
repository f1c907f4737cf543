// A config as a key press sees it: its settings, and what its faults mean for the press.
import type { PressSettings } from "../../lib/settings/commands.ts";
import { describe, type Problem } from "../../lib/settings/read.ts";
import { loadSettings } from "../../lib/settings/settings.ts";

export interface PressConfig {
  settings: PressSettings;
  warnings: string[];
  firstError?: string;
  /** A fault that may be hiding a limit: a file that was not read, or a slip in that key or in a list that holds it. */
  doubt?: string;
}

const aboutLimit = ({ severity, message }: Problem): boolean =>
  severity !== "warning" && /: limit must be |did you mean "(limit|controls|commands)"/i.test(message);

export function loadPressConfig(files: readonly string[]): PressConfig {
  const problems: Problem[] = [];
  const settings = loadSettings(files, problems);
  const firstError = problems.find((problem) => problem.severity === "error")?.message;
  const doubt = problems.find(aboutLimit)?.message ?? (settings.incomplete ? firstError : undefined);
  return { settings, warnings: problems.map(describe), firstError, doubt };
}
