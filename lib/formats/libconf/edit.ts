import type { Syntax } from "../editor.ts";
import { nested } from "../path.ts";
import { indentAt, insertLine, lineStart, splice } from "../splice.ts";
import type { Group } from "../tree.ts";
import { writeSetting, writeValue } from "./write.ts";

export const LIBCONFIG_SYNTAX: Syntax = {
  target: "libconfig",
  comment: /#|\/[/*]/,
  writeValue: (node) => writeValue(node),

  addSetting(text, trail, _steps, [name = "", ...rest], value) {
    const group = trail.at(-1) as Group;
    const node = nested(rest, value);
    if (!group.span) return insertLine(text, text.length, writeSetting(name, node, ""));
    const closer = group.span.end - 1;
    const closerLine = lineStart(text, closer);
    if (text.slice(closerLine, closer).trim()) {
      return splice(
        text,
        { start: closer, end: closer },
        `${text[closer - 1] === " " ? "" : " "}${writeSetting(name, node)} `,
      );
    }
    const sibling = [...group.entries.values()].findLast((entry) => entry.file === group.file)?.settingSpan;
    const indent = sibling ? indentAt(text, sibling.start) : `${indentAt(text, closer)}  `;
    return insertLine(text, closerLine, indent + writeSetting(name, node, indent));
  },
};
