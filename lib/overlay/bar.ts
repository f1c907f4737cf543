import { cleanText } from "../input/clean.ts";
import { barScene } from "../widgets/bar.ts";
import type { BarState, BarStyle } from "../widgets/bar-style.ts";
import type { DrawContext } from "../widgets/context.ts";
import type { MonitorChoice } from "./monitors.ts";
import { FRAME_MS, Overlay, type Showing, type Timing } from "./overlay.ts";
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

/** Eases a bar's fill from where it is toward each new value. */
class Glide {
  private from = 0;
  private to = 0;
  private start = 0;
  private duration = 0;

  /** A `duration` of 0 jumps. */
  aim(to: number, duration: number): void {
    this.from = this.position();
    this.to = to;
    // It starts a frame ago, so that the first frame has already moved.
    this.start = performance.now() - FRAME_MS;
    this.duration = this.from === to ? 0 : duration;
  }

  moving(): boolean {
    return performance.now() - this.start < this.duration;
  }

  position(): number {
    const left = 1 - (performance.now() - this.start) / this.duration;
    return left > 0 ? this.to + (this.from - this.to) * left ** 3 : this.to;
  }
}

export class BarOverlay {
  readonly overlay: Overlay;
  private readonly stage: Stage;
  private readonly glide = new Glide();
  private content: BarContent | undefined;

  constructor(stage: Stage, overlay: Overlay = new Overlay(stage)) {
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

  private showing(content: BarContent, { style, styleOn, monitor }: BarLook): Showing {
    const { glide } = this;
    const drawWith =
      (label: string | undefined): Draw =>
      (context) =>
        barScene({ ...content, label, fill: glide.position() }, styleOn?.(context.monitor) ?? style, context);
    const bare = drawWith("");
    return {
      draw: (content.label ?? style.label) ? drawWith(content.label) : bare,
      wordless: content.value === undefined && (content.label ?? style.label) ? undefined : bare,
      exact: !style.anchor,
      monitor: monitor ?? this.stage.monitorChoice(style.monitor),
      ...timingOf(style),
      moving: style.animate ? () => glide.moving() : undefined,
    };
  }
}
