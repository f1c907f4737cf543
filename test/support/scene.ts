// Widgets with no display and no fonts: every letter is a block of 10 by 20 pixels.
import { box } from "../../lib/render/box.ts";
import { LazyBitmap } from "../../lib/render/lazy-bitmap.ts";
import { Canvas } from "../../lib/render/paint.ts";
import { decorate } from "../../lib/render/text.ts";
import { Picture, WALLPAPER } from "./picture.ts";

/** `context.work` tells what was set and how many pixels of it were painted. */
export function blockContext({ width = 400, height = 200, ...rest } = {}) {
  const work = { texts: [], pixels: 0 };
  const lineOf = (text, color) => {
    const size = { width: text.length * 10, height: 20 };
    const ink = new LazyBitmap(size, (area) => {
      work.pixels += area.width * area.height;
      return new Uint32Array(area.width * area.height).fill(color);
    });
    return { ...size, ascent: 16, ink, inkX: 0, inkY: -16 };
  };
  const typeset = (text, _font, { color, maxWidth, maxLines, longLines }, effects) => {
    work.texts.push(text);
    const parts = longLines === "clip" ? [text] : text.match(new RegExp(`.{1,${Math.floor(maxWidth / 10)}}`, "g"));
    const lines = parts.slice(0, longLines === "wrap" ? maxLines : 1).map((part) => lineOf(part, color));
    return effects ? lines.map((line) => decorate(line, effects, true)) : lines;
  };
  return {
    screen: { width, height },
    scale: 1,
    composited: true,
    monitor: ["TEST-1", ""],
    color: (color) => color,
    font: () => ({ ascent: 16, height: 20, charWidth: 10, core: false }),
    typeset,
    image: () => undefined,
    work,
    ...rest,
  };
}

/** The scene on its screen, with the wallpaper wherever it is clear. */
export function painted({ shapes }, { screen: { width, height } }) {
  const canvas = new Canvas();
  canvas.paint(shapes, box(0, 0, width, height));
  return new Picture(
    width,
    height,
    canvas.bitmap.pixels.map((pixel) => (pixel ? pixel & 0xffffff : WALLPAPER)),
  );
}
