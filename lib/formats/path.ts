// Dotted paths into a tree: `default.color.normal.fg`, `commands.[0].name`, `commands.0.name`.
import { didYouMean } from "../input/suggest.ts";
import { OsdError, quote } from "../system/error.ts";
import { emptyGroup, fitsArray, type Group, isScalar, type Node } from "./tree.ts";

export function splitPath(path: string): string[] {
  return path.split(/[./[\]]/).filter(Boolean);
}

/** The name as the group spells it: an exact match first, then one in another letter case. */
function keyIn(group: Group, name: string): string | undefined {
  if (group.entries.has(name)) return name;
  const lower = name.toLowerCase();
  return [...group.entries.keys()].find((key) => key.toLowerCase() === lower);
}

export function childOf(node: Node, step: string): Node | undefined {
  if (node.kind === "group") return node.entries.get(keyIn(node, step) ?? step);
  return !isScalar(node) && /^\d+$/.test(step) ? node.items[Number(step)] : undefined;
}

/** Follows a path as far as it exists. `trail` starts with the root. */
export function descend(root: Node, steps: readonly string[]): { trail: Node[]; last: Node; missing: string[] } {
  const trail = [root];
  let last = root;
  for (const step of steps) {
    const child = childOf(last, step);
    if (!child) break;
    trail.push(child);
    last = child;
  }
  return { trail, last, missing: steps.slice(trail.length - 1) };
}

export function lookup(root: Node, path: string): Node | undefined {
  const { last, missing } = descend(root, splitPath(path));
  return missing.length ? undefined : last;
}

export function noSuchSetting(root: Node, path: string): OsdError {
  const { last, missing } = descend(root, splitPath(path));
  const hint = last.kind === "group" ? didYouMean(missing[0] ?? "", last.entries.keys()) : "";
  return new OsdError("config", `${root.file}: there is no setting ${quote(path)}${hint}`);
}

/** Wraps a value in a group for each step. */
export function nested(steps: readonly string[], value: Node): Node {
  return steps.reduceRight((inner: Node, step) => ({ ...emptyGroup(inner), entries: new Map([[step, inner]]) }), value);
}

/** Sets a value, making the groups on the way. The index after a list's last item appends. */
export function setPath(root: Node, path: string, value: Node): void {
  const steps = splitPath(path);
  const { last: parent, missing } = descend(root, steps.slice(0, -1));
  const [step, ...rest] = [...missing, ...steps.slice(-1)];
  const refuse = (why: string): OsdError => new OsdError("config", `${root.file}: cannot set ${quote(path)}: ${why}`);
  if (step === undefined) throw refuse("the path is empty");
  if (isScalar(parent)) throw refuse(`it lies inside a single value, on line ${parent.line}`);
  const node = nested(rest, value);
  if (parent.kind === "group") parent.entries.set(keyIn(parent, step) ?? step, node);
  else {
    if (!/^\d+$/.test(step) || Number(step) > parent.items.length)
      throw refuse(`an index from 0 to ${parent.items.length} is needed`);
    const items = parent.items.toSpliced(Number(step), 1, node);
    if (parent.kind === "array" && !fitsArray(items)) throw refuse("an array holds single values of one type");
    parent.items = items;
  }
}

/** Returns what was removed. Later items of a list move down. */
export function removePath(root: Node, path: string): Node | undefined {
  const steps = splitPath(path);
  const { trail, last, missing } = descend(root, steps);
  const [parent, step = ""] = [trail.at(-2), steps.at(-1)];
  if (missing.length || !parent || isScalar(parent)) return undefined;
  if (parent.kind === "group") parent.entries.delete(keyIn(parent, step) ?? step);
  else parent.items.splice(Number(step), 1);
  return last;
}
