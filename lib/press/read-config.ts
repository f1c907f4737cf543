// Reads a config for a key press, and finds the faults that may hide a limit.
import { Catalogue } from "../controls/catalogue.ts";
import { faultAt, type Group, isScalar, type Node } from "../formats/tree.ts";
import { closestWord } from "../input/suggest.ts";
import type { PressSettings } from "../settings/commands.ts";
import { describe, isFault, keyOf, type Problem, settingIn } from "../settings/read.ts";
import { loadSettings, type UnreadFile } from "../settings/settings.ts";

export interface PressConfig {
  settings: PressSettings;
  warnings: string[];
  firstError?: string;
  /** A fault that may be hiding a limit: a file that was not read, or a slip in that key, its place or its list. */
  limitFault?: string;
}

const isAboutLimit = (problem: Problem): boolean =>
  isFault(problem) &&
  (problem.stray ? ["limit", "controls", "commands"] : ["limit"]).includes(keyOf(problem.key ?? ""));

/** A file that could not be parsed is harmless if it has no word like `limit`, and includes no other file. */
function mayHoldLimit({ text }: UnreadFile): boolean {
  if (text === undefined || /limit|@include/i.test(text)) return true;
  return (text.match(/\b[a-z]{4,6}(?=\s*[=:])/gi) ?? []).some((name) => closestWord(name, ["limit"]));
}

/** The limits below 100 that have no effect: in a style, say, or in an entry that was left out. */
function ignoredLimits(root: Group, isInUse: (name: string) => boolean): Node[] {
  const within = (node: Node): Node[] => {
    if (isScalar(node)) return [];
    if (node.kind !== "group") return node.items.flatMap(within);
    const [limit, name] = [settingIn(node, "limit"), settingIn(node, "name")];
    const applies = node === root || (name?.kind === "string" && isInUse(name.value));
    const ignored = !applies && limit && isScalar(limit) && Number(limit.value) < 100;
    return [...(ignored ? [limit] : []), ...[...node.entries.values()].flatMap(within)];
  };
  return within(root);
}

/** It reads neither the styles nor the theme. */
export function readPressConfig(files: readonly string[], onInclude: (path: string) => void): PressConfig {
  const settings = loadSettings(files, [], onInclude);
  const { problems, roots, unread } = settings;
  const isInUse = (name: string): boolean =>
    settings.commands.some((preset) => preset.name === name) ||
    (settings.controls.some((control) => control.name === name) &&
      new Catalogue(settings).control(name).backends.length > 0);
  const [ignored] = roots.flatMap((root) => ignoredLimits(root, isInUse));
  return {
    settings,
    warnings: problems.map(describe),
    firstError: problems.find((problem) => problem.severity === "error")?.message,
    limitFault:
      problems.find(isAboutLimit)?.message ??
      unread.find(mayHoldLimit)?.error ??
      (ignored && faultAt(ignored, "limit has no effect here; put it at the top of the file").message),
  };
}
