// Changes one setting in a file's text. The formats differ only in how they spell a value and where they add one.
import type { Target } from "./convert.ts";
import { descend, nested } from "./path.ts";
import { QUOTED } from "./source.ts";
import { appendItem, cut, cutItem, splice } from "./splice.ts";
import { type Group, isScalar, type Node, type Span } from "./tree.ts";

/** Each function returns the new text, or undefined where it cannot be done in place. */
export interface Syntax {
  /** The format that values are written in. */
  target: Target;
  /** What starts a comment. */
  comment: RegExp;
  writeValue(node: Node): string;
  /** Adds a setting at `missing` below the last node of `trail`, which is a group. */
  addSetting(text: string, trail: Node[], steps: string[], missing: string[], value: Node): string | undefined;
  /** For a format whose lists need not stand in brackets. It leaves those that do. */
  addItem?(text: string, list: Span, item: string): string | undefined;
  /** Adds a group to a list that stands in no one place, the last node of `trail`. */
  addTable?(text: string, trail: Node[], steps: string[], table: Group): string | undefined;
  /** Widens an item's span by the mark that goes with it. */
  wholeItem?(text: string, item: Span): Span;
  /** Removes a node that stands in no one place. */
  removeScattered?(text: string, node: Node): string | undefined;
}

/** Whether a comment stands between the parts of a value. */
export function holdsComment({ comment }: Syntax, text: string, { span, ...node }: Node): boolean {
  const written = span ? text.slice(span.start, span.end) : "";
  // Only libconfig has a string in parts.
  const whole = "value" in node && !/^"[^"]/.test(written);
  return !whole && comment.test(written.replace(QUOTED, ""));
}

export function setInText(syntax: Syntax, text: string, root: Group, steps: string[], value: Node): string | undefined {
  const { trail, last, missing } = descend(root, steps);
  if (missing.length === 0) return last.span && splice(text, last.span, syntax.writeValue(value));
  if (last.kind === "group") return syntax.addSetting(text, trail, steps, missing, value);
  if (isScalar(last)) return undefined;
  const item = nested(missing.slice(1), value);
  if (!last.span) return item.kind === "group" ? syntax.addTable?.(text, trail, steps, item) : undefined;
  const [list, written] = [last.span, syntax.writeValue(item)];
  return syntax.addItem?.(text, list, written) ?? appendItem(text, list, last.items.at(-1)?.span, written);
}

export function unsetInText(syntax: Syntax, text: string, root: Group, steps: string[]): string | undefined {
  const { trail, last } = descend(root, steps);
  const span = last.settingSpan ?? (last.span && (syntax.wholeItem?.(text, last.span) ?? last.span));
  if (!span) return syntax.removeScattered?.(text, last);
  const parent = trail.at(-2);
  if (!parent?.span || isScalar(parent) || /[;,]/.test(text.charAt(span.end - 1))) return cut(text, span);
  const siblings = parent.kind === "group" ? [...parent.entries.values()] : parent.items;
  const previous = siblings[siblings.indexOf(last) - 1];
  return cutItem(text, span, previous?.file === last.file ? previous.span : undefined);
}
