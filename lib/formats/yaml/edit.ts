// New values are written as JSON, which both formats read.
import { writeJson } from "../convert.ts";
import type { Syntax } from "../editor.ts";
import { nested } from "../path.ts";
import { indentAt, insertLine, lineStart, nextLine, splice } from "../splice.ts";
import type { Group, Span } from "../tree.ts";

/** Adds an entry to what stands in brackets, or as a block of lines that each start with `mark`. */
function append(text: string, { start, end }: Span, entry: string, mark: string): string {
  if (!"{[".includes(text.charAt(start)))
    return insertLine(text, nextLine(text, end), " ".repeat(start - lineStart(text, start)) + mark + entry);
  const at = text.slice(0, end - 1).trimEnd().length;
  const comma = at === start + 1 || text[at - 1] === "," ? "" : ",";
  const gap = text.slice(at, end).includes("\n") ? `\n${indentAt(text, at)}` : at === start + 1 ? "" : " ";
  return splice(text, { start: at, end: at }, comma + gap + entry);
}

export const yamlSyntax = (format: "yaml" | "json"): Syntax => ({
  target: "json",
  comment: /\s#/,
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
    if (group.span) return append(text, group.span, entry, "");
    return insertLine(text, text.length, format === "yaml" ? entry : `{\n  ${entry}\n}`);
  },

  addItem: (text, list, item) => append(text, list, writeJson(item), "- "),

  wholeItem(text, { start, end }) {
    const dash = /-[ \t]+$/.exec(text.slice(lineStart(text, start), start));
    return { start: start - (dash?.[0].length ?? 0), end };
  },
});
