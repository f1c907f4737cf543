// What one key press does, up to the reading that it gives.

import type { Tools } from "../controls/backend.ts";
import { Catalogue } from "../controls/catalogue.ts";
import { operate, readingOf } from "../controls/control.ts";
import { DEFAULT_TIMEOUT, execute, failureOf, succeeded } from "../controls/execute.ts";
import { numberIn, patternsOf, prepare } from "../controls/patterns.ts";
import { cleanText } from "../input/clean.ts";
import { MAX_VALUE } from "../input/ranges.ts";
import type { Reading } from "../input/values.ts";
import { BUILT_IN } from "../settings/builtin.ts";
import type { Control, Pattern, Preset } from "../settings/commands.ts";
import type { Settings } from "../settings/settings.ts";
import { sleep } from "../system/descriptors.ts";

export interface PressOptions {
  step?: number;
  limit?: number;
  debug(message: string): void;
}

const DEFAULT_STEP = 5;
const PERCENTAGE: Pattern = { source: "(?<![0-9])([0-9]+(?:\\.[0-9]+)?)%", file: BUILT_IN, line: 1 };
/** Keeps a line of words short enough to pass through a FIFO whole. */
const MAX_LABEL_CHARACTERS = 500;

function runCommand(preset: Preset, names: readonly string[], tools: Tools): Reading {
  // Words must come back in UTF-8 even where a key binding has no locale.
  const locale = preset.words && preset.file === BUILT_IN ? { LC_ALL: "C.UTF-8" } : undefined;
  let output = succeeded(execute([preset.command ?? "", ...preset.args], tools, locale));
  if (preset.read) {
    sleep(preset.delay);
    output = succeeded(execute(preset.read, tools, locale));
  }
  const { stdout } = output;
  const alternate = preset.muted !== undefined && tools.match(preset.muted, stdout).length > 0;
  const firstMatch = (pattern: Pattern): string | undefined =>
    tools.match(pattern, stdout)[0]?.find((group) => group !== undefined);
  if (preset.words) {
    const lines = cleanText(
      (preset.regex ? (firstMatch(preset.regex) ?? "") : stdout).slice(0, MAX_LABEL_CHARACTERS),
    ).split("\n");
    const label = lines
      .map((line) => line.trim())
      .filter(Boolean)
      .join(" – ");
    if (label) return { value: undefined, alternate, names, label };
  } else {
    const value = numberIn(firstMatch(preset.regex ?? PERCENTAGE));
    if (value !== undefined) return { value: Math.min(value, MAX_VALUE), alternate, names, label: undefined };
  }
  throw failureOf(output);
}

/** A user's own command called `brightness_up` gets the icon that it is named after. */
function iconOf(preset: Preset, control: Control | undefined): string | undefined {
  return preset.icon ?? control?.icon ?? /^(mic|brightness|keyboard|battery|media)(?![a-z])/i.exec(preset.name)?.[0];
}

/** Finds the preset and checks it. The press itself happens when the result is called. */
export async function preparePress(name: string, settings: Settings, options: PressOptions): Promise<() => Reading> {
  const catalogue = new Catalogue(settings);
  const preset = catalogue.preset(name);
  const control = preset.control === undefined ? undefined : catalogue.control(preset.control);
  const match = await prepare(patternsOf([preset], control ? [control] : []));
  const tools: Tools = { match, timeout: preset.timeout || DEFAULT_TIMEOUT, debug: options.debug };
  const names = [preset.style, iconOf(preset, control)].filter((each) => each !== undefined);
  if (!control) return () => runCommand(preset, names, tools);
  // Only a control with a limit of its own, such as a volume, can go past 100 or takes the config's limit.
  const asked = options.limit ?? preset.limit;
  const limit = control.limit === undefined ? Math.min(100, asked ?? 100) : (asked ?? settings.limit ?? control.limit);
  const step = options.step ?? preset.step ?? control.step ?? settings.step ?? DEFAULT_STEP;
  return () => {
    if (preset.delay) sleep(preset.delay);
    return readingOf(control, operate(control, { action: preset.action, step, limit }, tools).level, names);
  };
}
