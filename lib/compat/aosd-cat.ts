// aosd_cat, from libaosd. It shares no option with `osd cat`, so it brings a command of its own.
import { MILLISECONDS } from "../input/ranges.ts";
import { since, type Values, type ValueType } from "../options/option.ts";
import { file, text } from "../options/types.ts";
import type { Timing } from "../overlay/overlay.ts";
import type { Stage } from "../overlay/stage.ts";
import { TextOverlay } from "../overlay/text.ts";
import { sourceFor, TextFeed } from "../overlay/text-feed.ts";
import { type Box, box, moved, NO_BOX, type Size, union } from "../render/box.ts";
import { BLACK, CLEAR, type Color, opaque, parseColor, withAlpha } from "../render/color.ts";
import { MAX_PIXELS } from "../render/geometry.ts";
import { CUT_EDGES, type Scene, type Shape } from "../render/scene.ts";
import type { TextLine } from "../render/text.ts";
import { quote, type Warn } from "../system/error.ts";
import { type DrawContext, lineShape } from "../widgets/context.ts";
import { LARGE_TEXT, MAX_LINES } from "../widgets/text-style.ts";
import { BARE_SCREEN, type OlderTool, type ToolCommand } from "./tool.ts";

/** GLib reads a number as C does, so 0x10 and 020 are both 16. */
const integer = (name: string, low: number, high: number): ValueType<number> => ({
  name,
  expects: `a whole number from ${low} to ${high}`,
  parse: (typed) => {
    const [, sign, digits] = /^\s*([-+]?)(0x[\da-f]+|0[0-7]*|[1-9]\d*)$/i.exec(typed) ?? [];
    const value = Number(digits?.replace(/^0(?=\d)/, "0o")) * (sign === "-" ? -1 : 1);
    return value >= low && value <= high ? value : undefined;
  },
});
const offset = integer("PIXELS", -MAX_PIXELS, MAX_PIXELS);
const opacity = integer("0-255", 0, 255);
const duration = integer("MS", ...MILLISECONDS);
const colour = text("COLOUR");
const MAX_INT = 2 ** 31 - 1;

const OPTIONS = since("older tool", {
  input: { short: "i", type: file, help: "Read this file in place of standard input" },
  position: { short: "p", type: integer("0-8", 0, 8), help: "From 0, top left, to 8, bottom right (default 6)" },
  "x-offset": { short: "x", type: offset, help: "Move it to the right (default 50)" },
  "y-offset": { short: "y", type: offset, help: "Move it down (default -50)" },
  "shadow-offset": { short: "e", type: integer("PIXELS", -128, 127), help: "How far the shadow falls (default 2)" },
  padding: { short: "d", type: integer("PIXELS", 0, 255), help: "Room around the text (default 0)" },
  transparency: { short: "t", type: integer("0-2", 0, 2), help: "0 puts black behind the text (default 2)" },
  font: { short: "n", type: text("FONT"), help: 'Such as "Sans Bold 24" (default "Serif 12")' },
  width: { short: "w", type: integer("PIXELS", 0, MAX_INT), help: "Wrap at this width; 0 at the screen's edge" },
  "back-color": { short: "B", type: colour, help: "The background's colour (default none)" },
  "shadow-color": { short: "S", type: colour, help: "The shadow's colour (default black)" },
  "fore-color": { short: "R", type: colour, help: "The text's colour (default green)" },
  "back-opacity": { short: "b", type: opacity, help: "The background's opacity (default 0)" },
  "shadow-opacity": { short: "s", type: opacity, help: "The shadow's opacity (default 192)" },
  "fore-opacity": { short: "r", type: opacity, help: "The text's opacity (default 255)" },
  "fade-in": { short: "f", type: duration, help: "How long a line takes to appear (default 300)" },
  "fade-full": { short: "u", type: duration, help: "How long it stays (default 3000)" },
  "fade-out": { short: "o", type: duration, help: "How long it takes to go (default 300)" },
  age: { short: "a", type: integer("SECONDS", 0, MAX_INT), help: "Drop lines this old; 0 never does (default 0)" },
  lines: { short: "l", type: integer("N", 0, MAX_INT), help: "Show this many lines; 0 shows all (default 1)" },
});
type Given = Values<typeof OPTIONS>;

/** The names to which Pango gives the colour of CSS and not that of X11. */
const CSS_COLORS = new Map([
  ["green", "#008000"],
  ["gray", "#808080"],
  ["grey", "#808080"],
  ["maroon", "#800000"],
  ["purple", "#800080"],
]);

function pangoColor(name: string, alpha: number, warn: Warn): Color {
  const sixDigits = name.replace(/^#(.)(.)(.)$/, "#$1$1$2$2$3$3");
  const color = parseColor(CSS_COLORS.get(name.toLowerCase()) ?? sixDigits);
  if (color === undefined) warn(`unknown colour ${quote(name)}; using black`);
  return withAlpha(color ?? BLACK, alpha);
}

interface FrameStyle {
  font: string;
  color: Color;
  shadowColor: Color;
  background: Color;
  /** Nothing shows through the frame. */
  solid: boolean;
  shadow: number;
  padding: number;
  /** 0 to 2, from the left and from the top. */
  column: number;
  row: number;
  x: number;
  y: number;
  wrapWidth: number;
}

function styleFrom(given: Given, warn: Warn): FrameStyle {
  const { font = "", position = 6, "back-color": back } = given;
  return {
    font: /(^|\s)[\d.]+(px)?\s*$/.test(font)
      ? font.replace(/^\s*(?=[\d.]+(px)?\s*$)/, "Serif ")
      : `${font || "Serif"} 12`,
    color: pangoColor(given["fore-color"] ?? "green", given["fore-opacity"] ?? 255, warn),
    shadowColor: pangoColor(given["shadow-color"] ?? "black", given["shadow-opacity"] ?? 192, warn),
    background: back === undefined ? CLEAR : pangoColor(back, given["back-opacity"] ?? 0, warn),
    solid: given.transparency === 0,
    shadow: given["shadow-opacity"] === 0 ? 0 : (given["shadow-offset"] ?? 2),
    padding: given.padding ?? 0,
    column: position % 3,
    row: Math.floor(position / 3),
    x: given["x-offset"] ?? 50,
    y: given["y-offset"] ?? -50,
    wrapWidth: given.width ?? 0,
  };
}

/** Sets the lines one under another, in one colour. Only as many as can be on the screen are kept, the newest. */
function setLines(texts: readonly string[], style: FrameStyle, color: Color, context: DrawContext): TextLine[] {
  const { screen, scale } = context;
  const margins = 2 * style.padding + Math.abs(style.shadow) + (style.column === 2 ? -style.x : style.x);
  const room = style.wrapWidth ? style.wrapWidth * scale : screen.width - margins * scale;
  const maxLines = Math.ceil((2 * screen.height) / Math.max(1, context.font(style.font)?.height ?? 1));
  const longLines = room > 0 ? "wrap" : "clip";
  const layout = {
    color,
    maxWidth: room > 0 ? room : MAX_PIXELS,
    maxLines,
    longLines,
    align: "left",
    markup: false,
  } as const;
  const lines: TextLine[] = [];
  for (let index = texts.length - 1; index >= 0 && lines.length < maxLines; index--)
    lines.unshift(...context.typeset(texts[index] ?? "", style.font, layout));
  return lines;
}

function baselinesOf(lines: readonly TextLine[]): number[] {
  let top = 0;
  return lines.map((line) => {
    top += line.height;
    return top - line.height + line.ascent;
  });
}

function placed(size: Size, style: FrameStyle, { screen, scale }: DrawContext): Box {
  const x = Math.trunc(((screen.width - size.width) * style.column) / 2) + Math.round(style.x * scale);
  const y = Math.trunc(((screen.height - size.height) * style.row) / 2) + Math.round(style.y * scale);
  return box(x, y, size.width, size.height);
}

/** The frame is as wide as the ink, and as high as the lines. */
function frameScene(texts: readonly string[], style: FrameStyle, context: DrawContext): Scene {
  const [padding, shadow] = [Math.round(style.padding * context.scale), Math.round(style.shadow * context.scale)];
  // Without a compositor, a faint colour with nothing behind it would be cut away.
  const visible = (color: Color): Color => (context.composited || style.solid ? color : opaque(context.color(color)));
  const background = visible(context.color(style.background));
  const overBackground = (color: Color): Color => (background >>> 24 ? color : visible(color));
  const lines = setLines(texts, style, overBackground(style.color), context);
  const baselines = baselinesOf(lines);
  const ink = lines.reduce((all, line, at) => union(all, moved(line.extent ?? NO_BOX, 0, baselines[at] ?? 0)), NO_BOX);
  const margins = 2 * padding + Math.abs(shadow);
  const height = lines.reduce((sum, line) => sum + line.height, 0);
  const frame = placed({ width: ink.width + margins, height: height + margins }, style, context);
  const start = padding + Math.max(0, -shadow);
  const layer = (of: readonly TextLine[], shift: number): Shape[] =>
    of.map((line, at) => lineShape(line, frame.x + shift - ink.x, frame.y + shift + (baselines[at] ?? 0), frame));
  const fills = [style.solid ? BLACK : CLEAR, background];
  const shapes: Shape[] = [
    ...fills.filter((color) => color >>> 24).map((color): Shape => ({ kind: "rect", box: frame, radius: 0, color })),
    ...(shadow ? layer(setLines(texts, style, overBackground(style.shadowColor), context), start + shadow) : []),
    ...layer(lines, start),
  ];
  return { box: frame, shapes, cutoff: CUT_EDGES };
}

/** The newest lines in a frame. */
class FrameOverlay extends TextOverlay {
  private readonly frameStyle: FrameStyle;
  private readonly maxAgeMs: number;
  private arrivals: number[] = [];

  constructor(stage: Stage, given: Given) {
    const { lines = 1, "fade-in": fadeIn = 300, "fade-full": stay = 3000, "fade-out": fadeOut = 300 } = given;
    // A display that cannot fade still shows each line for as long in all.
    const timeout = Math.max(1, stage.display.composited ? stay : fadeIn + stay + fadeOut);
    const timing: Timing = { timeout, fadeIn, fadeOut };
    const style = { ...LARGE_TEXT, lines: Math.min(lines || MAX_LINES, MAX_LINES) };
    super(stage, { style, monitor: stage.monitorChoice(), ...timing });
    this.frameStyle = styleFrom(given, stage.warn);
    this.maxAgeMs = given.age ? given.age * 1000 : Number.POSITIVE_INFINITY;
    stage.requireFont(this.frameStyle.font);
  }

  override append(lines: readonly string[]): void {
    const now = performance.now();
    super.append(lines);
    const recent = this.arrivals.filter((time) => now - time < this.maxAgeMs);
    this.arrivals = [...recent, ...lines.map(() => now)].slice(-this.used);
    this.scroll(this.used - this.arrivals.length);
  }

  override show(): void {
    const { monitor = "", timeout, fadeIn, fadeOut } = this.look;
    const texts = this.rows.map(String);
    const draw = (context: DrawContext): Scene => frameScene(texts, this.frameStyle, context);
    this.overlay.show({ draw, monitor, timeout, fadeIn, fadeOut });
  }
}

const command: ToolCommand<typeof OPTIONS> = {
  summary: "Show lines of text one after another",
  usage: ["[OPTIONS]"],
  description: `Fades each line of its input in and out, and then reads the next. It ends when the input has ended and the
    last line has gone.`,
  examples: ["echo Hello | aosd_cat -n 'Sans Bold 30' -R white -p 4 -x 0 -y 0"],
  options: OPTIONS,
  start(stage, options, onDone) {
    const source = sourceFor(options.input ?? "-");
    new TextFeed(stage, new FrameOverlay(stage, options), [source], { wait: true, age: 0, onDone });
  },
};

export const tool: OlderTool = { defaults: BARE_SCREEN, command };
