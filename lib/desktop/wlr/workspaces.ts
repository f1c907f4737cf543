// Workspaces by ext-workspace-v1. They come in groups, and each group is on some outputs.
import type { Connection } from "../../display/wayland/connection.ts";
import { WlOutput } from "../../display/wayland/output.ts";
import type { Registry } from "../../display/wayland/registry.ts";
import { decodeBytes } from "../../input/decode.ts";
import type { OnWorkspaces, Workspace } from "../workspace.ts";

const MANAGER = { commit: 0, onGroup: 0, onWorkspace: 1, onDone: 2 } as const;
const GROUP = {
  destroy: 1,
  onOutputEnter: 1,
  onOutputLeave: 2,
  onWorkspaceEnter: 3,
  onWorkspaceLeave: 4,
  onRemoved: 5,
} as const;
const WORKSPACE = { destroy: 0, activate: 1, onName: 1, onCoordinates: 2, onState: 3, onRemoved: 5 } as const;
const STATE = { active: 1, urgent: 2, hidden: 4 } as const;

interface Group {
  outputs: Set<number>;
  workspaces: Set<number>;
}

interface Handle {
  id: number;
  name: string;
  coordinates: number[];
  state: number;
}

/** Row by row. Workspaces with no coordinates keep the order in which they came. */
function byCoordinates({ coordinates: one }: Handle, { coordinates: other }: Handle): number {
  const differences = one.map((value, axis) => value - (other[axis] ?? value));
  return differences.findLast(Boolean) ?? 0;
}

export function readWorkspaces(wayland: Connection, registry: Registry, onChange: OnWorkspaces): void {
  const outputs = new Map<number, WlOutput>();
  const groups = new Set<Group>();
  const handles = new Map<number, Handle>();

  const addGroup = (id: number): void => {
    const group: Group = { outputs: new Set(), workspaces: new Set() };
    groups.add(group);
    wayland.adopt(id, (opcode, args) => {
      if (opcode === GROUP.onOutputEnter) group.outputs.add(args.uint());
      else if (opcode === GROUP.onOutputLeave) group.outputs.delete(args.uint());
      else if (opcode === GROUP.onWorkspaceEnter) group.workspaces.add(args.uint());
      else if (opcode === GROUP.onWorkspaceLeave) group.workspaces.delete(args.uint());
      else if (opcode === GROUP.onRemoved && groups.delete(group)) wayland.destroy(id, GROUP.destroy);
    });
  };

  const addWorkspace = (id: number): void => {
    const handle: Handle = { id, name: "", coordinates: [], state: 0 };
    handles.set(id, handle);
    wayland.adopt(id, (opcode, args) => {
      if (opcode === WORKSPACE.onName) handle.name = decodeBytes(args.stringBytes());
      else if (opcode === WORKSPACE.onCoordinates) handle.coordinates = args.words();
      else if (opcode === WORKSPACE.onState) handle.state = args.uint();
      else if (opcode === WORKSPACE.onRemoved) {
        handles.delete(id);
        for (const group of groups) group.workspaces.delete(id);
        wayland.destroy(id, WORKSPACE.destroy);
      }
    });
  };

  const activate = (handle: Handle): void => {
    // A request to a destroyed object would end the connection.
    if (handles.get(handle.id) !== handle) return;
    wayland.send(handle.id, WORKSPACE.activate);
    wayland.send(manager, MANAGER.commit);
    wayland.channel.flushOrDefer();
  };

  const workspacesOf = (group: Group | undefined): Workspace[] => {
    const monitors = [...(group?.outputs ?? [])].flatMap((id) => outputs.get(id)?.name ?? []);
    const shown = [...handles.values()]
      .filter(({ id }) => [...groups].find(({ workspaces }) => workspaces.has(id)) === group)
      .filter(({ state }) => !(state & STATE.hidden) || state & STATE.active);
    return shown.sort(byCoordinates).map((handle, index) => ({
      name: handle.name || String(index + 1),
      monitor: monitors.length === 1 ? monitors[0] : undefined,
      // The protocol does not say which output has the focus, so each one's active workspace counts as focused.
      focused: (handle.state & STATE.active) !== 0,
      visible: (handle.state & STATE.active) !== 0,
      urgent: (handle.state & STATE.urgent) !== 0,
      empty: false,
      show: () => activate(handle),
    }));
  };

  let isComplete = false;
  const report = (): void => {
    if (isComplete) onChange([...groups, undefined].flatMap(workspacesOf));
  };

  // A group names only the outputs that we have bound.
  const outputManager = registry.bindOne("zxdg_output_manager_v1");
  registry.follow("wl_output", (global) => {
    const output = new WlOutput(global.name, global.version, report);
    output.id = registry.bind(global, (opcode, args) => output.handle(opcode, args));
    if (outputManager) output.describe(wayland, outputManager);
    outputs.set(output.id, output);
    return () => {
      outputs.delete(output.id);
      output.release(wayland);
    };
  });
  const manager = registry.bindOne("ext_workspace_manager_v1", (opcode, args) => {
    if (opcode === MANAGER.onGroup) addGroup(args.uint());
    else if (opcode === MANAGER.onWorkspace) addWorkspace(args.uint());
    isComplete = opcode === MANAGER.onDone;
    report();
  });
}
