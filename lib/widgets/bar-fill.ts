// The track of a bar and what fills it.
import { type Box, box, clamp } from "../render/box.ts";
import { CLEAR, type Color } from "../render/color.ts";
import type { RectShape, Rounded } from "../render/scene.ts";
import type { BarState, BarStyle, Palette } from "./bar-style.ts";

export interface Track extends Rounded {
  horizontal: boolean;
  /** Fills from the left or the top. */
  fromStart: boolean;
  /** The width of the gap that a proportional overflow leaves. */
  gap: number;
}

const TICK_SHARE = 0.6;
const KNOB_OVERHANG = 0.6;
const BLOCK_GAP_SHARE = 0.22;

const lengthOf = (track: Track): number => (track.horizontal ? track.box.width : track.box.height);

/** A stretch of the track, measured from its left or top end. */
function stretch({ box: area, horizontal }: Track, start: number, length: number): Box {
  return horizontal
    ? box(area.x + start, area.y, length, area.height)
    : box(area.x, area.y + start, area.width, length);
}

/** The whole track's shape, slid back so that `length` of it shows: both ends are then round at any length. */
function filled(track: Track, length: number, color: Color): RectShape {
  const whole = lengthOf(track);
  const area = stretch(track, track.fromStart ? length - whole : whole - length, whole);
  return { kind: "rect", box: area, radius: track.radius, color, replace: true, within: track };
}

/** A television's row: tall ticks up to the value, short ones after it. A slider has only one tall tick. */
function ticks(track: Track, count: number, share: number, palette: Palette, isSlider: boolean): RectShape[] {
  const pitch = lengthOf(track) / count;
  const width = Math.max(1, Math.round(pitch * TICK_SHARE));
  const lit = share > 0 ? Math.max(1, Math.round(share * count)) : 0;
  return Array.from({ length: count }, (_, index): RectShape => {
    const tall = stretch(track, Math.round((index * (lengthOf(track) - width)) / Math.max(1, count - 1)), width);
    const place = track.fromStart ? index : count - 1 - index;
    const on = isSlider ? place === Math.round(share * (count - 1)) : place < lit;
    const cut = on ? 0 : Math.round((track.horizontal ? tall.height : tall.width) * 0.38);
    const area = track.horizontal
      ? box(tall.x, tall.y + cut, width, tall.height - 2 * cut)
      : box(tall.x + cut, tall.y, tall.width - 2 * cut, width);
    const color = on ? palette.fg : (palette.track ?? palette.fg);
    return { kind: "rect", box: area, radius: Math.min(track.radius, width / 4), color };
  });
}

/** Equal blocks of whole pixels. The one that the value ends in is lit in part, so that a small step shows. */
function blocks(track: Track, wanted: number, share: number, palette: Palette): RectShape[] {
  const whole = lengthOf(track);
  const count = Math.min(wanted, Math.ceil(whole / 2));
  const gap = Math.max(1, Math.round((whole / count) * BLOCK_GAP_SHARE));
  const pitch = Math.floor((whole + gap) / count);
  const [start, width] = [(whole + gap - pitch * count) >> 1, pitch - gap];
  return Array.from({ length: count }, (_, index): RectShape[] => {
    const block = {
      ...track,
      box: stretch(track, start + index * pitch, width),
      radius: Math.min(track.radius, width / 4),
    };
    const lit = clamp(share * count - (track.fromStart ? index : count - 1 - index), 0, 1);
    const unlit: RectShape = { kind: "rect", box: block.box, radius: block.radius, color: palette.track ?? CLEAR };
    return [unlit, { ...filled(block, lit * width, palette.fg), replace: false }];
  }).flat();
}

/** A knob at the value, joined to a mark in the middle of the track. */
function slider(track: Track, share: number, palette: Palette): RectShape[] {
  const whole = lengthOf(track);
  const { box: area, horizontal, radius } = track;
  const thickness = horizontal ? area.height : area.width;
  // The knob and the mark stand out into the padding.
  const overhang = Math.min(track.gap, Math.round(thickness * KNOB_OVERHANG));
  const upright = (start: number, length: number): RectShape => {
    const { x, y, width, height } = stretch(track, start, length);
    const tall = horizontal
      ? box(x, y - overhang, width, height + 2 * overhang)
      : box(x - overhang, y, width + 2 * overhang, height);
    return { kind: "rect", box: tall, radius: Math.min(radius, length / 2), color: palette.text ?? palette.fg };
  };
  const [knob, mark] = [Math.min(thickness, whole), Math.max(1, thickness >> 2)];
  const start = Math.round((track.fromStart ? share : 1 - share) * (whole - knob));
  const [centre, middle] = [start + (knob >> 1), whole >> 1];
  const span = stretch(track, Math.min(centre, middle), Math.abs(centre - middle));
  return [
    { kind: "rect", box: area, radius, color: palette.track ?? CLEAR },
    { kind: "rect", box: span, radius: 0, color: palette.fg },
    upright(middle - (mark >> 1), mark),
    upright(start, knob),
  ];
}

export function fillShapes(track: Track, state: BarState, style: BarStyle, palette: Palette): RectShape[] {
  const { fill, max } = state;
  const whole = lengthOf(track);
  const shown = fill <= max ? fill : style.overflow === "wrap" ? fill % max : max;
  const isSlider = state.icon === "balance";
  if (style.ticks > 0) return ticks(track, style.ticks, shown / max, palette, isSlider);
  if (isSlider) return slider(track, shown / max, palette);
  if (style.blocks > 0) return blocks(track, style.blocks, shown / max, palette);
  const shapes: RectShape[] = [];
  if (palette.track !== undefined)
    shapes.push({ kind: "rect", box: track.box, radius: track.radius, color: palette.track });
  // A round end can rest between pixels; a square one is cut to a whole pixel.
  const exact = (shown * whole) / max;
  shapes.push(filled(track, track.radius > 0 ? exact : Math.trunc(exact), palette.fg));
  const ordinary = Math.trunc((max * whole) / fill);
  if (fill > max && style.overflow === "proportional" && ordinary > track.gap) {
    const end = track.fromStart ? ordinary : whole - ordinary;
    const gap = stretch(track, end - track.gap + (track.gap >> 1), track.gap);
    shapes.push(filled(track, ordinary, style.color[state.alternate ? "alt" : "normal"].fg));
    shapes.push({ kind: "rect", box: gap, radius: 0, color: palette.bg, replace: true });
  }
  return shapes;
}
