// Changes one setting in a file's text. The formats differ only in how they spell a value and where they add one.
import type { OutputFormat } from "./convert.ts";
import { descend, nested } from "./path.ts";
import { QUOTED } from "./source.ts";
import { appendItem, cut, cutItem, splice } from "./splice.ts";
import { type Group, isScalar, type Node, type Span } from "./tree.ts";

/** Each function returns the new text, or undefined where it cannot be done in place. */
export interface Syntax {
  /** The format that values are written in. */
  target: OutputFormat;
  /** What starts a comment. */
  comment: RegExp;
  writeValue(node: Node): string;
  /** Adds a setting at `missing` below the last node of `trail`, which is a group. */
  addSetting(text: string, trail: Node[], steps: string[], missing: string[], value: Node): string | undefined;
  /** Appends to a list that has no brackets. Returns undefined for one that has them. */
  addItem?(text: string, list: Span, item: string): string | undefined;
  /** Appends a group to a list with no single span, such as TOML's `[[name]]`. The list is the last node of `trail`. */
  addTable?(text: string, trail: Node[], steps: string[], table: Group): string | undefined;
  /** Widens an item's span to include its marker, such as YAML's `- `. */
  wholeItem?(text: string, item: Span): Span;
  /** Removes a node that has no single span. */
  removeScattered?(text: string, node: Node): string | undefined;
}

/** Whether there is a comment inside the text of a value. */
export function containsComment({ comment }: Syntax, text: string, { span, ...node }: Node): boolean {
  const written = span ? text.slice(span.start, span.end) : "";
  // A scalar can hold a comment only in libconfig, between the parts of a string.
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
