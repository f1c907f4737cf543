import type { Cancel } from "../../system/loop.ts";
import { subscribe } from "./connection.ts";
import { type Fields, fieldsOf, listOfFields, stringOf } from "./json.ts";
import { EVENT, REQUEST } from "./messages.ts";

/** Empty when the focus is on a workspace or a split. */
function focusedTitle(tree: Fields): string {
  const nodes = [tree];
  for (const node of nodes) {
    if (node.focused === true) return node.type === "workspace" ? "" : (stringOf(node.name) ?? "");
    nodes.push(...listOfFields(node.nodes), ...listOfFields(node.floating_nodes));
  }
  return "";
}

export function followI3Title(path: string, onChange: (title: string) => void, onLost: () => void): Cancel {
  return subscribe(path, {
    events: ["workspace", "window"],
    question: REQUEST.tree,
    onAnswer: (tree) => onChange(focusedTitle(fieldsOf(tree))),
    // The whole tree is dear, and titles change often.
    onEvent(type, event) {
      const { change, container } = fieldsOf(event);
      if (type !== EVENT.window || (change !== "title" && change !== "focus")) return false;
      const window = fieldsOf(container);
      if (window.focused === true) onChange(focusedTitle(window));
      return window.focused === true || change === "title";
    },
    onLost,
  }).close;
}
