// A config as a key press sees it: its settings, and what its faults mean for the press.
import { Catalogue } from "../../lib/controls/catalogue.ts";
import { faultAt, type Group, isScalar, type Node } from "../../lib/formats/tree.ts";
import type { PressSettings } from "../../lib/settings/commands.ts";
import { describe, keyOf, type Problem, treeOf } from "../../lib/settings/read.ts";
import { loadSettings, readTree } from "../../lib/settings/settings.ts";

export interface PressConfig {
  settings: PressSettings;
  warnings: string[];
  firstError?: string;
  /** A fault that may be hiding a limit: a file that was not read, or a slip in that key, its place or its list. */
  doubt?: string;
}

const aboutLimit = ({ severity, message }: Problem): boolean =>
  severity !== "warning" && /: limit must be |did you mean "(limit|controls|commands)"/i.test(message);

/** The limits below 100 in a tree that nothing obeys: in a style, say, or in an entry that was left out. */
function idleLimits(root: Group, obeys: (name: string) => boolean): Node[] {
  const within = (node: Node): Node[] => {
    if (isScalar(node)) return [];
    if (node.kind !== "group") return node.items.flatMap(within);
    const field = (key: string): Node | undefined => [...node.entries].find(([name]) => keyOf(name) === key)?.[1];
    const [limit, name] = [field("limit"), field("name")];
    const obeyed = node === root || (name?.kind === "string" && obeys(name.value));
    const idle = !obeyed && limit && isScalar(limit) && Number(limit.value) < 100;
    return [...(idle ? [limit] : []), ...[...node.entries.values()].flatMap(within)];
  };
  return within(root);
}

export function loadPressConfig(files: readonly string[]): PressConfig {
  const problems: Problem[] = [];
  const roots: Group[] = [];
  const settings = loadSettings(files, problems, undefined, (text, file) => {
    const root = treeOf(text, file, problems);
    roots.push(root);
    return readTree(root, problems);
  });
  const obeys = (name: string): boolean =>
    settings.commands.some((preset) => preset.name === name) ||
    (settings.controls.some((control) => control.name === name) &&
      new Catalogue(settings).control(name).backends.length > 0);
  const [idle] = roots.flatMap((root) => idleLimits(root, obeys));
  const firstError = problems.find((problem) => problem.severity === "error")?.message;
  const doubt =
    problems.find(aboutLimit)?.message ??
    (settings.incomplete ? firstError : undefined) ??
    (idle && faultAt(idle, "limit has no effect here; put it at the top of the file").message);
  return { settings, warnings: problems.map(describe), firstError, doubt };
}
