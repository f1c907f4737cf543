// Finds everything that is wrong with a config file, of whichever kind it is.
import { isNamedLikeOlderStyles, OLDER_STYLE_FILES } from "../compat/style-files.ts";
import { loadOlderTools } from "../compat/tools.ts";
import { Catalogue } from "../controls/catalogue.ts";
import { patternsOf, prepare } from "../controls/patterns.ts";
import { readSource } from "../formats/source.ts";
import type { Group } from "../formats/tree.ts";
import { PANEL_FILES } from "../panel/files.ts";
import { filesInUse, OWN_FILES, type Places } from "../settings/locations.ts";
import { type Problem, problemAt, problemFrom, report, reporting, treeOf } from "../settings/read.ts";
import { combineFiles, type FileContent, readOwnFile, readTree, type Settings } from "../settings/settings.ts";
import { checkThemeFile, isThemeFile } from "../settings/theme-files.ts";
import { attempt, OsdError } from "../system/error.ts";
import { baseName, status } from "../system/files.ts";
import { checkKeysAndCards } from "./check-keys.ts";
import { configFiles } from "./config-files.ts";
import { configNotes, fixForUnknownKey, fontNotes } from "./surprises.ts";

export type FileKind = "config" | "older styles" | "panel" | "theme";

/** Loaded only for a file that may be a panel's, since it brings every component with it. */
const panelReader = async () => (await import("../panel/settings.ts")).readPanel;

function isAt(file: string, places: Places): boolean {
  const { identity } = status(file) ?? {};
  return places().some((path) => path === file || (identity !== undefined && status(path)?.identity === identity));
}

/** How many keys at the top of a tree a reader has no use for. */
function countUnknownKeys(root: Group, read: (root: Group, problems: Problem[]) => unknown): number {
  const problems: Problem[] = [];
  read(root, problems);
  const top = new Set(root.entries.values());
  return problems.filter(({ stray }) => stray && top.has(stray)).length;
}

/** Decided by the file's place, or else by which reader knows more of its keys, or else by its name. */
export async function kindOf(root: Group): Promise<FileKind> {
  const { file } = root;
  if (isAt(file, PANEL_FILES)) return "panel";
  const config = isAt(file, OLDER_STYLE_FILES) || isNamedLikeOlderStyles(file) ? "older styles" : "config";
  if (Object.values(await configFiles()).some((places) => isAt(file, places))) return config;
  if (isThemeFile(root)) return "theme";
  const [unknown, named] = [countUnknownKeys(root, readTree), /panel|\.(ya?ml|json)$/i.test(baseName(file))];
  if (!unknown && !named) return config;
  const lead = unknown - countUnknownKeys(root, await panelReader());
  return (lead ? lead > 0 : named) ? "panel" : config;
}

/** An older tool's styles, which the usual config may name and inherit from. Their own faults are not reported here. */
export function olderStylesBeside(file: string): FileContent[] {
  return (isAt(file, OWN_FILES) ? filesInUse([OLDER_STYLE_FILES()]) : []).flatMap(
    (path) => reporting([], () => readOwnFile(readSource(path).text, path, [])) ?? [],
  );
}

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

async function checkSettings(root: Group, kind: FileKind, withNotes: boolean): Promise<Problem[]> {
  const found: Problem[] = [];
  const content = readTree(root, found);
  const others = olderStylesBeside(root.file);
  const settings = combineFiles([content, ...others], found);
  settings.styles();
  await checkPresets(settings, found);
  checkKeysAndCards(root, settings, found);
  const foreign = new Set(others.flatMap(({ styles }) => styles.map(([, table]) => table.file)));
  const top = new Set(root.entries.values());
  const problems = found
    .filter(({ file = "" }) => !foreign.has(file))
    .map((problem) => {
      const { stray, strayName = "", key } = problem;
      return stray && !key ? { ...problem, fix: fixForUnknownKey(strayName, top.has(stray)) } : problem;
    });
  return withNotes ? [...problems, ...configNotes(root, content.styles, settings, kind === "older styles")] : problems;
}

/** `withNotes` adds what is valid but surprising, which takes longer since it looks for fonts. */
export async function checkTree(root: Group, kind: FileKind, withNotes: boolean = false): Promise<Problem[]> {
  const problems = kind === "config" || kind === "older styles" ? await checkSettings(root, kind, withNotes) : [];
  if (kind === "panel") (await panelReader())(root, problems);
  if (kind === "theme") checkThemeFile(root, problems);
  return withNotes ? [...problems, ...fontNotes(root)] : problems;
}

/** Undefined if an older tool has checked the file as its own, or if it cannot be parsed. */
async function treeToCheck(file: string, problems: Problem[]): Promise<Group | undefined> {
  // The file is read once, since it may be a pipe.
  let text: string | undefined;
  const read = (): string => {
    text ??= readSource(file).text;
    return text;
  };
  try {
    for (const [, tool] of await loadOlderTools()) if (await tool.check?.(file, read, problems)) return undefined;
    return treeOf(read(), file, problems);
  } catch (error) {
    if (!(error instanceof OsdError)) throw error;
    problems.push(problemFrom(error));
    return undefined;
  }
}

/** Of config.toml and config.cfg, only the first is read. */
function unreadTwins(file: string): Problem[] {
  const [used, ...others] = OWN_FILES().filter((path) => status(path));
  const unread = used && isAt(file, () => [used]) ? others.filter((path) => !isAt(path, () => [used])) : [];
  return unread.map((path) => ({
    ...problemAt("note", { file: path, line: 1 }, `this file is not read, because ${used} comes first`),
    fix: "move its settings there",
  }));
}

/** Everything that is wrong with a config file of any kind, in the order of its lines. */
export async function checkFile(file: string): Promise<Problem[]> {
  const problems: Problem[] = [];
  const root = await treeToCheck(file, problems);
  const inTree = root ? await checkTree(root, await kindOf(root), true) : [];
  return [...problems, ...inTree].sort((a, b) => (a.line ?? 0) - (b.line ?? 0)).concat(unreadTwins(file));
}
