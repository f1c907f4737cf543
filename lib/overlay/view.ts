import type { Monitor, Role, Surface } from "../display/display.ts";
import { type Box, box, intersect, isEmpty, NO_BOX, sameSize } from "../render/box.ts";
import { Canvas } from "../render/paint.ts";
import { type Bitmap, createBitmap, fade } from "../render/pixels.ts";
import type { Scene } from "../render/scene.ts";
import type { DrawContext } from "../widgets/context.ts";
import { RenderCache } from "./render-cache.ts";
import type { Stage } from "./stage.ts";

export type Draw = (context: DrawContext) => Scene;

export interface Picture {
  draw: Draw;
  /** What a locked screen may show in its place: `draw` itself for a bare level. Without it, nothing shows there. */
  wordless?: Draw;
  /** It has an exact position, so its screen is the whole monitor and not the part that panels leave. */
  exact?: boolean;
}

export type Arrange = (scene: Scene, context: DrawContext) => Scene;

/** One overlay on one monitor: from a scene to the pixels on a surface. */
export class View {
  monitor: Monitor;
  private readonly stage: Stage;
  private readonly surface: Surface;
  private readonly canvas = new Canvas();
  private readonly renderCache: RenderCache;
  private readonly isPanel: boolean;
  private faded: Bitmap | undefined;
  /** The part of the monitor that the scene takes for its screen. */
  private screen: Box = NO_BOX;

  constructor(stage: Stage, monitor: Monitor, role: Role) {
    const { onPointer } = role;
    this.stage = stage;
    this.monitor = monitor;
    this.renderCache = new RenderCache(stage);
    this.isPanel = role.panel !== undefined;
    this.surface = stage.display.createSurface({
      ...role,
      onPointer:
        onPointer &&
        ((event) =>
          !this.isBlanked() && onPointer({ ...event, x: event.x - this.screen.x, y: event.y - this.screen.y })),
    });
  }

  /** `opacity` runs from 0 to 1. */
  paint(picture: Picture, opacity: number, arrange: Arrange | undefined): void {
    const { monitor, stage, isPanel } = this;
    // A panel lies under the locker, and windows would jump if it went.
    const wordless = isPanel ? picture.draw : picture.wordless;
    const draw = wordless !== picture.draw && stage.locked ? wordless : picture.draw;
    if (!draw) {
      this.hide();
      return;
    }
    const keepsClear = isPanel || (stage.defaults.avoidsPanels && !picture.exact);
    const workArea = keepsClear ? this.surface.workArea?.(monitor) : undefined;
    const screen = workArea ?? box(0, 0, monitor.box.width, monitor.box.height);
    this.screen = screen;
    const context = this.renderCache.context(monitor, screen);
    const scene = arrange ? arrange(draw(context), context) : draw(context);
    const area = intersect(scene.box, box(0, 0, screen.width, screen.height));
    if (isEmpty(area)) {
      if (!isEmpty(scene.box))
        this.stage.warn(`the overlay lies off the ${screen.width}x${screen.height} screen; check its position`);
      this.hide();
      return;
    }
    const shapes = (this.isBlanked() ? [] : scene.shapes).map((shape) =>
      "color" in shape ? { ...shape, color: context.color(shape.color) } : shape,
    );
    let damage: Box = this.canvas.paint(shapes, area);
    let { bitmap } = this.canvas;
    if (opacity < 1 || this.faded) damage = box(0, 0, area.width, area.height);
    if (opacity < 1) {
      if (!this.faded || !sameSize(this.faded, bitmap)) this.faded = createBitmap(bitmap.width, bitmap.height);
      fade(this.faded, bitmap, Math.ceil(opacity * 255));
      bitmap = this.faded;
    } else this.faded = undefined;
    const [x, y] = [screen.x + area.x, screen.y + area.y];
    this.surface.present({ monitor, x, y, bitmap, damage, cutoff: scene.cutoff, workArea, words: draw !== wordless });
  }

  /** A layer rule can put a panel above the locker. It then shows nothing and takes no clicks, but keeps its space. */
  private isBlanked(): boolean {
    const { display } = this.stage;
    return this.isPanel && display.reportsLock === true && display.locked;
  }

  hide(): void {
    this.surface.hide();
  }
}
