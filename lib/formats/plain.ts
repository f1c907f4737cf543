// Converts between config trees and JavaScript values.
import { OsdError } from "../system/error.ts";
import { integerNode, isScalar, isUniform, MAX_NESTING, type Node, type Position } from "./tree.ts";

/** The node that each object came from. It keeps what JavaScript loses, such as that 1.0 is a float. */
const origins = new WeakMap<object, Node>();

/** 64-bit integers become bigints. */
export function toPlain(node: Node): unknown {
  if (isScalar(node)) return node.kind === "integer" && !node.wide ? Number(node.value) : node.value;
  const plain =
    node.kind === "group"
      ? Object.fromEntries([...node.entries].map(([name, child]) => [name, toPlain(child)]))
      : node.items.map(toPlain);
  origins.set(plain, node);
  return plain;
}

/** Properties that are `undefined` are left out. */
export function fromPlain(value: unknown, at: Position, origin?: Node, depth: number = 0): Node {
  if (origin && isScalar(origin) && toPlain(origin) === value) return origin;
  if (typeof value === "string") return { kind: "string", value, ...at };
  if (typeof value === "boolean") return { kind: "boolean", value, ...at };
  if (typeof value === "bigint") return integerNode(value, at, true);
  if (typeof value === "number") {
    return Number.isSafeInteger(value) && origin?.kind !== "float"
      ? integerNode(BigInt(value), at)
      : { kind: "float", value, ...at };
  }
  if (typeof value !== "object" || value === null)
    throw new OsdError("argument", `${value === null ? "null" : typeof value} cannot be a setting`);
  if (depth > MAX_NESTING)
    throw new OsdError("argument", `the settings are nested more than ${MAX_NESTING} levels deep`);
  const old = origins.get(value);
  if (Array.isArray(value)) {
    const items = Array.from(value, (item, index) =>
      fromPlain(item, at, old && "items" in old ? old.items[index] : undefined, depth + 1),
    );
    return { kind: old?.kind !== "list" && isUniform(items) ? "array" : "list", items, ...at };
  }
  // `Object.entries` would miss the content of these types.
  if (value instanceof Map || value instanceof Set || value instanceof Date || value instanceof Promise)
    throw new OsdError("argument", `a ${value.constructor.name} cannot be a setting`);
  const entries = Object.entries(value)
    .filter(([, child]) => child !== undefined)
    .map(
      ([name, child]) =>
        [name, fromPlain(child, at, old?.kind === "group" ? old.entries.get(name) : undefined, depth + 1)] as const,
    );
  return { kind: "group", entries: new Map(entries), ...at };
}
