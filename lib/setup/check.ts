import { isGhosdRules, parseGhosdRules } from "../compat/ghosd.ts";
import { loadWob } from "../compat/wob/settings.ts";
import { Catalogue } from "../controls/catalogue.ts";
import { patternsOf, prepare } from "../controls/patterns.ts";
import { readSource } from "../formats/source.ts";
import type { Group } from "../formats/tree.ts";
import { PANEL_FILES } from "../panel/files.ts";
import type { Places } from "../settings/locations.ts";
import { type Problem, problemFrom, report, reporting, treeOf } from "../settings/read.ts";
import { readTree, type Settings } from "../settings/settings.ts";
import { StyleBook } from "../settings/style-book.ts";
import { attempt, OsdError } from "../system/error.ts";
import { baseName, status } from "../system/files.ts";
import { CONFIG_FILES } from "./config-files.ts";

/** Loaded only for a file that may be a panel's, since it brings every component with it. */
const panelReader = async () => (await import("../panel/settings.ts")).readPanel;

/** Adds what shows only when presets, controls and their patterns are put to use. */
async function checkPresets(settings: Pick<Settings, "commands" | "controls">, problems: Problem[]): Promise<void> {
  const catalogue = new Catalogue(settings);
  for (const preset of settings.commands) {
    const { control } = preset;
    const missing = control === undefined ? undefined : attempt(() => catalogue.control(control));
    if (missing instanceof OsdError) report(problems, "error", preset, missing.message);
  }
  for (const pattern of patternsOf(settings.commands, settings.controls)) {
    await prepare([pattern]).catch((error: Error) => problems.push(problemFrom(error)));
  }
}

async function checkSettings(root: Group, problems: Problem[]): Promise<void> {
  const { settings, styles } = readTree(root, problems);
  new StyleBook(styles, settings, problems);
  await checkPresets(settings, problems);
}

/** How many keys at the top of a tree a reader has no use for. */
function strays(root: Group, read: (root: Group, problems: Problem[]) => unknown): number {
  const problems: Problem[] = [];
  read(root, problems);
  const top = new Set(root.entries.values());
  return problems.filter(({ stray }) => stray && top.has(stray)).length;
}

/** Told by its place, or else by which reader knows more of its keys, or else by its name. */
async function isPanel(root: Group): Promise<boolean> {
  const { identity } = status(root.file) ?? {};
  const isAt = (places: Places): boolean =>
    identity !== undefined && places().some((path) => status(path)?.identity === identity);
  if (isAt(PANEL_FILES)) return true;
  if (Object.values(CONFIG_FILES).some(isAt)) return false;
  const [unknown, named] = [strays(root, readTree), /panel|\.(ya?ml|json)$/i.test(baseName(root.file))];
  if (!unknown && !named) return false;
  const lead = unknown - strays(root, await panelReader());
  return lead ? lead > 0 : named;
}

/** Everything that is wrong with the settings of a tree, taken as the same kind of file as `like`. */
export async function checkTree(root: Group, like: Group = root): Promise<Problem[]> {
  const problems: Problem[] = [];
  if (await isPanel(like)) (await panelReader())(root, problems);
  else await checkSettings(root, problems);
  return problems;
}

/** Reads the file once, since it may be a pipe. */
function treeToCheck(file: string, problems: Problem[]): Group | undefined {
  const { text } = readSource(file);
  if (!isGhosdRules(text, file)) return treeOf(text, file, problems);
  parseGhosdRules(text, file, problems);
  return undefined;
}

/** Everything that is wrong with a config file of any kind, in the order of its lines. */
export async function checkFile(file: string): Promise<Problem[]> {
  const problems: Problem[] = [];
  const root = /\.ini$/i.test(file)
    ? void loadWob([file], problems)
    : reporting(problems, () => treeToCheck(file, problems));
  return problems.concat(root ? await checkTree(root) : []).sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
}
