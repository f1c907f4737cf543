// Dotted paths into a tree: `default.color.normal.fg`, `commands.[0].name`, `commands.0.name`.
import { didYouMean } from "../input/suggest.ts";
import { OsdError, quote } from "../system/error.ts";
import { emptyGroup, type Group, isScalar, MAX_NESTING, type Node, sequenceOf } from "./tree.ts";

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

export function lookup(root: Node, steps: readonly string[]): Node | undefined {
  const { last, missing } = descend(root, steps);
  return missing.length ? undefined : last;
}

export function noSuchSetting(root: Node, steps: readonly string[]): OsdError {
  const { last, missing } = descend(root, steps);
  const hint = last.kind === "group" ? didYouMean(missing[0] ?? "", last.entries.keys()) : "";
  return new OsdError("config", `${root.file}: there is no setting ${quote(steps.join("."))}${hint}`);
}

/** Wraps a value in a group for each step, or in a list where the step is 0. */
export function nested(steps: readonly string[], value: Node): Node {
  return steps.reduceRight((inner: Node, step): Node => {
    return step === "0" ? sequenceOf([inner], inner) : { ...emptyGroup(inner), entries: new Map([[step, inner]]) };
  }, value);
}

/** A copy of the tree with a value set, or with no `value`, removed. Later items of a list move down. */
export function changed(root: Group, steps: readonly string[], value?: Node): Group {
  const refuse = (why: string): OsdError =>
    new OsdError("config", `${root.file}: cannot set ${quote(steps.join("."))}: ${why}`);
  if (steps.length === 0) throw refuse("the path is empty");
  if (steps.length > MAX_NESTING) throw refuse(`it is more than ${MAX_NESTING} levels deep`);
  const change = (node: Node, [step, ...rest]: readonly string[]): Node | undefined => {
    if (step === undefined) return value;
    if (isScalar(node)) throw refuse(`it lies inside a single value, on line ${node.line}`);
    const old = childOf(node, step);
    const child = old ? change(old, rest) : value && nested(rest, value);
    if (node.kind === "group") {
      const entries = new Map(node.entries);
      if (child) entries.set(keyIn(node, step) ?? step, child);
      else entries.delete(keyIn(node, step) ?? step);
      return { ...node, entries };
    }
    if (!/^\d+$/.test(step) || Number(step) > node.items.length)
      throw refuse(`an index from 0 to ${node.items.length} is needed`);
    return { ...node, items: node.items.toSpliced(Number(step), 1, ...(child ? [child] : [])) };
  };
  return change(root, steps) as Group;
}
