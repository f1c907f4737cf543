// Text in a box of its own, with padding, a background and a picture beside it.
import { box, cssSides, insetSides, NO_BOX, type Size, scaleSides } from "../render/box.ts";
import { opaque } from "../render/color.ts";
import { aligned, type Extent } from "../render/geometry.ts";
import { CUT_EDGES, type Scene, type Shape } from "../render/scene.ts";
import { type DrawContext, iconShapes, largestIcon, levelIn, type Part } from "./context.ts";
import { blocksFor, settingFor, stacked, TICK_SPAN } from "./text-blocks.ts";
import type { Row, TextStyle } from "./text-style.ts";

/** A panel that fits its content takes no more of the screen than this. */
const MOST_OF_SCREEN = 0.9;

function pictureFor(
  rows: readonly Row[],
  style: TextStyle,
  iconSize: number,
  room: Size,
  context: DrawContext,
): Part | undefined {
  const { icon, image, color } = style;
  const bitmap = image === undefined ? undefined : context.image(image, room, context.scale);
  if (bitmap)
    return { width: bitmap.width, height: bitmap.height, shapes: (x, y) => [{ kind: "bitmap", x, y, bitmap }] };
  if (icon === undefined) return undefined;
  const level = levelIn(rows.filter((row) => typeof row === "string").join(" "), style.markup);
  const shapes = (x: number, y: number): Shape[] =>
    iconShapes(icon, { level, alternate: false }, color, box(x, y, iconSize, iconSize), context);
  return { width: iconSize, height: iconSize, shapes };
}

export function panelScene(rows: readonly Row[], style: TextStyle, context: DrawContext): Scene {
  const { screen, scale } = context;
  const { geometry } = style;
  const px = (length: number): number => Math.round(length * scale);
  const hasText = rows.some((row) => row !== "");
  if (!hasText && style.image === undefined && style.icon === undefined)
    return { box: NO_BOX, shapes: [], cutoff: CUT_EDGES };
  const setting = settingFor(style, context);
  const { outline, shadow } = hasText ? setting.effects : { outline: 0, shadow: 0 };
  const padding = scaleSides(style.padding ?? cssSides([0]), scale);
  const [padX, padY] = [padding.left + padding.right + 2 * outline + shadow, padding.top + padding.bottom];
  const sizeOf = (extent: Extent | undefined, side: number, cell: number, pad: number): number | undefined => {
    if (extent?.unit === "cell") return extent.amount * cell + pad;
    return extent && (extent.unit === "%" ? Math.trunc((side * extent.amount) / 100) : px(extent.amount));
  };
  const fixedWidth = sizeOf(geometry?.width, screen.width, setting.font.charWidth, padX);
  const fixedHeight = sizeOf(geometry?.height, screen.height, setting.rowHeight, padY);
  const roomWidth = Math.max(1, (fixedWidth ?? Math.trunc(screen.width * MOST_OF_SCREEN)) - padX);
  const roomHeight = Math.max(1, (fixedHeight ?? Math.trunc(screen.height * MOST_OF_SCREEN)) - padY);

  const iconSize = Math.min(Math.round(setting.font.height * 1.15), largestIcon(context));
  const picture = pictureFor(
    rows,
    style,
    iconSize,
    { width: hasText ? roomWidth / 2 : roomWidth, height: roomHeight },
    context,
  );
  const beside = picture ? picture.width + (hasText ? setting.font.height >> 1 : 0) : 0;
  const align = style.textAlign?.horizontal ?? (picture || fixedWidth ? "left" : style.align);
  const textRoom = Math.max(1, roomWidth - beside);
  const lines = Math.max(1, Math.min(style.lines, Math.floor(roomHeight / setting.rowHeight)));
  const room = { text: textRoom, ticks: fixedWidth ? textRoom : textRoom * TICK_SPAN, align };
  const blocks = blocksFor(rows, { ...style, lines }, setting, room, context);
  const textWidth = Math.min(textRoom, Math.max(0, ...blocks.map((block) => block.width)));
  const textHeight = blocks.reduce((sum, block) => sum + block.height, 0);
  const contentHeight = Math.max(textHeight, picture?.height ?? 0);

  const [width, height] = [fixedWidth ?? beside + textWidth + padX, fixedHeight ?? contentHeight + padY];
  const [horizontal, vertical] = [geometry?.horizontal ?? style.align, geometry?.vertical ?? style.position];
  const x =
    aligned(screen.width - width, horizontal) +
    px((geometry?.x ?? 0) + (horizontal === "right" ? -style.indent : style.indent));
  const y =
    aligned(screen.height - height, vertical) +
    px((geometry?.y ?? 0) + (vertical === "top" ? style.offset : -style.offset));
  const panel = box(x, y, width, height);
  const inner = insetSides(panel, padding);

  const background = context.composited ? style.background : opaque(style.background);
  const shapes: Shape[] =
    background >>> 24 ? [{ kind: "rect", box: panel, radius: px(style.radius), color: background, replace: true }] : [];
  const left = inner.x + outline + aligned(width - padX - beside - textWidth, align);
  const top = inner.y + aligned(inner.height - contentHeight, style.textAlign?.vertical ?? "top");
  if (picture) shapes.push(...picture.shapes(left, top + ((contentHeight - picture.height) >> 1)));
  const textTop = top + ((contentHeight - textHeight) >> 1) + (setting.font.core ? outline : 0);
  const text = stacked(blocks, textTop, setting, context, (block, rowTop) => {
    // A line that is cut stops at the padding; a whole one may lean into it.
    const clip = block.width > textWidth ? box(left + beside, panel.y, textWidth, panel.height) : panel;
    return block.shapes(left + beside + aligned(textWidth - block.width, align), rowTop, clip);
  });
  return { box: panel, shapes: shapes.concat(text), cutoff: CUT_EDGES };
}
