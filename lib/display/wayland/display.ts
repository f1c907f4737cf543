import { NO_BOX } from "../../render/box.ts";
import { createBitmap } from "../../render/pixels.ts";
import { OsdError } from "../../system/error.ts";
import { after, type Cancel } from "../../system/loop.ts";
import { setUp } from "../channel.ts";
import type { Display, DisplayEvents, Monitor, Surface } from "../display.ts";
import { Connection, type Handler } from "./connection.ts";
import { Layer, type Shell } from "./layer.ts";
import { Output } from "./output.ts";
import { DISPLAY, REGISTRY } from "./protocol.ts";

/** The newest version of each interface that we speak. */
const VERSIONS: Record<string, number> = {
  wl_compositor: 4,
  wl_shm: 1,
  wl_output: 4,
  zwlr_layer_shell_v1: 1,
  zxdg_output_manager_v1: 3,
  wp_viewporter: 1,
};
/** A compositor that closes every new surface must not make us spin. */
const REOPEN_DELAY = 100;

class WaylandDisplay implements Display {
  readonly kind = "wayland";
  readonly name: string;
  readonly live: boolean = true;
  readonly composited: boolean = true;
  readonly scalesClients: boolean = true;
  readonly fonts: undefined = undefined;
  private readonly wayland: Connection;
  private readonly events: DisplayEvents;
  private readonly registry: number;
  private readonly bound = new Map<string, number>();
  private readonly outputs = new Map<number, Output>();
  private readonly shell: Shell;
  private known: { monitor: Monitor; output: number }[] = [];
  private cancelReaction: Cancel | undefined;

  constructor(wayland: Connection, events: DisplayEvents) {
    this.name = wayland.channel.name;
    this.wayland = wayland;
    this.events = events;
    this.registry = wayland.create(DISPLAY.id, DISPLAY.getRegistry, [], (opcode, args) => {
      if (opcode === REGISTRY.onGlobal) this.addGlobal(args.uint(), args.string(), args.uint());
      else this.removeGlobal(args.uint());
    });
    try {
      wayland.roundTrip();
      this.shell = {
        wayland,
        layerShell: this.required("zwlr_layer_shell_v1", "the layer shell protocol"),
        compositor: this.required("wl_compositor", "a compositor"),
        shm: this.required("wl_shm", "shared memory"),
        viewporter: this.bound.get("wp_viewporter") ?? 0,
      };
      this.survey();
    } finally {
      this.cancelReaction?.();
      this.cancelReaction = undefined;
    }
  }

  monitors(): readonly Monitor[] {
    return this.known.map(({ monitor }) => monitor);
  }

  /** Clients cannot ask where the focus or the pointer is, so an invisible surface is sent to see where it lands. */
  locate(): Monitor | undefined {
    const first = this.known[0]?.monitor;
    if (!first || this.known.length === 1) return first;
    const probe = new Layer(this.shell, 0, () => undefined);
    const monitor = { ...first, scale: 1 };
    probe.present({
      monitor,
      x: 0,
      y: 0,
      bitmap: createBitmap(1, 1),
      damage: NO_BOX,
      cutoff: 0,
      workArea: undefined,
      words: false,
    });
    for (let tries = 0; tries < 4 && !probe.enteredOutput && !probe.closed; tries++) this.wayland.roundTrip();
    probe.destroy();
    return this.known.find(({ output }) => output === probe.enteredOutput)?.monitor ?? first;
  }

  createSurface(): Surface {
    let shown: { layer: Layer; output: number } | undefined;
    return {
      present: (frame) => {
        const output = this.known.find(({ monitor }) => monitor.name === frame.monitor.name)?.output;
        if (output === undefined) return;
        if (shown?.output !== output || shown.layer.closed) {
          shown?.layer.destroy();
          shown = { layer: new Layer(this.shell, output, () => this.changed(REOPEN_DELAY)), output };
        }
        shown.layer.present(frame);
        this.wayland.channel.flush();
      },
      hide: () => {
        shown?.layer.destroy();
        shown = undefined;
        this.wayland.channel.flush();
      },
    };
  }

  close(): void {
    this.cancelReaction?.();
    this.wayland.channel.close();
  }

  private required(name: string, what: string): number {
    const id = this.bound.get(name);
    if (id === undefined) throw new OsdError("display", `${this.name} lacks ${what} (${name})`);
    return id;
  }

  private addGlobal(name: number, kind: string, offered: number): void {
    if (!Object.hasOwn(VERSIONS, kind)) return;
    const version = Math.min(offered, VERSIONS[kind] ?? 1);
    const bind = (handler?: Handler): number => {
      const id = this.wayland.newId(handler);
      this.wayland.send(this.registry, REGISTRY.bind, name, kind, version, id);
      return id;
    };
    if (kind === "wl_output") {
      const output = new Output(name, version, () => this.changed(0));
      output.id = bind((opcode, args) => output.handle(opcode, args));
      this.outputs.set(name, output);
      this.changed(0);
    } else this.bound.set(kind, bind());
  }

  private removeGlobal(name: number): void {
    const output = this.outputs.get(name);
    if (!output) return;
    output.release(this.wayland);
    this.outputs.delete(name);
    this.known = this.known.filter((entry) => entry.output !== output.id);
    this.changed(0);
  }

  private survey(): void {
    const manager = this.bound.get("zxdg_output_manager_v1");
    if (manager) for (const output of this.outputs.values()) output.describe(this.wayland, manager);
    this.wayland.roundTrip();
    this.known = [...this.outputs.values()].flatMap((output) => {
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

export function openWayland(events: DisplayEvents): Display {
  const wayland = new Connection(events.onLost);
  return setUp(wayland.channel, () => new WaylandDisplay(wayland, events));
}
