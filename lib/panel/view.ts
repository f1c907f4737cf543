// Draws running components on each monitor's panel, and passes clicks to them.
import type { PointerEvent } from "../display/display.ts";
import { Overlay } from "../overlay/overlay.ts";
import type { Stage } from "../overlay/stage.ts";
import { contains } from "../render/box.ts";
import { type Color, WHITE } from "../render/color.ts";
import { isLight } from "../render/contrast.ts";
import type { DrawContext } from "../widgets/context.ts";
import { type Spot, type StatusCache, type StatusScene, statusScene } from "../widgets/status-bar.ts";
import { type ApplyFonts, type Fill, type ItemStyle, type StatusItem, THEME } from "../widgets/status-style.ts";
import type { Theme } from "../widgets/theme.ts";
import { fontChain } from "./cell-text.ts";
import { BUTTON, type Content, type LiveCell } from "./component.ts";
import { monitorsFor } from "./monitors.ts";
import type { RunningComponent } from "./running.ts";
import type { PanelSettings } from "./settings.ts";

type OwnedCell = LiveCell & { owner: RunningComponent };

/** What was last drawn on one monitor. */
interface Drawn {
  /** The scale and the size of the screen that it was drawn for. */
  geometry: string;
  items: WeakMap<Content, StatusItem<OwnedCell>>;
  cache: StatusCache<OwnedCell>;
  spots: Spot<OwnedCell>[];
}

/** A wheel that spins free makes no more clicks than this at once. */
const MAX_STEPS = 10;

/** X11's number of the button, and how often it was pressed. */
function buttonOf(event: PointerEvent): [button: number, times: number] {
  switch (event.kind) {
    case "press":
      return [BUTTON[event.button], 1];
    case "wheel":
      return [event.steps < 0 ? BUTTON.up : BUTTON.down, Math.abs(event.steps)];
    case "side-wheel":
      return [event.steps < 0 ? 6 : 7, Math.abs(event.steps)];
    case "side-button":
      return [event.button === "back" ? 8 : 9, 1];
    default:
      return [0, 0];
  }
}

/** A file that sets a dark background and no foreground was written for white text, which a light theme does not have. */
function foregroundOf({ foreground, background }: ItemStyle, panel: Fill, context: DrawContext): Color {
  if (foreground !== THEME.foreground || isLight(context.color(foreground))) return foreground;
  const behind = [background, panel].find((fill) => typeof fill === "string" || context.color(fill) >>> 24 >= 128);
  return typeof behind === "number" && !isLight(context.color(behind)) ? WHITE : foreground;
}

export class PanelView {
  private readonly stage: Stage;
  private shown: { overlay: Overlay; position: PanelSettings["position"] } | undefined;
  private readonly drawn = new Map<string, Drawn>();

  constructor(stage: Stage) {
    this.stage = stage;
    stage.onChange(() => this.forgetLayout());
  }

  /** Shows these in place of what it showed. */
  show(settings: PanelSettings, components: readonly RunningComponent[], theme: Theme): Overlay {
    const { stage } = this;
    const { position, monitors } = settings;
    // A surface keeps the edge that it was made for.
    if (this.shown?.position !== position) {
      this.shown?.overlay.hide();
      this.shown?.overlay.dispose();
      const overlay = new Overlay(stage, { panel: { edge: position }, onPointer: (event) => this.click(event) });
      this.shown = { overlay, position };
    }
    this.forgetLayout();
    const style = { ...settings, radius: theme.radius };
    const items = components.map((owner) => ({
      owner,
      applyFonts: fontChain(owner.settings.common.fonts, theme.font),
    }));
    this.shown.overlay.show({
      draw: (context) => this.draw(style, items, context),
      monitor: ({ name }) => monitorsFor(monitors, stage).some((chosen) => chosen.name === name),
      ...{ timeout: 0, fadeIn: 0, fadeOut: 0 },
    });
    return this.shown.overlay;
  }

  /** Paints again at the end of this turn of the loop. */
  update(): void {
    this.shown?.overlay.update();
  }

  private draw(
    style: PanelSettings,
    components: readonly { owner: RunningComponent; applyFonts: ApplyFonts }[],
    context: DrawContext,
  ): StatusScene<OwnedCell> {
    const [name] = context.monitor;
    const geometry = `${context.scale} ${context.screen.width} ${context.screen.height}`;
    const last = this.drawn.get(name);
    const drawn: Drawn =
      last?.geometry === geometry ? last : { geometry, items: new WeakMap(), cache: new WeakMap(), spots: [] };
    this.drawn.set(name, drawn);
    const items = components.map(({ owner, applyFonts }) => {
      const { content, settings } = owner;
      const kept = content && drawn.items.get(content);
      if (kept) return kept;
      const monitor = this.stage.display.monitors().find((each) => each.name === name);
      const foreground = foregroundOf(settings.common, style.background, context);
      const cells = (monitor ? owner.cells(monitor, foreground) : []).map((cell) => ({ ...cell, owner }));
      const item = { side: settings.side, style: { ...settings.common, foreground }, applyFonts, cells };
      if (content) drawn.items.set(content, item);
      return item;
    });
    const scene = statusScene(items, style, context, drawn.cache);
    drawn.spots = scene.spots;
    return scene;
  }

  /** Colours, fonts or monitors may have changed. */
  private forgetLayout(): void {
    for (const drawn of this.drawn.values()) drawn.items = new WeakMap();
  }

  private click(event: PointerEvent): void {
    const [button, times] = buttonOf(event);
    const { monitor, x, y, modifiers = 0 } = event;
    const spot = times ? this.drawn.get(monitor.name)?.spots.find(({ box }) => contains(box, x, y)) : undefined;
    for (let step = 0; spot && step < Math.min(times, MAX_STEPS); step++)
      spot.cell.owner.click(spot.cell, {
        button,
        modifiers,
        monitor,
        x: Math.round(x),
        y: Math.round(y),
        box: spot.inner,
      });
  }
}
