import type { Monitor, Role, Surface } from "../display/display.ts";
import { loadImage } from "../image/load.ts";
import { type Box, box, intersect, isEmpty, NO_BOX, type Size, sameSize } from "../render/box.ts";
import { Canvas } from "../render/paint.ts";
import { type Bitmap, createBitmap, fade } from "../render/pixels.ts";
import type { Scene } from "../render/scene.ts";
import { decorate, type TextLine } from "../render/text.ts";
import { attempt, OsdError } from "../system/error.ts";
import type { DrawContext } from "../widgets/context.ts";
import { NO_TEXT, type Stage } from "./stage.ts";

export type Draw = (context: DrawContext) => Scene;

export interface Picture {
  draw: Draw;
  /** What a locked screen may show in its place: `draw` itself for a bare level. Without it, nothing shows there. */
  wordless?: Draw;
  /** It has an exact position, so its screen is the whole monitor and not the part that panels leave. */
  exact?: boolean;
}

export type Arrange = (scene: Scene, context: DrawContext) => Scene;

/** No screen shows more of one line. */
const MAX_DRAWN_CHARACTERS = 4096;

/** Keeps what the last scene used and nothing else, so memory stays flat however much text goes by. */
class SceneCache<T> {
  private last = new Map<string, T>();
  private current = new Map<string, T>();

  get(key: string, make: () => T): T {
    const from = this.current.has(key) ? this.current : this.last;
    const value = from.has(key) ? (from.get(key) as T) : make();
    this.current.set(key, value);
    return value;
  }

  nextScene(): void {
    [this.last, this.current] = [this.current, this.last];
    this.current.clear();
  }
}

/** One overlay on one monitor: from a scene to the pixels on a surface. */
export class View {
  monitor: Monitor;
  private readonly stage: Stage;
  private readonly surface: Surface;
  private readonly canvas = new Canvas();
  private readonly lines = new SceneCache<TextLine[]>();
  private readonly images = new SceneCache<Bitmap | undefined>();
  private readonly isPanel: boolean;
  private faded: Bitmap | undefined;
  /** The part of the monitor that the scene takes for its screen. */
  private screen: Box = NO_BOX;

  constructor(stage: Stage, monitor: Monitor, { onPointer, panel }: Role) {
    this.stage = stage;
    this.monitor = monitor;
    this.isPanel = panel !== undefined;
    this.surface = stage.display.createSurface({
      panel,
      onPointer:
        onPointer && ((event) => onPointer({ ...event, x: event.x - this.screen.x, y: event.y - this.screen.y })),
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
    const keepsClear = isPanel || (stage.habits.avoidsPanels && !picture.exact);
    const workArea = keepsClear ? this.surface.workArea?.(monitor) : undefined;
    const screen = workArea ?? box(0, 0, monitor.box.width, monitor.box.height);
    this.screen = screen;
    const context = this.context(screen);
    const scene = arrange ? arrange(draw(context), context) : draw(context);
    this.lines.nextScene();
    this.images.nextScene();
    const area = intersect(scene.box, box(0, 0, screen.width, screen.height));
    if (isEmpty(area)) {
      if (!isEmpty(scene.box))
        this.stage.warn(`the overlay lies off the ${screen.width}x${screen.height} screen; check its position`);
      this.hide();
      return;
    }
    let damage: Box = this.canvas.paint(scene.shapes, area);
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

  hide(): void {
    this.surface.hide();
  }

  private context({ width, height }: Size): DrawContext {
    const { stage, monitor } = this;
    const scale = stage.scaleOn(monitor);
    return {
      screen: { width, height },
      scale,
      composited: stage.display.composited,
      monitor: [monitor.name, monitor.description],
      font: (name) => stage.fonts.get(name, scale),
      typeset: (text, name, layout, effects) =>
        this.lines.get(JSON.stringify([name, scale, layout, effects]) + text, () => {
          const font = stage.fonts.get(name, scale);
          if (!font) stage.warn(NO_TEXT);
          const lines =
            font?.layout(layout.markup ? text : text.slice(0, MAX_DRAWN_CHARACTERS).toWellFormed(), layout) ?? [];
          return font && effects ? lines.map((line) => decorate(line, effects, font.core)) : lines;
        }),
      image: (path, room, zoom) =>
        this.images.get(`${room.width} ${room.height} ${zoom} ${path}`, () => {
          const image = attempt(() => loadImage(path, room, zoom));
          if (!(image instanceof OsdError)) return image;
          stage.warn(image.message);
          return undefined;
        }),
    };
  }
}
