import type { PointerEvent } from "../display/display.ts";
import { Overlay } from "../overlay/overlay.ts";
import type { Stage } from "../overlay/stage.ts";
import { contains } from "../render/box.ts";
import { attempt, OsdError } from "../system/error.ts";
import type { Cancel } from "../system/loop.ts";
import { env } from "../system/paths.ts";
import type { DrawContext } from "../widgets/context.ts";
import { type Spot, type StatusScene, statusScene } from "../widgets/status-bar.ts";
import type { Item } from "../widgets/status-style.ts";
import { BUTTON, type Content, type LiveCell, launch, type Shared } from "./component.ts";
import { ACTIONS, type Common, type Component } from "./component-settings.ts";
import { monitorsFor } from "./monitors.ts";
import type { PanelSettings } from "./settings.ts";
import { fontChain } from "./words.ts";

/** A component at work. It goes on through a change of settings that leaves its `identity` alone. */
interface Running {
  identity: string;
  /** Undefined until it has shown something. */
  content?: Content;
  stop?: Cancel;
}

interface Placed extends Component {
  running: Running;
  dress: Item["dress"];
}

type OwnedCell = LiveCell & { common: Common };

/** A wheel that spins free starts no more programs than this at once. */
const MAX_STEPS = 10;

export class Panel {
  /** Called when every component has something to show, and after each later change. */
  onComplete: () => void = () => undefined;
  private readonly stage: Stage;
  private readonly shared: Shared;
  private settings: PanelSettings;
  private placed: Placed[] = [];
  private overlay: Overlay | undefined;
  /** By monitor, as they were last drawn. */
  private readonly spots = new Map<string, Spot<OwnedCell>[]>();

  constructor(stage: Stage, shared: Shared, settings: PanelSettings) {
    this.stage = stage;
    this.shared = shared;
    this.settings = settings;
    this.apply(settings);
  }

  get complete(): boolean {
    return this.placed.every(({ running }) => running.content);
  }

  apply(settings: PanelSettings): void {
    const old = this.placed.map(({ running }) => running);
    const kept = settings.components.map((component) => {
      const identity = JSON.stringify([component.name, component.options]);
      const at = old.findIndex((running) => running.identity === identity);
      return { component, identity, running: at < 0 ? undefined : old.splice(at, 1)[0] };
    });
    for (const running of old) running.stop?.();
    const started = kept.map(({ component, identity, running }) => ({
      ...component,
      running: running ?? this.start(component, identity),
    }));
    this.placed = started.map((each) => ({ ...each, dress: fontChain(each.common.fonts) }));
    // A surface keeps the edge that it was made for.
    const moved = this.overlay && settings.position !== this.settings.position;
    this.settings = settings;
    if (moved) {
      this.overlay?.hide();
      this.overlay?.dispose();
      this.overlay = undefined;
      this.show();
    } else this.overlay?.update();
  }

  show(): Overlay {
    const { stage } = this;
    this.overlay = new Overlay(stage, {
      panel: { edge: this.settings.position },
      onPointer: (event) => this.point(event),
    });
    this.overlay.show({
      draw: (context) => this.draw(context),
      monitor: ({ name }) => monitorsFor(this.settings.monitors, stage).some((chosen) => chosen.name === name),
      ...{ timeout: 0, fadeIn: 0, fadeOut: 0 },
    });
    return this.overlay;
  }

  private start({ name, kind, options }: Component, identity: string): Running {
    const { display, warn } = this.stage;
    const running: Running = { identity };
    const show = (content: Content): void => {
      running.content = content;
      this.overlay?.update();
      if (this.complete) this.onComplete();
    };
    // A picture for a file shows the desktop that it was asked for on, if there is one.
    const onX11 = display.live ? display.kind === "x11" : !env("WAYLAND_DISPLAY");
    const x11 = onX11 ? env("DISPLAY") : undefined;
    const stop = attempt(() => kind.start(options, { name, show, warn, x11, shared: this.shared }));
    if (!(stop instanceof OsdError)) return Object.assign(running, { stop });
    if (display.live) warn(`${name} stays empty: ${stop.message}`);
    return { identity, content: () => [] };
  }

  private draw(context: DrawContext): StatusScene<OwnedCell> {
    const [name] = context.monitor;
    const monitor = this.stage.display.monitors().find((each) => each.name === name);
    const items = this.placed.map(({ side, common, dress, running }) => {
      const cells = (monitor && running.content?.(monitor, common.foreground)) ?? [];
      return { side, style: common, dress, cells: cells.map((cell) => ({ ...cell, common })) };
    });
    const scene = statusScene(items, this.settings, context);
    this.spots.set(name, scene.spots);
    return scene;
  }

  private point(event: PointerEvent): void {
    if (event.kind !== "press" && event.kind !== "wheel") return;
    const { monitor, x, y } = event;
    const spot = this.spots.get(monitor.name)?.find(({ box }) => contains(box, x, y));
    if (!spot) return;
    const [button, times] =
      event.kind === "press"
        ? [BUTTON[event.button], 1]
        : [BUTTON[event.steps < 0 ? "up" : "down"], Math.abs(event.steps)];
    const action = ACTIONS[button - 1];
    const argv = action && spot.cell.common[action];
    for (let step = 0; step < Math.min(times, MAX_STEPS); step++) {
      if (argv) launch(argv, this.stage.warn);
      else spot.cell.onClick?.({ button, monitor, x: Math.round(x), y: Math.round(y), box: spot.box });
    }
  }
}
