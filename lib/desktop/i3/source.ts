// i3 and sway, through their socket.
import { OsdError } from "../../system/error.ts";
import type { Cancel } from "../../system/loop.ts";
import { type Fields, fieldsOf, listOfFields, stringOf } from "../json.ts";
import { type Keyboard, LayoutTracker } from "../layout-tracker.ts";
import {
  type BindingMode,
  DEFAULT_MODE,
  type DesktopSource,
  type KeyboardLayout,
  type OnWorkspaces,
  type Workspace,
} from "../workspace.ts";
import { type I3Address, I3Connection, type I3Event, requestI3 } from "./connection.ts";

interface Query {
  type: "workspaces" | "tree";
  events: readonly I3Event[];
  onReply(reply: unknown): void;
  /** True if the event itself held all that has changed. */
  onEvent?(name: I3Event, event: Fields): boolean;
  onDown(): void;
}

/** Repeats a query after events, one at a time however many events there are. */
function followQuery(address: I3Address, query: Query): I3Connection {
  let [waiting, stale] = [false, false];
  const send = (): void => {
    [waiting, stale] = [true, false];
    connection.send(query.type, "", (reply) => {
      waiting = false;
      if (stale) send();
      query.onReply(reply);
    });
  };
  const connection: I3Connection = new I3Connection(address, {
    events: query.events,
    onConnect: send,
    onEvent(name, event) {
      if (query.onEvent?.(name, event)) return;
      if (waiting) stale = true;
      else send();
    },
    onDown: query.onDown,
  });
  return connection;
}

/** A name as one word of a command. i3 takes escapes out again; sway leaves them in, but knows both kinds of quote. */
function quoted(name: string, isSway: boolean): string {
  const unescaped = name.replace(/\\./gs, "");
  const mark = isSway && !unescaped.includes("\\") && ['"', "'"].find((each) => !unescaped.includes(each));
  return mark ? mark + name + mark : `"${name.replace(/["\\]/g, "\\$&")}"`;
}

export function followI3Workspaces(address: I3Address, onChange: OnWorkspaces, onDown: () => void): Cancel {
  const toWorkspace = (fields: Fields): Workspace => {
    const name = stringOf(fields.name) ?? "";
    const command = `workspace --no-auto-back-and-forth ${quoted(name, "representation" in fields)}`;
    return {
      name,
      monitor: stringOf(fields.output),
      focused: fields.focused === true,
      visible: fields.visible === true,
      urgent: fields.urgent === true,
      empty: false,
      show: () => connection.send("command", command),
    };
  };
  const connection = followQuery(address, {
    type: "workspaces",
    events: ["workspace", "output"],
    onReply: (reply) => onChange(listOfFields(reply).map(toWorkspace)),
    onDown,
  });
  return () => connection.close();
}

/** Empty when the focus is on a workspace or a split. */
function focusedTitle(tree: Fields): string {
  const nodes = [tree];
  for (const node of nodes) {
    if (node.focused === true) return node.type === "workspace" ? "" : (stringOf(node.name) ?? "");
    nodes.push(...listOfFields(node.nodes), ...listOfFields(node.floating_nodes));
  }
  return "";
}

function followTitle(address: I3Address, onChange: (title: string) => void): Cancel {
  const connection = followQuery(address, {
    type: "tree",
    events: ["workspace", "window"],
    onReply: (tree) => onChange(focusedTitle(fieldsOf(tree))),
    // The whole tree is costly, and titles change often.
    onEvent(name, { change, container }) {
      if (name !== "window" || (change !== "title" && change !== "focus")) return false;
      const window = fieldsOf(container);
      if (window.focused === true) onChange(focusedTitle(window));
      return window.focused === true || change === "title";
    },
    onDown: () => onChange(""),
  });
  return () => connection.close();
}

export function followI3Mode(address: I3Address, onChange: (mode: BindingMode) => void): Cancel {
  const report = (name: unknown, markup: boolean): void =>
    onChange(typeof name === "string" && name !== "default" ? { name, markup } : DEFAULT_MODE);
  const connection: I3Connection = new I3Connection(address, {
    events: ["mode"],
    onConnect: () => connection.send("bindingState", "", (reply) => report(fieldsOf(reply).name, false)),
    onEvent: (_name, event) => report(event.change, event.pango_markup === true),
    onDown: () => onChange(DEFAULT_MODE),
  });
  return () => connection.close();
}

function keyboardOf(input: Fields): Keyboard | undefined {
  const [id, name] = [stringOf(input.identifier), stringOf(input.xkb_active_layout_name)];
  const count = Array.isArray(input.xkb_layout_names) ? input.xkb_layout_names.length : undefined;
  return id === undefined || name === undefined ? undefined : { id, name, count };
}

function followLayout(address: I3Address, onChange: (layout: KeyboardLayout) => void): Cancel {
  const tracker = new LayoutTracker(onChange);
  // Power buttons and the like are keyboards too. One that has been switched, or can be, is more likely the real one.
  const rank = ({ xkb_layout_names: names, xkb_active_layout_index: index }: Fields): number =>
    (index ? 2 : 0) + (Array.isArray(names) && names.length > 1 ? 1 : 0);
  const reset = (inputs: unknown): void => {
    const ranked = listOfFields(inputs).sort((one, other) => rank(other) - rank(one));
    tracker.reset(ranked.map(keyboardOf).filter((keyboard) => keyboard !== undefined));
  };
  const connection: I3Connection = new I3Connection(address, {
    events: ["input", "window", "workspace"],
    onConnect: () => connection.send("inputs", "", reset),
    onEvent(_name, { change, input }) {
      const keyboard = keyboardOf(fieldsOf(input));
      if (change === "focus") tracker.focusMoved();
      else if (keyboard && change === "xkb_layout") tracker.switched(keyboard);
      else if (keyboard && (change === "added" || change === "xkb_keymap")) tracker.configured(keyboard);
    },
  });
  return () => connection.close();
}

export function swaySource(path: string): DesktopSource {
  const address = { path };
  return {
    name: "sway",
    workspaces: (onChange) => followI3Workspaces(address, onChange, () => onChange([])),
    title: (onChange) => followTitle(address, onChange),
    layout: (onChange) => followLayout(address, onChange),
    mode: (onChange) => followI3Mode(address, onChange),
    async nextLayout() {
      const [result] = listOfFields(await requestI3(address, "command", "input type:keyboard xkb_switch_layout next"));
      if (result?.success !== true) throw new OsdError("command", `sway cannot switch the layout: ${result?.error}`);
    },
    async focusedMonitor() {
      const workspaces = listOfFields(await requestI3(address, "workspaces"));
      return stringOf(workspaces.find(({ focused }) => focused === true)?.output);
    },
  };
}
