// The focused window's title, by wlr-foreign-toplevel-management.
import type { Connection } from "../../display/wayland/connection.ts";
import type { Registry } from "../../display/wayland/registry.ts";
import { decodeBytes } from "../../input/decode.ts";

const MANAGER = { onToplevel: 0 } as const;
const TOPLEVEL = { destroy: 7, onTitle: 0, onState: 4, onDone: 5, onClosed: 6, activated: 2 } as const;

export function readTitles(wayland: Connection, registry: Registry, onChange: (title: string) => void): void {
  /** The titles of the activated windows, newest last. Two can be so for a moment while the focus moves. */
  const activated = new Map<number, string>();
  let reported: string | undefined;
  const report = (): void => {
    const title = [...activated.values()].at(-1) ?? "";
    if (title !== reported) onChange(title);
    reported = title;
  };
  const addToplevel = (id: number): void => {
    let [title, isActivated] = ["", false];
    wayland.adopt(id, (opcode, args) => {
      if (opcode === TOPLEVEL.onTitle) title = decodeBytes(args.stringBytes());
      else if (opcode === TOPLEVEL.onState) isActivated = args.words().includes(TOPLEVEL.activated);
      else if (opcode === TOPLEVEL.onDone || opcode === TOPLEVEL.onClosed) {
        if (opcode === TOPLEVEL.onClosed) wayland.destroy(id, TOPLEVEL.destroy);
        if (isActivated && opcode === TOPLEVEL.onDone) activated.set(id, title);
        else activated.delete(id);
        if (reported !== undefined) report();
      }
    });
  };
  registry.bindOne("zwlr_foreign_toplevel_manager_v1", (opcode, args) => {
    if (opcode === MANAGER.onToplevel) addToplevel(args.uint());
  });
  wayland.sync(report);
}
