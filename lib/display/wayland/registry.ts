import type { Connection, Handler } from "./connection.ts";
import { DISPLAY, REGISTRY } from "./protocol.ts";

/** The newest version of each interface that we support. */
const VERSIONS = {
  wl_compositor: 4,
  wl_shm: 1,
  wl_output: 4,
  wl_seat: 5,
  zwlr_layer_shell_v1: 1,
  zxdg_output_manager_v1: 3,
  wp_viewporter: 1,
  wp_cursor_shape_manager_v1: 1,
  xdg_activation_v1: 1,
  hyprland_lock_notifier_v1: 1,
  ext_workspace_manager_v1: 1,
  zwlr_foreign_toplevel_manager_v1: 1,
};

export type Interface = keyof typeof VERSIONS;

export interface Global {
  name: number;
  kind: Interface;
  version: number;
}

/** Gets each global of a kind, and returns what to do when that goes. */
type Follower = (global: Global) => () => void;

const isSupported = (kind: string): kind is Interface => Object.hasOwn(VERSIONS, kind);

/** What the compositor offers. It is known after one round trip, and nothing is bound until it is needed. */
export class Registry {
  private readonly wayland: Connection;
  private readonly id: number;
  private readonly globals = new Map<number, Global & { onGone?: () => void }>();
  private readonly followers = new Map<Interface, Follower>();

  constructor(wayland: Connection) {
    this.wayland = wayland;
    this.id = wayland.create(DISPLAY.id, DISPLAY.getRegistry, [], (opcode, args) => {
      const name = args.uint();
      if (opcode === REGISTRY.onGlobal) this.add(name, args.string(), args.uint());
      else {
        this.globals.get(name)?.onGone?.();
        this.globals.delete(name);
      }
    });
  }

  bind({ name, kind, version }: Global, handler?: Handler): number {
    const id = this.wayland.newId(handler);
    this.wayland.send(this.id, REGISTRY.bind, name, kind, version, id);
    return id;
  }

  offers(kind: Interface): boolean {
    return [...this.globals.values()].some((global) => global.kind === kind);
  }

  /** 0 where there is none. */
  bindOne(kind: Interface, handler?: Handler): number {
    const global = [...this.globals.values()].find((each) => each.kind === kind);
    return global ? this.bind(global, handler) : 0;
  }

  /** For kinds that come and go, from those that are there now. */
  follow(kind: Interface, follower: Follower): void {
    this.followers.set(kind, follower);
    for (const global of this.globals.values()) if (global.kind === kind) global.onGone = follower(global);
  }

  private add(name: number, kind: string, offered: number): void {
    if (!isSupported(kind)) return;
    const global = { name, kind, version: Math.min(offered, VERSIONS[kind]) };
    this.globals.set(name, { ...global, onGone: this.followers.get(kind)?.(global) });
  }
}
