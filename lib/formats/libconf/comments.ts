// Finds the node that each comment belongs to, so that a new layout can keep it there.
import { type Group, isScalar, type Node } from "../tree.ts";
import type { Comments } from "./write.ts";

const COMMENT_OR_NEWLINE = /(?:#|\/\/)[^\r\n]*|\/\*.*?\*\/|\n[ \t\r]*\n|\n/gs;

/** `text` must have no `@include`. The root's `above` and `beside` are what stands outside its braces. */
export function findComments(text: string, root: Group): Map<Node, Comments> {
  const found = new Map<Node, Comments>();
  const add = (node: Node, place: keyof Comments, comment: string): void => {
    const comments = found.get(node) ?? { above: [], beside: [], inside: [] };
    if (comment || comments[place].at(-1) !== "") comments[place].push(comment);
    found.set(node, comments);
  };

  /** A comment on the line where `previous` ends stays beside it. The others go to `owner`. */
  const readGap = (from: number, to: number, previous: Node | undefined, owner: Node, place: keyof Comments): void => {
    let sameLine = previous;
    // Only a setting that was overridden leaves a string between two nodes.
    const gap = text.slice(from, to).replace(/((?:#|\/\/)[^\n]*|\/\*.*?\*\/)|"(?:[^"\\]|\\.)*"/gs, "$1");
    for (const [piece] of gap.matchAll(COMMENT_OR_NEWLINE)) {
      if (piece.startsWith("\n")) {
        sameLine = undefined;
        if (piece.length > 1 && place === "above" && (previous || found.has(owner))) add(owner, place, "");
      } else add(sameLine ?? owner, sameLine ? "beside" : place, piece.replaceAll("\r\n", "\n"));
    }
  };

  const visit = (node: Node): void => {
    if (isScalar(node)) return;
    const { start, end } = node.span ?? { start: 0, end: text.length };
    const children = node.kind === "group" ? [...node.entries.values()] : node.items;
    let previous: Node | undefined;
    for (const child of children.toSorted((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0))) {
      readGap(previous?.span?.end ?? start, child.span?.start ?? start, previous, child, "above");
      visit(child);
      previous = child;
    }
    readGap(previous?.span?.end ?? start, end, previous, node, "inside");
  };

  if (root.span) readGap(0, root.span.start, undefined, root, "above");
  visit(root);
  if (root.span) readGap(root.span.end, text.length, undefined, root, "beside");
  return found;
}
