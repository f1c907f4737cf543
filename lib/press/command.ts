// A preset that runs a command of its own.
import { execute, failureOf, type Runner, succeeded } from "../controls/execute.ts";
import { type Match, numberIn } from "../controls/patterns.ts";
import { labelFrom } from "../controls/reading.ts";
import { MAX_VALUE } from "../input/ranges.ts";
import type { Reading } from "../input/values.ts";
import type { Pattern, Preset } from "../settings/commands.ts";
import { baseName } from "../system/files.ts";
import { delay } from "../system/loop.ts";

const PERCENTAGE = /(?<![0-9])([0-9]+(?:\.[0-9]+)?)%/;
const LAUNCHER = /^(env|sudo|doas|exec|(ba|da|z|k|fi)?sh|python[\d.]*|perl|ruby|node|lua[\d.]*)$/;

/**
 * What a command works, as far as can be told from outside: the thing that its name starts with, which `volume_up`
 * shares with `volume_down` and with the control; and its program, past any shell or interpreter.
 */
export function subjectsOf({ name, command = "", args }: Preset): string[] {
  const words = [command, ...args].flatMap((word, index) => (index ? word.trim().split(/\s+/) : word)).map(baseName);
  const program = words.find((word) => !LAUNCHER.test(word) && !/^-|=/.test(word));
  return [(/^\p{L}+/u.exec(name)?.[0] ?? name).toLowerCase(), `program ${program ?? command}`];
}

export async function runCommand(preset: Preset, match: Match, runner: Runner): Promise<Reading> {
  // A user's own command called `brightness_up` gets the icon that it is named after.
  const icon = preset.icon ?? /^(mic|brightness|keyboard|battery|media)(?![a-z])/i.exec(preset.name)?.[0];
  const names = [preset.style, icon].filter((each) => each !== undefined);
  let output = succeeded(await execute([preset.command ?? "", ...preset.args], runner));
  if (preset.read) {
    await delay(preset.delay);
    output = succeeded(await execute(preset.read, runner));
  }
  const { stdout } = output;
  const alternate = preset.muted !== undefined && match(preset.muted, stdout).length > 0;
  const firstMatch = (pattern: Pattern): string | undefined =>
    match(pattern, stdout)[0]?.find((group) => group !== undefined);
  if (preset.words) {
    const label = labelFrom(preset.regex ? (firstMatch(preset.regex) ?? "") : stdout);
    if (label) return { value: undefined, alternate, names, label };
  } else {
    const value = numberIn(preset.regex ? firstMatch(preset.regex) : PERCENTAGE.exec(stdout)?.[1]);
    if (value !== undefined) return { value: Math.min(value, MAX_VALUE), alternate, names, label: undefined };
  }
  throw failureOf(output);
}
