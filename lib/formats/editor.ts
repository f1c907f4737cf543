// Changes one setting in a file's text. The formats differ only in how they spell a value and where they add one.
import { descend, nested } from "./path.ts";
import { cut, cutItem, splice } from "./splice.ts";
import { type Group, isScalar, type Node } from "./tree.ts";

/** Each function returns the new text, or undefined where it cannot be done in place. */
export interface Syntax {
  writeValue(node: Node): string;
  /** Adds a setting at `missing` below the last node of `trail`, which is a group. */
  addSetting(text: string, trail: Node[], steps: string[], missing: string[], value: Node): string | undefined;
  /** Removes a node that stands in no one place. */
  removeScattered?(text: string, node: Node): string | undefined;
}

export function setInText(syntax: Syntax, text: string, root: Group, steps: string[], value: Node): string | undefined {
  const { trail, last, missing } = descend(root, steps);
  if (missing.length === 0) return last.span && splice(text, last.span, syntax.writeValue(value));
  if (last.kind === "group") return syntax.addSetting(text, trail, steps, missing, value);
  if (isScalar(last) || !last.span) return undefined;
  const item = syntax.writeValue(nested(missing.slice(1), value));
  const previous = last.items.at(-1)?.span;
  const at = previous ? previous.end : last.span.start + 1;
  return splice(text, { start: at, end: at }, previous ? `, ${item}` : item);
}

export function unsetInText(syntax: Syntax, text: string, root: Group, steps: string[]): string | undefined {
  const { trail, last } = descend(root, steps);
  const span = last.settingSpan ?? last.span;
  if (!span) return syntax.removeScattered?.(text, last);
  const endsInSeparator = /[;,]/.test(text.charAt(span.end - 1));
  return trail.at(-2)?.span && !endsInSeparator ? cutItem(text, span) : cut(text, span);
}
