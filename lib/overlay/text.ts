import { cleanText } from "../input/clean.ts";
import type { Color } from "../render/color.ts";
import { referenceOf } from "../render/resource-color.ts";
import { scalableName } from "../text/font-name.ts";
import { textScene } from "../widgets/text.ts";
import type { Row, TextStyle } from "../widgets/text-style.ts";
import type { Theme } from "../widgets/theme.ts";
import { Overlay, type Showing, type Timing } from "./overlay.ts";
import type { Stage } from "./stage.ts";
import type { Draw } from "./view.ts";

export interface TextLook extends Timing {
  style: TextStyle;
  monitor?: string;
}

export const MESSAGE_TIMING: Timing = { timeout: 3000, fadeIn: 120, fadeOut: 250 };

export const messageTiming = (animate: boolean = true): Timing =>
  animate ? MESSAGE_TIMING : { ...MESSAGE_TIMING, fadeIn: 0, fadeOut: 0 };

const followsTheme = (color: Color): boolean => referenceOf(color)?.role !== undefined;

/** Text takes the theme's typeface, but keeps its own size and weight. */
function withTheme(style: TextStyle, theme: Theme | undefined): TextStyle {
  if (!theme) return style;
  const { font, radius, color, outlineColor, background, fromTheme = {} } = style;
  // Beside a colour that the user chose, a light theme's could be unreadable, so the default one is kept.
  const hasOwnBackground = background >>> 24 > 0 && !followsTheme(background);
  return {
    ...style,
    font: fromTheme.font && theme.font ? font.replace(/^\S+/, () => scalableName(theme.font ?? "").face) : font,
    radius: (fromTheme.radius ? theme.radius : undefined) ?? radius,
    color: followsTheme(color) && hasOwnBackground ? color >>> 0 : color,
    outlineColor:
      followsTheme(outlineColor) && (hasOwnBackground || !followsTheme(color)) ? outlineColor >>> 0 : outlineColor,
  };
}

/** A fixed number of rows that can be set, scrolled and shown. */
export class TextOverlay {
  readonly overlay: Overlay;
  look: TextLook;
  rows: Row[] = [];
  private readonly stage: Stage;

  constructor(stage: Stage, look: TextLook, overlay: Overlay = new Overlay(stage)) {
    this.stage = stage;
    this.look = look;
    this.overlay = overlay;
  }

  /** The rows up to the last one that was set. */
  get used(): number {
    return this.rows.length;
  }

  set(line: number, row: Row): void {
    while (this.rows.length < line) this.rows.push("");
    this.rows[line] = typeof row === "string" ? cleanText(row) : row;
  }

  /** Adds lines below the others, scrolling as needed. */
  append(lines: readonly string[]): void {
    const most = this.look.style.lines;
    this.rows = [...this.rows, ...lines.slice(-most).map(cleanText)].slice(-most);
  }

  scroll(count: number): void {
    this.rows = this.rows.slice(count);
  }

  show(): void {
    this.overlay.show(this.showing());
  }

  /** Brings what is on screen up to date, without giving it more time. */
  update(): void {
    this.overlay.update(this.showing());
  }

  private showing(): Showing {
    const { style, monitor, timeout, fadeIn, fadeOut } = this.look;
    const rows = this.rows.slice(0, style.lines);
    const draw: Draw = (context) => textScene(rows, withTheme(style, this.stage.theme?.current), context);
    const showsFile = style.image !== undefined || style.icon?.includes("/");
    const isPrivate = showsFile || rows.some((row) => typeof row === "string" && row !== "");
    return {
      draw,
      wordless: isPrivate ? undefined : draw,
      exact: style.geometry?.exact,
      monitor: this.stage.monitorChoice(monitor),
      timeout,
      fadeIn,
      fadeOut,
    };
  }
}
