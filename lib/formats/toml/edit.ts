import type { Syntax } from "../editor.ts";
import { nested } from "../path.ts";
import { cut, indentAt, insertLine, nextLine, splice } from "../splice.ts";
import { type Group, isScalar, type Node, type Span } from "../tree.ts";
import { keyText, writeInline } from "./write.ts";

function startOfLine(text: string, line: number): number {
  let at = 0;
  for (let passed = 1; passed < line; passed++) at = nextLine(text, at);
  return at;
}

/** The `[header]` on a group's line, if it is the group's own and not that of a table inside it. */
function headerOf(text: string, group: Node): Span | undefined {
  if (group.kind !== "group" || group.span) return undefined;
  if ([...group.entries.values()].some((child) => child.line === group.line)) return undefined;
  const start = startOfLine(text, group.line);
  const header = /^[ \t]*\[.*?\]\]?/.exec(text.slice(start, nextLine(text, start)));
  return header ? { start, end: start + header[0].length } : undefined;
}

/** The `key = value` lines in a table's own section. */
function settingsOf(text: string, group: Group): Span[] {
  return [...group.entries.values()].flatMap((child) => {
    if (child.settingSpan) return [child.settingSpan];
    return child.kind === "group" && !headerOf(text, child) ? settingsOf(text, child) : [];
  });
}

function spansOf(text: string, node: Node): Span[] {
  if (node.settingSpan || isScalar(node)) return node.settingSpan ? [node.settingSpan] : [];
  const children = node.kind === "group" ? [...node.entries.values()] : node.items;
  return [headerOf(text, node) ?? [], ...children.map((child) => spansOf(text, child))].flat();
}

export const TOML_SYNTAX: Syntax = {
  target: "toml",
  comment: /#/,
  writeValue: writeInline,

  addSetting(text, trail, steps, missing, value) {
    const group = trail.at(-1) as Group;
    if (group.span) {
      const setting = `${keyText(missing.slice(0, 1))} = ${writeInline(nested(missing.slice(1), value))}`;
      const previous = [...group.entries.values()].at(-1)?.settingSpan;
      const at = previous ? previous.end : group.span.start + 1;
      return splice(text, { start: at, end: at }, previous ? `, ${setting}` : ` ${setting} `);
    }
    const depth = Math.max(
      0,
      trail.findLastIndex((node, index) => index > 0 && headerOf(text, node)),
    );
    if (depth === 0 && steps.length > 1 && (trail.length === 1 || settingsOf(text, group).length === 0)) {
      const table = `${text.trim() ? "\n" : ""}[${keyText(steps.slice(0, -1))}]`;
      return insertLine(text, text.length, `${table}\n${keyText(steps.slice(-1))} = ${writeInline(value)}`);
    }
    const table = trail[depth] as Group;
    const previous =
      settingsOf(text, table)
        .sort((a, b) => a.end - b.end)
        .at(-1) ?? (depth ? headerOf(text, table) : undefined);
    const line = `${previous ? indentAt(text, previous.start) : ""}${keyText(steps.slice(depth))} = ${writeInline(value)}`;
    return insertLine(text, previous ? nextLine(text, previous.end) : 0, line);
  },

  addTable(text, trail, steps, table) {
    const end = spansOf(text, trail.at(-1) as Node).reduce((last, span) => Math.max(last, span.end), 0);
    // A TOML header has no indexes: it refers to the last table of each enclosing list.
    const header = keyText(steps.filter((_, at) => trail[at]?.kind === "group"));
    const settings = [...table.entries].map(([name, node]) => `\n${keyText([name])} = ${writeInline(node)}`);
    return insertLine(text, nextLine(text, end), `\n[[${header}]]${settings.join("")}`);
  },

  removeScattered: (text, node) =>
    spansOf(text, node)
      .sort((a, b) => b.start - a.start)
      .reduce(cut, text),
};
