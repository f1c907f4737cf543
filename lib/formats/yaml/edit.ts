// New values are written as JSON, which both formats read.
import { writeJson } from "../convert.ts";
import type { Syntax } from "../editor.ts";
import { nested } from "../path.ts";
import { appendItem, insertLine, lineStart, nextLine, splice } from "../splice.ts";
import type { Group, Span } from "../tree.ts";

/** Adds a line to a block collection. Returns undefined for one in brackets. */
function addLine(text: string, { start, end }: Span, line: string): string | undefined {
  if ("{[".includes(text.charAt(start))) return undefined;
  return insertLine(text, nextLine(text, end), " ".repeat(start - lineStart(text, start)) + line);
}

function lastEntry({ entries, nulls }: Group): Span | undefined {
  const spans = [...entries.values()].flatMap((node) => node.settingSpan ?? []).concat([...(nulls?.values() ?? [])]);
  return spans.sort((a, b) => a.end - b.end).at(-1);
}

export const yamlSyntax = (format: "yaml" | "json"): Syntax => ({
  target: "json",
  comment: format === "json" ? /#|\/[/*]/ : /\s#/,
  writeValue: (node) => writeJson(node),

  addSetting(text, trail, _steps, [name = "", ...rest], value) {
    const group = trail.at(-1) as Group;
    const written = writeJson(nested(rest, value));
    const nothing = group.nulls?.get(name);
    if (nothing) {
      const [before, after] = [text[nothing.start - 1] === ":" ? " " : "", text[nothing.end] === "#" ? " " : ""];
      return splice(text, nothing, before + written + after);
    }
    const entry = `${format === "yaml" && /^\w[\w-]*$/.test(name) ? name : JSON.stringify(name)}: ${written}`;
    if (group.span) return addLine(text, group.span, entry) ?? appendItem(text, group.span, lastEntry(group), entry);
    return insertLine(text, text.length, format === "yaml" ? entry : `{\n  ${entry}\n}`);
  },

  addItem: (text, list, item) => addLine(text, list, `- ${item}`),

  wholeItem(text, { start, end }) {
    const dash = /-[ \t]+$/.exec(text.slice(lineStart(text, start), start));
    return { start: start - (dash?.[0].length ?? 0), end };
  },
});
