// Sets a value in a document, keeping the type, the number format and the comments of what it replaces.
import { quote } from "../../system/error.ts";
import { nested } from "../path.ts";
import { faultAt, fitsArray, isScalar, MAX_NESTING, type Node, type Sequence, tooDeep } from "../tree.ts";
import { childAt, keysOf, type LibconfigDocument } from "./document.ts";
import { type Base, baseOf, hasLongSuffix, inBase } from "./numbers.ts";
import { writeSetting, writeValue } from "./write.ts";

export interface Wanted {
  type?: "int" | "int64" | "float" | "array" | "list";
  format?: Base;
}

const ARRAY_RULE = "an array holds single values of one type; a list holds anything";

const asFloat = (node: Node): Node =>
  node.kind === "integer" ? { kind: "float", value: Number(node.value), file: node.file, line: node.line } : node;

function shapeSequence(node: Sequence, old: Node | undefined, wanted: Wanted, base: Base): Node {
  const { type, format } = wanted;
  const isKindGiven = type === "array" || type === "list";
  const oldItems = old && "items" in old ? old.items : [];
  const shaped = node.items.map((item, index) => {
    const model = oldItems[index] ?? (old?.kind === "array" ? oldItems[0] : undefined);
    return shape(item, model, isKindGiven ? { format } : wanted, base);
  });
  const kind = isKindGiven ? type : old && "items" in old ? old.kind : node.kind;
  if (kind === "list") return { ...node, kind, items: shaped };
  const long = shaped.some(hasLongSuffix);
  const items = shaped.some((item) => item.kind === "float")
    ? shaped.map(asFloat)
    : shaped.map((item) => (item.kind === "integer" ? inBase(item, baseOf(item), long, item) : item));
  if (fitsArray(items)) return { ...node, kind, items };
  if (type === "array") throw faultAt(node, ARRAY_RULE);
  return { ...node, kind: "list", items: shaped };
}

/** A copy of `node` with the type and format that are wanted, or else those of `old`. */
function shape(given: Node, old: Node | undefined, wanted: Wanted, base: Base): Node {
  const node = { ...given, span: undefined, settingSpan: undefined };
  const { type, format } = wanted;
  if ("items" in node) return shapeSequence(node, old, wanted, base);
  if (node.kind === "integer" && type !== "array" && type !== "list") {
    if (type === "float" || (!type && !format && old?.kind === "float")) return asFloat(node);
    const model = old?.kind === "integer" ? old : node.literal === undefined ? undefined : node;
    // A bigint asks for 64 bits, unless it replaces a 32-bit pattern, which is looked up as one.
    const long = model ? hasLongSuffix(model) : node.wide && node.value === BigInt.asIntN(32, node.value);
    const spelt = inBase(node, format ?? (model ? baseOf(model) : base), type ? type === "int64" : long, model);
    if (type === "int" && hasLongSuffix(spelt)) throw faultAt(node, `${node.value} does not fit in 32 bits`);
    return spelt;
  }
  if (type && type !== node.kind) throw faultAt(node, `this value cannot have the type ${type}`);
  if (node.kind !== "group") return node;
  const entries = [...node.entries].map(
    ([name, child]) => [name, shape(child, old && childAt(old, name), { format }, base)] as const,
  );
  return { ...node, entries: new Map(entries) };
}

/** Throws for what libconfig would reject or read as something else. */
function requireValid(node: Node, depth: number, name?: string): void {
  if (name !== undefined) writeSetting(name, { kind: "boolean", value: true, file: node.file, line: node.line });
  if (/^(true|false)$/i.test(name ?? "")) throw faultAt(node, `${quote(name ?? "")} cannot be a libconfig name`);
  if (node.kind === "string" && (node.value.includes("\0") || !node.value.isWellFormed()))
    throw faultAt(node, "libconfig has no way to write a NUL or half of a surrogate pair");
  if (node.kind === "float") writeValue(node);
  if (isScalar(node)) return;
  if (depth >= MAX_NESTING - 1) throw tooDeep(node);
  for (const key of keysOf(node))
    requireValid(childAt(node, key) as Node, depth + 1, node.kind === "group" ? key : undefined);
}

/** Changes a value child by child where that keeps its layout or comments, and an unchanged one not at all. */
function merge(document: LibconfigDocument, keys: string[], key: string, node: Node): void {
  const path = [...keys, key];
  const old = document.find(path);
  if (old?.kind === node.kind && isScalar(old) && isScalar(node) && Object.is(old.value, node.value)) {
    if (old.kind !== "integer" || node.kind !== "integer") return;
    if (baseOf(old) === baseOf(node) && hasLongSuffix(old) === hasLongSuffix(node)) return;
  }
  const keepsChildren = (before: Node): boolean => {
    const newKeys = keysOf(node);
    return keysOf(before).every((each, index) => each === newKeys[index]);
  };
  if (old?.kind !== node.kind || isScalar(node) || !(keepsChildren(old) || document.containsComment(old))) {
    document.put(keys, key, node);
    return;
  }
  for (const gone of keysOf(old).reverse()) if (!childAt(node, gone)) document.remove(path, gone);
  for (const each of keysOf(node)) merge(document, path, each, childAt(node, each) as Node);
}

/** `keys` lead to a node that exists, and `missing` go on from there. Nothing changes if it throws. */
export function assign(
  document: LibconfigDocument,
  keys: string[],
  missing: string[],
  value: Node,
  wanted: Wanted,
): void {
  const [parentKeys, key = ""] = missing.length ? [keys, missing[0]] : [keys.slice(0, -1), keys.at(-1)];
  const parent = document.find(parentKeys) as Node;
  if (isScalar(parent)) throw faultAt(value, `${quote(parentKeys.join("."))} is a single value`);
  if (parent.kind !== "group" && !(/^\d+$/.test(key) && Number(key) <= parent.items.length))
    throw faultAt(value, `an index from 0 to ${parent.items.length} is needed`);
  if (missing.length > MAX_NESTING) throw tooDeep(value);
  const sibling = parent.kind === "array" ? parent.items[0] : undefined;
  const old = missing.length > 1 ? undefined : (childAt(parent, key) ?? sibling);
  let node = nested(missing.slice(1), shape(value, old, wanted, document.format.defaultFormat ?? "decimal"));
  requireValid(node, parentKeys.length, parent.kind === "group" ? key : undefined);
  if (parent.kind === "array") {
    const isOnlyItem = parent.items.length === 1 && key === "0";
    if (!fitsArray(sibling && !isOnlyItem ? [sibling, node] : [node])) throw faultAt(value, ARRAY_RULE);
    if (node.kind === "integer" && sibling && !isOnlyItem && hasLongSuffix(node) !== hasLongSuffix(sibling)) {
      // One 64-bit item makes the whole array 64-bit.
      node = inBase(node, baseOf(node), true, node);
      for (const [index, item] of [...parent.items].entries())
        if (item.kind === "integer") merge(document, parentKeys, String(index), inBase(item, baseOf(item), true, item));
    }
  }
  merge(document, parentKeys, key, node);
}
