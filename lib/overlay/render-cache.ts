// Sets the text and loads the pictures that widgets ask for, and keeps them from one scene to the next.
import type { Monitor } from "../display/display.ts";
import { loadIcon } from "../image/icon.ts";
import { loadImage } from "../image/load.ts";
import type { Size } from "../render/box.ts";
import type { Bitmap, Mask } from "../render/pixels.ts";
import { decorate, drawnPart, type TextLine } from "../render/text.ts";
import { attempt, OsdError } from "../system/error.ts";
import type { DrawContext } from "../widgets/context.ts";
import { colorResolver } from "./colors.ts";
import { NO_TEXT, type Stage } from "./stage.ts";

/** Keeps what the last scene used and nothing else, so memory stays flat however much text goes by. */
class SceneCache<T> {
  private last = new Map<unknown, T>();
  private current = new Map<unknown, T>();

  get(key: unknown, make: () => T): T {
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

export class RenderCache {
  private readonly stage: Stage;
  private readonly lines = new SceneCache<TextLine[]>();
  private readonly images = new SceneCache<Bitmap | undefined>();
  private readonly icons = new SceneCache<Map<number, Bitmap | Mask | undefined>>();

  constructor(stage: Stage) {
    this.stage = stage;
  }

  /** Call once for each scene. */
  context(monitor: Monitor, { width, height }: Size): DrawContext {
    const { stage } = this;
    const scale = stage.scaleOn(monitor);
    const color = colorResolver(stage);
    for (const cache of [this.lines, this.images, this.icons]) cache.nextScene();
    return {
      screen: { width, height },
      scale,
      composited: stage.display.composited,
      monitor: [monitor.name, monitor.description],
      font: (name) => stage.fonts.get(name, scale),
      color,
      typeset: (text, name, givenLayout, givenEffects) => {
        const layout = { ...givenLayout, color: color(givenLayout.color) };
        const effects = givenEffects && {
          ...givenEffects,
          outlineColor: color(givenEffects.outlineColor),
          shadowColor: color(givenEffects.shadowColor),
        };
        return this.lines.get(JSON.stringify([name, scale, layout, effects]) + text, () => {
          const font = stage.fonts.get(name, scale);
          if (!font) stage.warn(NO_TEXT);
          const lines = font?.layout(layout.markup ? text : drawnPart(text), layout) ?? [];
          return font && effects ? lines.map((line) => decorate(line, effects, font.core)) : lines;
        });
      },
      image: (path, room, zoom) =>
        this.images.get(`${room.width} ${room.height} ${zoom} ${path}`, () =>
          this.orWarn(() => loadImage(path, room, zoom)),
        ),
      icon: (icon, size) => {
        const sizes = this.icons.get(icon, () => new Map());
        if (!sizes.has(size))
          sizes.set(
            size,
            this.orWarn(() => loadIcon(icon, size)),
          );
        return sizes.get(size);
      },
    };
  }

  private orWarn<T>(load: () => T): T | undefined {
    const result = attempt(load);
    if (!(result instanceof OsdError)) return result;
    this.stage.warn(result.message);
    return undefined;
  }
}
