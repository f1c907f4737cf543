import { loadWithGhosd } from "../compat/ghosd.ts";
import { loadWob } from "../compat/wob/settings.ts";
import { Catalogue } from "../controls/catalogue.ts";
import { patternsOf, prepare } from "../controls/patterns.ts";
import { type Problem, report } from "../settings/read.ts";
import { attempt, OsdError } from "../system/error.ts";

const lineOf = ({ message }: Problem): number => Number(/:(\d+): /.exec(message)?.[1] ?? 0);

/** Everything that is wrong with a config file of any kind, in the order of its lines. */
export async function checkFile(file: string): Promise<Problem[]> {
  const problems: Problem[] = [];
  if (/\.ini$/i.test(file)) loadWob([file], problems);
  else {
    const settings = loadWithGhosd([file], problems, () => undefined);
    const catalogue = new Catalogue(settings);
    for (const preset of settings.commands) {
      const { control } = preset;
      const missing = control === undefined ? undefined : attempt(() => catalogue.control(control));
      if (missing instanceof OsdError) report(problems, "error", preset, missing.message);
    }
    for (const pattern of patternsOf(settings.commands, settings.controls)) {
      await prepare([pattern]).catch((error: Error) => problems.push({ severity: "error", message: error.message }));
    }
  }
  return problems.sort((a, b) => lineOf(a) - lineOf(b));
}
