import { setUp } from "../../system/channel.ts";
import { OsdError } from "../../system/error.ts";
import { after, type Cancel } from "../../system/loop.ts";
import {
  type Display,
  type DisplayEvents,
  type LocateOptions,
  type Monitor,
  NoLayerShell,
  type Role,
  type Surface,
} from "../display.ts";
import { Connection } from "./connection.ts";
import { type Lock, notifiedLock, ProcessLock } from "./lock.ts";
import { WlOutput } from "./output.ts";
import { Pointers } from "./pointer.ts";
import { type Global, type Interface, Registry } from "./registry.ts";
import { namespaceFor, type Shell } from "./shell.ts";
import { WaylandSurface } from "./surface.ts";
import { Swapchain } from "./swapchain.ts";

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
  private readonly outputs = new Set<WlOutput>();
  private readonly outputManager: number;
  private readonly shell: Shell;
  private readonly lock: Lock;
  private pointers: Pointers | undefined;
  private known: { monitor: Monitor; output: number }[] = [];
  /** The swapchain that last found the active output, until the end of this turn of the loop. */
  private probe: { swapchain: Swapchain; cancelDrop: Cancel } | undefined;
  private cancelUpdate: Cancel | undefined;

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
      wayland.roundTrip();
      this.readMonitors();
    } finally {
      this.cancelUpdate?.();
    }
    if (stallTimeout !== undefined) wayland.limitWaits(stallTimeout, () => this.changed(0, false));
  }

  get locked(): boolean {
    return this.lock.locked;
  }

  monitors(): readonly Monitor[] {
    return this.known.map(({ monitor }) => monitor);
  }

  locate(_which: string, { role, current }: LocateOptions = { role: {} }): Monitor | undefined {
    const first = this.known[0]?.monitor;
    if (!first || this.known.length === 1) return first;
    const staying = this.monitors().find(({ name }) => name === current?.name);
    if (staying) return staying;
    const entered = this.wayland.stalled ? 0 : this.probeActiveOutput(role);
    if (!this.wayland.stalled) return this.known.find(({ output }) => output === entered)?.monitor ?? first;
    // The overlay has no monitor until the stall ends, and its frame is pending until then.
    role.onFrame?.("sent");
    return undefined;
  }

  private probeActiveOutput(role: Role): number {
    this.takeProbe()?.destroy();
    const swapchain = new Swapchain(this.shell, 0, role);
    const cancelDrop = after(0, () =>
      this.wayland.channel.guard(() => {
        this.takeProbe()?.destroy();
        this.wayland.channel.flush();
      }),
    );
    this.probe = { swapchain, cancelDrop };
    return swapchain.findOutput();
  }

  createSurface(role: Role = {}): Surface {
    return new WaylandSurface(
      {
        outputOf: ({ name }) => this.known.find(({ monitor }) => monitor.name === name)?.output,
        openSwapchain: (output) => this.openSwapchain(output, role),
        pointers: () => {
          this.pointers ??= new Pointers(this.shell, this.registry);
          return this.pointers;
        },
        changed: (delay) => this.changed(delay),
        // A locker that is a layer surface could lie under ours. Its start makes the compositor configure ours again.
        onConfigure: (unasked) => this.lock.suspect?.(unasked),
        isStalled: () => this.wayland.stalled,
        flush: () => this.wayland.channel.flush(),
        warn: this.events.warn,
      },
      role,
    );
  }

  close(): void {
    this.cancelUpdate?.();
    this.takeProbe()?.destroy();
    this.lock.close?.();
    this.pointers?.close();
    this.wayland.channel.close();
  }

  private takeProbe(): Swapchain | undefined {
    const { probe } = this;
    probe?.cancelDrop();
    this.probe = undefined;
    return probe?.swapchain;
  }

  /** Reuses the surface that found the output, so that each appearance creates only one. */
  private openSwapchain(output: number, role: Role): Swapchain {
    const layer = this.probe?.swapchain.layer;
    const matches = layer?.enteredOutput === output && layer.namespace === namespaceFor(this.shell, role);
    return (matches && this.takeProbe()) || new Swapchain(this.shell, output, role);
  }

  private required(kind: Interface, what: string): number {
    const id = this.registry.bindOne(kind);
    if (!id) throw new OsdError("display", `${this.name} lacks ${what} (${kind})`);
    return id;
  }

  private addOutput(global: Global): () => void {
    const output = new WlOutput(global.name, global.version, () => this.changed(0));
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

  private readMonitors(): void {
    this.known = [...this.outputs].flatMap((output) => {
      const monitor = output.monitor(this.shell.viewporter !== 0);
      return monitor ? [{ monitor, output: output.id }] : [];
    });
    if (this.known[0]) this.known[0].monitor.primary = true;
  }

  /** A round trip first collects the rest of a change. After a stall there is none, or a slow compositor would stall again. */
  private changed(delay: number, withRoundTrip: boolean = true): void {
    this.cancelUpdate?.();
    this.cancelUpdate = after(delay, () =>
      this.wayland.channel.guard(() => {
        if (withRoundTrip) this.wayland.roundTrip();
        if (this.wayland.stalled) return;
        this.readMonitors();
        this.events.onChange();
      }),
    );
  }
}

export function openWayland(events: DisplayEvents, options: WaylandOptions): Display {
  const wayland = new Connection(events.onLost);
  return setUp(wayland.channel, () => new WaylandDisplay(wayland, events, options));
}
