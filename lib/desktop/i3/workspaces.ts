import type { Cancel } from "../../system/loop.ts";
import type { OnWorkspaces, Workspace } from "../workspace.ts";
import { subscribe } from "./connection.ts";
import { type Fields, listOfFields, stringOf } from "./json.ts";
import { REQUEST } from "./messages.ts";

/** A name as one word of a command. i3 takes escapes out again; sway leaves them in, but knows both kinds of quote. */
function quoted(name: string, isSway: boolean): string {
  const unescaped = name.replace(/\\./gs, "");
  const mark = isSway && !unescaped.includes("\\") && ['"', "'"].find((each) => !unescaped.includes(each));
  return mark ? mark + name + mark : `"${name.replace(/["\\]/g, "\\$&")}"`;
}

export function followI3Workspaces(path: string, onChange: OnWorkspaces, onLost: () => void): Cancel {
  const toWorkspace = (fields: Fields): Workspace => {
    const name = stringOf(fields.name) ?? "";
    return {
      name,
      monitor: stringOf(fields.output),
      focused: fields.focused === true,
      visible: fields.visible === true,
      urgent: fields.urgent === true,
      empty: false,
      show: () => connection.command(`workspace --no-auto-back-and-forth ${quoted(name, "representation" in fields)}`),
    };
  };
  const connection = subscribe(path, {
    events: ["workspace", "output"],
    question: REQUEST.workspaces,
    onAnswer: (answer) => onChange(listOfFields(answer).map(toWorkspace)),
    onLost,
  });
  return connection.close;
}
