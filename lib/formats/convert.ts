// Writes a tree in another format. Throws if a value would change its meaning there.
import { quote } from "../system/error.ts";
import { floatText, writeLibconfig } from "./libconf/write.ts";
import { writeToml } from "./toml/write.ts";
import { faultAt, type Group, isScalar, type Node } from "./tree.ts";

export type OutputFormat = "toml" | "libconfig" | "json";

/** `JSON.stringify` cannot write 64-bit integers. With no `indent`, the result is one line. */
export function writeJson(node: Node, indent?: string): string {
  if (node.kind === "integer") return String(node.value);
  if (node.kind === "float") return floatText(node.value);
  if (isScalar(node)) return JSON.stringify(node.value);
  const deeper = indent === undefined ? undefined : `${indent}  `;
  const parts =
    node.kind === "group"
      ? [...node.entries].map(([name, child]) => `${JSON.stringify(name)}: ${writeJson(child, deeper)}`)
      : node.items.map((item) => writeJson(item, deeper));
  const [open, close] = node.kind === "group" ? "{}" : "[]";
  if (deeper === undefined || parts.length === 0) return `${open}${parts.join(", ")}${close}`;
  return `${open}\n${deeper}${parts.join(`,\n${deeper}`)}\n${indent}${close}`;
}

const WRITERS: Record<OutputFormat, (root: Group) => string> = {
  toml: writeToml,
  libconfig: (root) => writeLibconfig(root),
  json: (root) => `${writeJson(root, "")}\n`,
};

/** Describes the part of a node that other parsers of the format would reject or misread. */
function unwritablePart(target: OutputFormat, node: Node, name: string): string | undefined {
  if (target === "libconfig" && /^(true|false)$/i.test(name)) return `a key named ${quote(name)}`;
  if (!name.isWellFormed() || (node.kind === "string" && !node.value.isWellFormed())) return "half of a surrogate pair";
  if (node.kind === "float" && target !== "toml" && !Number.isFinite(node.value)) return String(node.value);
  if (node.kind === "integer" && target === "toml" && node.value !== BigInt.asIntN(64, node.value))
    return `${node.value}, which does not fit in 64 bits`;
  if (node.kind !== "string") return undefined;
  if (target === "libconfig") return node.value.includes("\0") ? "a NUL in a string" : undefined;
  return node.bytes === undefined ? undefined : "a string of bytes that are not UTF-8";
}

export function requireWritable(target: OutputFormat, node: Node, name: string = ""): void {
  const what = unwritablePart(target, node, name);
  if (what)
    throw faultAt(node, `${target === "libconfig" ? target : target.toUpperCase()} has no way to write ${what}`);
  if (node.kind === "group") for (const [key, child] of node.entries) requireWritable(target, child, key);
  else if (!isScalar(node)) for (const item of node.items) requireWritable(target, item);
}

export function convert(root: Group, target: OutputFormat): string {
  requireWritable(target, root);
  return WRITERS[target](root);
}
