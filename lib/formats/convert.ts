import { floatText, writeLibconfig } from "./libconf/write.ts";
import { writeToml } from "./toml/write.ts";
import { type Group, isScalar, type Node } from "./tree.ts";

/** Not `JSON.stringify`, which cannot write 64-bit integers. */
function writeJson(node: Node, indent: string = ""): string {
  if (node.kind === "integer") return String(node.value);
  if (node.kind === "float" && Number.isFinite(node.value)) return floatText(node.value);
  if (isScalar(node)) return JSON.stringify(node.value);
  const deeper = `${indent}  `;
  const parts =
    node.kind === "group"
      ? [...node.entries].map(([name, child]) => `${JSON.stringify(name)}: ${writeJson(child, deeper)}`)
      : node.items.map((item) => writeJson(item, deeper));
  const [open, close] = node.kind === "group" ? "{}" : "[]";
  return parts.length ? `${open}\n${deeper}${parts.join(`,\n${deeper}`)}\n${indent}${close}` : `${open}${close}`;
}

export const WRITERS: Record<"toml" | "libconfig" | "json", (root: Group) => string> = {
  toml: writeToml,
  libconfig: writeLibconfig,
  json: (root) => `${writeJson(root)}\n`,
};
