// Hyprland. Its events cannot be split safely at commas, so most only prompt a query, whose reply is JSON.
import { after, type Cancel } from "../../system/loop.ts";
import { type Fields, fieldsOf, listOfFields, stringOf } from "../json.ts";
import { type Keyboard, LayoutTracker } from "../layout-tracker.ts";
import { ignoreFailure } from "../sockets.ts";
import type { BindingMode, DesktopSource, KeyboardLayout, OnWorkspaces, Workspace } from "../workspace.ts";
import { Hyprland, type InBothLanguages, luaString } from "./client.ts";

const RETRY_MS = 1000;
const WORKSPACE_EVENTS =
  /^((create|destroy|move|rename)?workspace|focusedmon|activespecial|monitor(added|removed)|(open|close|move)window|urgent|configreloaded)$/;
const SPECIAL = /^special(:|$)/;

interface Query<Value> {
  read(): Promise<Value>;
  /** True if the event outdates the value. */
  onEvent(name: string, data: string): boolean;
  onChange(value: Value): void;
  onDown?(): void;
}

/** Reads a value on connecting and after events, one read at a time however many events there are. */
function followQuery<Value>(hyprland: Hyprland, query: Query<Value>): Cancel {
  let [active, reading, stale] = [false, false, false];
  let cancelRead: Cancel | undefined;
  const schedule = (delay: number): void => {
    stale = true;
    cancelRead?.();
    if (active && !reading) cancelRead = after(delay, read);
  };
  const read = (): void => {
    [reading, stale] = [true, false];
    query.read().then(
      (value) => {
        reading = false;
        if (stale) schedule(0);
        // The report runs from the loop, so that an exception in it is handled like any other callback's.
        after(0, () => active && query.onChange(value));
      },
      (error) => {
        ignoreFailure(error);
        reading = false;
        schedule(RETRY_MS);
      },
    );
  };
  const deactivate = (): void => {
    active = false;
    cancelRead?.();
  };
  const unsubscribe = hyprland.subscribe({
    onConnect() {
      active = true;
      schedule(0);
    },
    onEvent: (name, data) => query.onEvent(name, data) && schedule(0),
    onDown() {
      deactivate();
      query.onDown?.();
    },
  });
  return () => {
    deactivate();
    unsubscribe();
  };
}

function switchCommand(id: number, name: string): InBothLanguages {
  if (SPECIAL.test(name)) {
    const short = name.replace(SPECIAL, "");
    const lua = `dispatch hl.dsp.workspace.toggle_special(${luaString(short)})`;
    return { hyprlang: `dispatch togglespecialworkspace ${short}`, lua };
  }
  // A workspace that was made by name has a negative id, which would be read as a relative move.
  const target = id > 0 ? String(id) : `name:${name}`;
  return {
    hyprlang: `dispatch workspace ${target}`,
    lua: `dispatch hl.dsp.focus({ workspace = ${luaString(target)} })`,
  };
}

const idOf = (value: unknown): number => {
  const { id } = fieldsOf(value);
  return typeof id === "number" ? id : 0;
};

/** The replies to `workspaces` and `monitors` as one list: numbered workspaces, then named, then special ones. */
export function toWorkspaces(
  workspaces: Fields[],
  monitors: Fields[],
  urgentIds: readonly number[],
  send: (command: InBothLanguages) => void,
): Workspace[] {
  const visibleIds = monitors.flatMap((monitor) => [idOf(monitor.activeWorkspace), idOf(monitor.specialWorkspace)]);
  const current = monitors.find(({ focused }) => focused === true);
  const focusedId = idOf(current?.specialWorkspace) || idOf(current?.activeWorkspace);
  const listed = workspaces.flatMap((fields) => {
    const [id, name] = [idOf(fields), stringOf(fields.name) ?? ""];
    const special = id < 0 && SPECIAL.test(name);
    return id ? [{ id, name, special, fields, group: special ? 2 : id < 0 ? 1 : 0 }] : [];
  });
  listed.sort((one, other) => one.group - other.group || Math.abs(one.id) - Math.abs(other.id));
  return listed.map(({ id, name, special, fields }) => ({
    name: special ? name.replace(/^special:/, "") : name,
    monitor: stringOf(fields.monitor),
    focused: id === focusedId,
    visible: visibleIds.includes(id),
    urgent: urgentIds.includes(id),
    empty: fields.windows === 0,
    special,
    // With `workspace_back_and_forth`, asking for the current workspace would leave it.
    show: () => (special || id !== idOf(current?.activeWorkspace)) && send(switchCommand(id, name)),
  }));
}

function followWorkspaces(hyprland: Hyprland, onChange: OnWorkspaces): Cancel {
  // No query lists urgent windows, so each address is kept from its event, with the workspaces visited since then.
  const urgent = new Map<string, Set<number>>();
  const send = (command: InBothLanguages): void => void hyprland.command(command).catch(ignoreFailure);
  const list = async (name: string): Promise<Fields[]> => listOfFields(await hyprland.query(name));
  return followQuery(hyprland, {
    async read() {
      const windows = [...urgent];
      const [workspaces, monitors] = [await list("workspaces"), await list("monitors")];
      const clients = windows.length ? await list("clients") : [];
      const current = monitors.find(({ focused }) => focused === true);
      const seenIds = [0, idOf(current?.activeWorkspace), idOf(current?.specialWorkspace)];
      const urgentIds = windows.flatMap(([address, visited]) => {
        const id = idOf(clients.find((client) => client.address === `0x${address}`)?.workspace);
        if (!seenIds.includes(id) && !visited.has(id)) return id;
        urgent.delete(address);
        return [];
      });
      return toWorkspaces(workspaces, monitors, urgentIds, send);
    },
    onEvent(name, data) {
      if (name === "urgent") urgent.set(data, new Set());
      if (name === "workspacev2") for (const visited of urgent.values()) visited.add(Number.parseInt(data, 10));
      return WORKSPACE_EVENTS.test(name);
    },
    onChange,
    onDown: () => onChange([]),
  });
}

function followTitle(hyprland: Hyprland, onChange: (title: string) => void): Cancel {
  return followQuery(hyprland, {
    read: async () => stringOf(fieldsOf(await hyprland.query("activewindow")).title) ?? "",
    // `activewindow` also comes when the focused window's title changes.
    onEvent: (name) => name === "activewindow" || name === "closewindow",
    onChange,
    onDown: () => onChange(""),
  });
}

function followSubmap(hyprland: Hyprland, onChange: (mode: BindingMode) => void): Cancel {
  let announced = "";
  const report = (name: string): void => onChange({ name: name === "default" ? "" : name, markup: false });
  return followQuery(hyprland, {
    async read() {
      const reply = await hyprland.request("submap");
      // Older versions have only the event.
      return reply === "unknown request" ? announced : reply;
    },
    onEvent(name, data) {
      if (name === "submap") announced = data;
      return name === "submap";
    },
    onChange: report,
    onDown: () => report(""),
  });
}

/** Input methods and `wtype` make virtual keyboards, whose layouts are not the user's. */
const isRealKeyboard = (name: string): boolean => !name.startsWith("hl-virtual-keyboard");

const keyboardOf = ({ name, active_keymap, layout }: Fields): Keyboard => ({
  id: stringOf(name) ?? "",
  name: stringOf(active_keymap) ?? "",
  count: stringOf(layout)?.split(",").length,
});

function followLayout(hyprland: Hyprland, onChange: (layout: KeyboardLayout) => void): Cancel {
  const tracker = new LayoutTracker(onChange);
  let focusedWindow: string | undefined;
  return followQuery(hyprland, {
    read: async () => listOfFields(fieldsOf(await hyprland.query("devices")).keyboards),
    onChange(keyboards) {
      const mainFirst = keyboards.sort((one, other) => Number(other.main === true) - Number(one.main === true));
      tracker.reset(mainFirst.map(keyboardOf).filter(({ id, name }) => isRealKeyboard(id) && name));
    },
    onEvent(name, data) {
      // This event also comes for a new title, with the same address.
      if (name === "activewindowv2" && data !== focusedWindow) {
        focusedWindow = data;
        tracker.focusMoved();
      } else if (name === "activelayout" && isRealKeyboard(data)) {
        // Both the keyboard's name and the layout's may hold commas.
        const id = tracker.ids.findLast((each) => data.startsWith(`${each},`)) ?? data.split(",", 1).join();
        tracker.switched({ id, name: data.slice(id.length + 1) });
      }
      return name === "configreloaded";
    },
  });
}

export function hyprlandSource(folder: string): DesktopSource {
  const hyprland = new Hyprland(folder);
  return {
    name: "Hyprland",
    workspaces: (onChange) => followWorkspaces(hyprland, onChange),
    title: (onChange) => followTitle(hyprland, onChange),
    layout: (onChange) => followLayout(hyprland, onChange),
    mode: (onChange) => followSubmap(hyprland, onChange),
    nextLayout: () => hyprland.command("switchxkblayout all next"),
    async focusedMonitor() {
      return stringOf(listOfFields(await hyprland.query("monitors")).find(({ focused }) => focused === true)?.name);
    },
  };
}
