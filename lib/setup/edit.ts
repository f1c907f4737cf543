// `osd config set` and `unset`. What a key needs is learnt by asking the check, so no setting is described twice.
import { Editable, literalIn, refusal } from "../formats/edit.ts";
import type { Format } from "../formats/load.ts";
import { changed, childOf, descend, lookup, splitPath } from "../formats/path.ts";
import { resave } from "../formats/resave.ts";
import { withNewlines } from "../formats/source.ts";
import { type Group, isScalar, MAX_CONFIG_BYTES, type Node, type Position } from "../formats/tree.ts";
import { decodeFile } from "../input/decode.ts";
import { keyOf, type Problem } from "../settings/read.ts";
import type { Warn } from "../system/error.ts";
import { requireFile } from "../system/files.ts";
import { rewriteFile } from "../system/rewrite.ts";
import { checkTree } from "./check.ts";

const causeOf = ({ reason }: Problem): string => reason;

/** What makes the check fail on `after` and did not on `before`. */
async function newFaults(before: Group, after: Group): Promise<Problem[]> {
  const known = Map.groupBy(await checkTree(before, after), causeOf);
  return (await checkTree(after)).filter(
    (problem) => problem.severity !== "warning" && !known.get(causeOf(problem))?.pop(),
  );
}

/** What is wrong with a value in its place, even if the same is wrong with the one that stands there. */
async function faultsOf(root: Group, steps: string[], value: Node): Promise<Problem[]> {
  const after = changed(root, steps, value);
  const before = descend(root, steps).missing.length ? root : changed(root, steps);
  return (await newFaults(before, after)).filter((problem) => !problem.unfinished);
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
  throw refusal(root.file, causeOf(first as Problem));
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
    (await checkTree(tree, after)).filter((problem) => problem.unfinished).length;
  const existed = lookup(root, steps.slice(0, -1))?.kind === "group" && isScalar(lookup(after, steps) ?? after);
  if (existed && (await unfinished(after)) > (await unfinished(root))) throw refusal(root.file, causeOf(fault));
}

/** With no `typed` value, removes the setting. Setting a value in a file that does not exist makes it. */
export async function editFile(file: string, path: string, typed: string | undefined, warn: Warn): Promise<void> {
  if (typed === undefined) requireFile(file);
  let faults: Problem[] = [];
  await rewriteFile(file, MAX_CONFIG_BYTES, async (old) => {
    const editable = new Editable(withNewlines(decodeFile(old).text), file);
    const { root } = editable;
    const steps = await stepsTo(root, path);
    const value = typed === undefined ? undefined : await valueFor(editable, steps, typed);
    const bytes = resave(old, value ? editable.set(steps, value) : await withoutKey(editable, steps));
    if (typeof bytes === "string") throw refusal(file, bytes);
    const after = changed(root, steps, value);
    faults = await newFaults(root, after);
    if (value && faults[0]) await requireStillWhole(root, steps, after, faults[0]);
    return bytes;
  });
  for (const fault of faults) warn(`${file}: saved, but ${causeOf(fault)}`);
}
