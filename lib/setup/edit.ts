// `osd config set` and `unset`. What a key needs is learnt by asking the check, so no setting is described twice.
import { Editable, editRefused, literalIn } from "../formats/edit.ts";
import type { Format } from "../formats/load.ts";
import { changed, childOf, descend, lookup, splitPath } from "../formats/path.ts";
import { resave } from "../formats/resave.ts";
import { withNewlines } from "../formats/source.ts";
import { type Group, isScalar, MAX_CONFIG_BYTES, type Node, type Position } from "../formats/tree.ts";
import { decodeFile } from "../input/decode.ts";
import { describe, isFault, keyOf, type Problem, settingIn } from "../settings/read.ts";
import type { Warn } from "../system/error.ts";
import { besideFile, realPath, requireFile, status } from "../system/files.ts";
import { rewriteFile } from "../system/rewrite.ts";
import { checkTree, kindOf, olderStylesBeside } from "./check.ts";
import { hiddenStyle } from "./surprises.ts";

const causeOf = ({ reason }: Problem): string => reason;

/** A problem in another file, such as a theme, must name that file. */
const textOf = (problem: Problem, edited: string): string =>
  problem.file === edited ? problem.reason : problem.message;

/** What the check finds in `after` and did not in `before`. */
async function newProblems(before: Group, after: Group, withNotes: boolean): Promise<Problem[]> {
  const kind = await kindOf(after);
  const known = Map.groupBy(await checkTree(before, kind, withNotes), causeOf);
  return (await checkTree(after, kind, withNotes)).filter((problem) => !known.get(causeOf(problem))?.pop());
}

/** What is wrong with a value in its place, even if the same is wrong with the one that stands there. */
async function faultsOf(root: Group, steps: string[], value: Node): Promise<Problem[]> {
  const after = changed(root, steps, value);
  const before = descend(root, steps).missing.length ? root : changed(root, steps);
  return (await newProblems(before, after, false)).filter((problem) => isFault(problem) && !problem.unfinished);
}

/** Every key that is read refuses a list of lists. Any other key, and a style's name, draw no error. */
async function isRead(root: Group, steps: string[]): Promise<boolean> {
  const at = { file: root.file, line: 1 };
  const absurd: Node = { kind: "list", items: [{ kind: "list", items: [], ...at }], ...at };
  return (await faultsOf(root, steps, absurd)).some((problem) => problem.severity === "error");
}

/** `fade_in` means a `fade-in` that is there, and of twins the last counts. */
async function spellingIn(root: Group, steps: string[], step: string): Promise<string> {
  const group = lookup(root, steps);
  if (group?.kind !== "group") return step;
  const [twin, node] = [...group.entries].findLast(([name]) => keyOf(name) === keyOf(step)) ?? [];
  return twin !== undefined && node !== childOf(group, step) && (await isRead(root, [...steps, twin])) ? twin : step;
}

/** A path's steps in the file's own spelling. */
export async function stepsTo(root: Group, path: string): Promise<string[]> {
  const steps: string[] = [];
  for (const step of splitPath(path)) steps.push(await spellingIn(root, steps, step));
  return steps;
}

/** A number keeps the type of the one that it replaces. */
function inPlaceOf(old: Node | undefined, literal: Node, at: Position): Node {
  if (literal.kind !== "integer") return { ...literal, ...at };
  if (old?.kind === "float") return { kind: "float", value: Number(literal.value), ...at };
  return { ...literal, wide: literal.wide || (old?.kind === "integer" && old.wide), ...at };
}

/** The first reading of a typed word that its key accepts: a literal, best in the file's own format, or text. */
async function valueFor({ root, format }: Editable, steps: string[], typed: string): Promise<Node> {
  const { last, missing } = descend(root, steps);
  // A new item of an array is typed like the others.
  const old = missing.length === 0 ? last : last.kind === "array" && missing.length === 1 ? last.items[0] : undefined;
  const at = { file: root.file, line: last.line };
  const text = (value: string): Node => ({ kind: "string", value, ...at });
  const literals = (...formats: Format[]): Node[] =>
    formats.flatMap((each) => literalIn(each, typed, root.file) ?? []).map((literal) => inPlaceOf(old, literal, at));
  const [own] = literals(format);
  const others = literals("toml", "libconfig");
  // Text can pass for a number, and a number for text, so the key's own type is tried first.
  const takesText = (await faultsOf(root, steps, text("any words"))).length === 0;
  const bare = own === undefined || (isScalar(own) && own.kind !== "string");
  const textFirst = takesText && bare && (!own || old?.kind === "string" || (await isRead(root, steps)));
  const ordered = textFirst ? [text(typed)] : [own ?? [], others, text(typed)].flat();
  let first: Problem | undefined;
  for (const value of ordered) {
    const [fault] = await faultsOf(root, steps, value);
    if (!fault) return value;
    first ??= fault;
  }
  throw editRefused(root.file, textOf(first as Problem, root.file));
}

/** Removes a key in each of its spellings, or an earlier one would come into force. */
async function withoutKey(editable: Editable, steps: string[]): Promise<string> {
  const text = editable.unset(steps);
  const rest = new Editable(text, editable.root.file);
  const twin = [...steps.slice(0, -1), await spellingIn(rest.root, steps.slice(0, -1), steps.at(-1) ?? "")];
  const isKey = lookup(rest.root, steps.slice(0, -1))?.kind === "group";
  return isKey && lookup(rest.root, twin) && (await isRead(rest.root, twin)) ? withoutKey(rest, twin) : text;
}

/** An entry may lack a key while it is being built up, but a value must not spoil one that was whole. */
async function requireStillWhole(root: Group, steps: string[], after: Group, fault: Problem): Promise<void> {
  const unfinished = async (tree: Group): Promise<number> =>
    (await checkTree(tree, await kindOf(after))).filter((problem) => problem.unfinished).length;
  const existed = lookup(root, steps.slice(0, -1))?.kind === "group" && isScalar(lookup(after, steps) ?? after);
  if (existed && (await unfinished(after)) > (await unfinished(root)))
    throw editRefused(root.file, textOf(fault, root.file));
}

/** The style that a new table must inherit from, so that making it leaves the look as it was. */
async function styleToKeep(root: Group, [name = "", ...rest]: string[], value: Node): Promise<string | undefined> {
  const setsInherit = rest.length ? keyOf(rest[0] ?? "") === "inherit" : settingIn(value, "inherit") !== undefined;
  const makesTable = !childOf(root, name) && (rest.length > 0 || value.kind === "group");
  if (!makesTable || setsInherit || (await kindOf(root)) !== "config") return undefined;
  const olderStyles = olderStylesBeside(root.file).flatMap(({ styles }) => styles);
  return olderStyles.some(([each]) => each.toLowerCase() === name.toLowerCase()) ? name : hiddenStyle(name);
}

/** A theme's path is typed relative to the current folder, but read relative to the config. */
function withThemePath(file: string, steps: string[], typed: string): string {
  const isPath = steps.length === 1 && keyOf(steps[0] ?? "") === "theme" && /^[^/].*[./]/.test(typed);
  return (isPath && !status(besideFile(file, typed)) && realPath(typed)) || typed;
}

async function withValue(editable: Editable, steps: string[], typed: string): Promise<string> {
  const { root } = editable;
  const value = await valueFor(editable, steps, withThemePath(root.file, steps, typed));
  const parent = await styleToKeep(root, steps, value);
  if (parent === undefined) return editable.set(steps, value);
  const inherit: Node = { kind: "string", value: parent, file: root.file, line: 1 };
  const path = [steps[0] ?? "", "inherit"];
  if (steps.length === 1) return new Editable(editable.set(steps, value), root.file).set(path, inherit);
  return new Editable(editable.set(path, inherit), root.file).set(steps, value);
}

/** With no `typed` value, removes the setting. Setting a value in a file that does not exist makes it. */
export async function editFile(file: string, path: string, typed: string | undefined, warn: Warn): Promise<void> {
  if (typed === undefined) requireFile(file);
  let problems: Problem[] = [];
  await rewriteFile(file, MAX_CONFIG_BYTES, async (old) => {
    const editable = new Editable(withNewlines(decodeFile(old).text), file);
    const { root } = editable;
    const steps = await stepsTo(root, path);
    const text = await (typed === undefined ? withoutKey(editable, steps) : withValue(editable, steps, typed));
    const bytes = resave(old, text);
    if (typeof bytes === "string") throw editRefused(file, bytes);
    const after = new Editable(text, file).root;
    problems = await newProblems(root, after, true);
    const fault = problems.find(isFault);
    if (typed !== undefined && fault) await requireStillWhole(root, steps, after, fault);
    return bytes;
  });
  for (const problem of problems)
    warn(`${file}: saved, but ${describe({ ...problem, message: textOf(problem, file) })}`);
}
