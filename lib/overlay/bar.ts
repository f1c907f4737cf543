import { cleanText } from "../input/clean.ts";
import { barScene } from "../widgets/bar.ts";
import type { BarState, BarStyle } from "../widgets/bar-style.ts";
import type { DrawContext } from "../widgets/context.ts";
import { Glide } from "./glide.ts";
import type { MonitorChoice } from "./monitors.ts";
import { Overlay, type Showing, type Timing } from "./overlay.ts";
import type { Stage } from "./stage.ts";
import type { Draw } from "./view.ts";

export type BarContent = Omit<BarState, "fill">;

/** A style, and what may differ from monitor to monitor. */
export interface BarLook {
  style: BarStyle;
  styleOn?: (monitor: DrawContext["monitor"]) => BarStyle;
  monitor?: MonitorChoice;
}

export function timingOf({ timeout, animate, fadeIn, fadeOut }: BarStyle): Timing {
  return animate ? { timeout, fadeIn, fadeOut } : { timeout, fadeIn: 0, fadeOut: 0 };
}

export const isExact = ({ anchor, exact }: BarStyle): boolean => exact === true || !anchor;

export class BarOverlay {
  readonly overlay: Overlay;
  private readonly stage: Stage;
  private readonly glide = new Glide();
  private content: BarContent | undefined;

  constructor(stage: Stage, overlay: Overlay = new Overlay(stage, { level: true })) {
    this.stage = stage;
    this.overlay = overlay;
  }

  show(content: BarContent, look: BarLook): void {
    const { style } = look;
    const before = this.overlay.visible ? this.content : undefined;
    // The fill jumps between two different things, such as volume and brightness.
    const comparable = before?.value !== undefined && before.icon === content.icon && before.max === content.max;
    const value = content.value ?? 0;
    const target = style.overflow === "hidden" ? Math.min(value, content.max) : value;
    this.glide.aim(target, comparable && style.animate && this.stage.display.live ? style.glide : 0);
    this.content = { ...content, label: content.label && cleanText(content.label) };
    this.overlay.show(this.showing(this.content, look));
  }

  /** Gives what is on screen a new look. */
  restyle(look: BarLook): void {
    if (this.content) this.overlay.update(this.showing(this.content, look));
  }

  /** Changes the cover of what is on screen. */
  setCover(cover: BarContent["cover"], look: BarLook): void {
    if (!this.content || this.content.cover === cover) return;
    this.content = { ...this.content, cover };
    this.restyle(look);
  }

  private showing(content: BarContent, { style, styleOn, monitor }: BarLook): Showing {
    const { glide } = this;
    const drawing =
      (state: BarContent): Draw =>
      (context) =>
        barScene({ ...state, fill: glide.position() }, styleOn?.(context.monitor) ?? style, context);
    const draw = drawing(content);
    // An image file may be as private as words, so a locked screen shows only a named icon.
    const icon = typeof content.icon === "string" && !content.icon.includes("/") ? content.icon : undefined;
    const isPrivate = Boolean(content.label ?? style.label) || icon !== content.icon;
    const levelAlone = content.value === undefined ? undefined : drawing({ ...content, label: "", icon });
    return {
      draw,
      wordless: isPrivate ? levelAlone : draw,
      exact: isExact(style),
      monitor: monitor ?? this.stage.monitorChoice(style.monitor),
      ...timingOf(style),
      moving: style.animate ? () => glide.moving() : undefined,
    };
  }
}
