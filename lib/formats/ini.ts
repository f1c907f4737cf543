import { quote } from "../system/error.ts";
import { syntaxError } from "./source.ts";
import { emptyGroup, faultAt, type Group, type Node } from "./tree.ts";

/** A `#` with no blank after it may start a colour. */
const COMMENT = /(^|\s)(;|#\s).*/s;

/** `[a.b]` becomes the group b in the group a; every value is a string, and the last repeat wins. */
export function parseIni(text: string, file: string): Group {
  const root = emptyGroup({ file, line: 1 });
  let section = root;
  text.split("\n").forEach((raw, index) => {
    const at = { file, line: index + 1 };
    const line = raw.replace(COMMENT, "").trim();
    if (!line || line.startsWith("#")) return;
    if (line.startsWith("[")) {
      const close = line.indexOf("]");
      if (close < 0) throw syntaxError(text, at, `${quote(line)} lacks its "]"`);
      const [kind = "", ...name] = line.slice(1, close).trim().split(".");
      section = (name.length ? [kind, name.join(".")] : [kind]).reduce((parent: Group, step) => {
        const child: Node = parent.entries.get(step) ?? emptyGroup(at);
        if (child.kind !== "group") throw faultAt(at, `${quote(step)} is already a setting, on line ${child.line}`);
        parent.entries.set(step, child);
        return child;
      }, root);
      return;
    }
    const separator = line.search(/[=:]/);
    if (separator <= 0) throw syntaxError(text, at, `expected "key = value", found ${quote(line)}`);
    section.entries.set(line.slice(0, separator).trim(), {
      kind: "string",
      value: line
        .slice(separator + 1)
        .trim()
        .replace(/^(["'])(.*)\1$/, "$2"),
      ...at,
    });
  });
  return root;
}
