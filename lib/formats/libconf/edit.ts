import type { Syntax } from "../editor.ts";
import { nested } from "../path.ts";
import { indentAt, insertLine, lineStart, splice } from "../splice.ts";
import type { Group, Node } from "../tree.ts";
import { indentStep, type Layout, writeSetting, writeValue } from "./write.ts";

/** Adds settings at the end of a group, indented like the others in it. */
export function addSettings(text: string, group: Group, added: [string, Node][], layout: Layout = {}): string {
  const written = (indent?: string): string[] =>
    added.map(([name, node]) => (indent ?? "") + writeSetting(name, node, indent, layout));
  if (!group.span) return insertLine(text, text.length, written("").join("\n"));
  const closer = group.span.end - 1;
  const closerLine = lineStart(text, closer);
  if (text.slice(closerLine, closer).trim())
    return splice(
      text,
      { start: closer, end: closer },
      `${text[closer - 1] === " " ? "" : " "}${written().join(" ")} `,
    );
  const sibling = [...group.entries.values()].findLast((entry) => entry.file === group.file && entry.settingSpan);
  const indent = sibling?.settingSpan
    ? indentAt(text, sibling.settingSpan.start)
    : indentAt(text, closer) + indentStep(layout);
  return insertLine(text, closerLine, written(indent).join("\n"));
}

export const LIBCONFIG_SYNTAX: Syntax = {
  target: "libconfig",
  comment: /#|\/[/*]/,
  writeValue: (node) => writeValue(node),
  addSetting: (text, trail, _steps, [name = "", ...rest], value) =>
    addSettings(text, trail.at(-1) as Group, [[name, nested(rest, value)]]),
};
