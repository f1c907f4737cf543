import { setUp } from "../../system/channel.ts";
import { OsdError } from "../../system/error.ts";
import { after, type Cancel } from "../../system/loop.ts";
import {
  type Asker,
  type Display,
  type DisplayEvents,
  type Monitor,
  NoLayerShell,
  type Role,
  type Surface,
} from "../display.ts";
import { Connection } from "./connection.ts";
import { type Lock, notifiedLock, ProcessLock } from "./lock.ts";
import { Output } from "./output.ts";
import { Pointers } from "./pointer.ts";
import { type Global, type Interface, Registry } from "./registry.ts";
import { Sheet } from "./sheet.ts";
import { namespaceFor, type Shell } from "./shell.ts";
import { WaylandSurface } from "./surface.ts";

export interface WaylandOptions {
  /** What the compositor's layer rules know us by. */
  namespace?: string;
  /**
   * For a process that has other work. When the compositor has not answered for this many ms, nothing new is shown until
   * it does. Without this, a call blocks until then.
   */
  stallTimeout?: number;
}

class WaylandDisplay implements Display {
  readonly kind = "wayland";
  readonly name: string;
  readonly live: boolean = true;
  readonly composited: boolean = true;
  readonly scalesClients: boolean = true;
  readonly fonts: undefined = undefined;
  readonly reportsLock: boolean;
  private readonly wayland: Connection;
  private readonly events: DisplayEvents;
  private readonly registry: Registry;
  private readonly outputs = new Set<Output>();
  private readonly outputManager: number;
  private readonly shell: Shell;
  private readonly lock: Lock;
  private pointers: Pointers | undefined;
  private known: { monitor: Monitor; output: number }[] = [];
  /** The sheet that last found the active output, until the end of this turn of the loop. */
  private scout: { sheet: Sheet; cancelDrop: Cancel } | undefined;
  private cancelReaction: Cancel | undefined;

  constructor(wayland: Connection, events: DisplayEvents, { namespace = "osd", stallTimeout }: WaylandOptions) {
    this.name = wayland.channel.name;
    this.wayland = wayland;
    this.events = events;
    this.registry = new Registry(wayland);
    wayland.roundTrip();
    this.shell = {
      wayland,
      layerShell: this.registry.bindOne("zwlr_layer_shell_v1"),
      compositor: this.required("wl_compositor", "a compositor"),
      shm: this.required("wl_shm", "shared memory"),
      viewporter: this.registry.bindOne("wp_viewporter"),
      namespace,
    };
    if (!this.shell.layerShell)
      throw new NoLayerShell(`${this.name} lacks the layer shell protocol (zwlr_layer_shell_v1)`);
    this.outputManager = this.registry.bindOne("zxdg_output_manager_v1");
    const notifier = this.registry.bindOne("hyprland_lock_notifier_v1");
    const onLockChange = (): void => this.changed(0);
    this.reportsLock = notifier !== 0;
    this.lock = notifier ? notifiedLock(wayland, notifier, onLockChange) : new ProcessLock(wayland.path, onLockChange);
    try {
      this.registry.follow("wl_output", (global) => this.addOutput(global));
      this.survey();
    } finally {
      this.cancelReaction?.();
    }
    if (stallTimeout !== undefined) wayland.limitWaits(stallTimeout, () => this.changed(0));
  }

  get locked(): boolean {
    return this.lock.locked;
  }

  monitors(): readonly Monitor[] {
    return this.known.map(({ monitor }) => monitor);
  }

  locate(_which: string, { role, current }: Asker = { role: {} }): Monitor | undefined {
    const first = this.known[0]?.monitor;
    if (!first || this.known.length === 1) return first;
    const staying = this.monitors().find(({ name }) => name === current?.name);
    if (staying || this.wayland.stalled) return staying;
    this.takeScout()?.destroy();
    const sheet = new Sheet(this.shell, 0, role);
    const cancelDrop = after(0, () =>
      this.wayland.channel.guard(() => {
        this.takeScout()?.destroy();
        this.wayland.channel.flush();
      }),
    );
    this.scout = { sheet, cancelDrop };
    const entered = sheet.findOutput();
    if (this.wayland.stalled) return undefined;
    return this.known.find(({ output }) => output === entered)?.monitor ?? first;
  }

  createSurface(role: Role = {}): Surface {
    return new WaylandSurface(
      {
        outputOf: ({ name }) => this.known.find(({ monitor }) => monitor.name === name)?.output,
        openSheet: (output) => this.openSheet(output, role),
        pointers: () => {
          this.pointers ??= new Pointers(this.shell, this.registry);
          return this.pointers;
        },
        changed: (delay) => this.changed(delay),
        // Where a locker is a layer surface, and so could lie under ours, its coming makes every other be configured.
        onConfigure: (unasked) => this.lock.suspect?.(unasked),
        isStalled: () => this.wayland.stalled,
        flush: () => this.wayland.channel.flush(),
        warn: this.events.warn,
      },
      role,
    );
  }

  close(): void {
    this.cancelReaction?.();
    this.takeScout()?.destroy();
    this.lock.close?.();
    this.pointers?.close();
    this.wayland.channel.close();
  }

  private takeScout(): Sheet | undefined {
    const { scout } = this;
    scout?.cancelDrop();
    this.scout = undefined;
    return scout?.sheet;
  }

  /** The sheet that found the output goes on to carry the picture, so an appearance is one surface. */
  private openSheet(output: number, role: Role): Sheet {
    const layer = this.scout?.sheet.layer;
    const suits = layer?.enteredOutput === output && layer.namespace === namespaceFor(this.shell, role);
    return (suits && this.takeScout()) || new Sheet(this.shell, output, role);
  }

  private required(kind: Interface, what: string): number {
    const id = this.registry.bindOne(kind);
    if (!id) throw new OsdError("display", `${this.name} lacks ${what} (${kind})`);
    return id;
  }

  private addOutput(global: Global): () => void {
    const output = new Output(global.name, global.version, () => this.changed(0));
    output.id = this.registry.bind(global, (opcode, args) => output.handle(opcode, args));
    if (this.outputManager) output.describe(this.wayland, this.outputManager);
    this.outputs.add(output);
    this.changed(0);
    return () => {
      output.release(this.wayland);
      this.outputs.delete(output);
      this.known = this.known.filter((entry) => entry.output !== output.id);
      this.changed(0);
    };
  }

  private survey(): void {
    this.wayland.roundTrip();
    this.known = [...this.outputs].flatMap((output) => {
      const monitor = output.monitor(this.shell.viewporter !== 0);
      return monitor ? [{ monitor, output: output.id }] : [];
    });
    if (this.known[0]) this.known[0].monitor.primary = true;
  }

  private changed(delay: number): void {
    this.cancelReaction?.();
    this.cancelReaction = after(delay, () =>
      this.wayland.channel.guard(() => {
        this.survey();
        this.events.onChange();
      }),
    );
  }
}

export function openWayland(events: DisplayEvents, options: WaylandOptions): Display {
  const wayland = new Connection(events.onLost);
  return setUp(wayland.channel, () => new WaylandDisplay(wayland, events, options));
}
