import { floatText } from "../libconf/write.ts";
import { type Group, isScalar, type Node } from "../tree.ts";

const stringText = (text: string): string => JSON.stringify(text).replaceAll("\x7f", "\\u007f");

export function keyText(steps: readonly string[]): string {
  return steps.map((step) => (/^[\w-]+$/.test(step) ? step : stringText(step))).join(".");
}

export function writeInline(node: Node): string {
  if (node.kind === "group") {
    const settings = [...node.entries].map(([name, child]) => `${keyText([name])} = ${writeInline(child)}`);
    return settings.length ? `{ ${settings.join(", ")} }` : "{}";
  }
  if (!isScalar(node)) return `[${node.items.map(writeInline).join(", ")}]`;
  if (node.kind === "string") return node.bare ?? stringText(node.value);
  if (node.kind === "integer") return /^0[xob][0-9a-fA-F]+/.exec(node.literal ?? "")?.[0] ?? String(node.value);
  if (node.kind === "boolean") return String(node.value);
  return Number.isFinite(node.value) ? floatText(node.value) : String(node.value).toLowerCase().replace("inity", "");
}

/** The tables that a setting is written as; none if it is written inline. */
function tablesOf(node: Node): Group[] {
  if (node.kind === "group") return [node];
  return !isScalar(node) && node.items.every((item) => item.kind === "group") ? node.items : [];
}

function writeTable(group: Group, steps: readonly string[]): string {
  const entries = [...group.entries];
  const settings = entries.map(([name, node]) =>
    tablesOf(node).length ? "" : `${keyText([name])} = ${writeInline(node)}\n`,
  );
  const tables = entries.flatMap(([name, node]) => {
    const key = keyText([...steps, name]);
    return tablesOf(node).map(
      (table) => `\n${table === node ? `[${key}]` : `[[${key}]]`}\n${writeTable(table, [...steps, name])}`,
    );
  });
  return [...settings, ...tables].join("");
}

export function writeToml(root: Group): string {
  return writeTable(root, []).trimStart();
}
